// Rewrites a stream of bytes line by line, wherever its chunks happen to end.
import { isUtf8 } from 'node:buffer';
import { sniffEncoding } from '../../config/encoding';
import type { LineReader } from '../../logs/line';
import { CODECS, type Codec, type Decoded } from './codecs';
import { HeldLine, Output } from './output';

export interface LineHandler extends LineReader {
  /** Called for bytes that are not UTF-8, in a log that is not UTF-16. */
  readonly onOtherEncoding?: () => void;
  /** Longer lines are not held in memory, and `tooLong` says what stands in their place. */
  readonly limit?: { readonly length: number; tooLong(number: number): string };
}

/** A handler for work that needs only one line at a time. */
export const lineByLine = (rewrite: (text: string) => string): LineHandler => ({
  push: (line) => line.settle(rewrite(line.text)),
  flush() {},
});

const NOTHING: Buffer = Buffer.alloc(0);
const MARK = 0xfeff;
/** UTF-16 that another program appended to a file of single bytes. */
const WIDENED = /(?:[^\0]\0){4,}[^\0]?/g;

/** After so long without input, the last entry is taken to be whole, so that `tail -f` shows it. */
const IDLE_MS = 100;

class Lines {
  private number = 1;
  private endsInReturn = false;
  private pending: Buffer[] = [];
  private pendingLength = 0;
  /** The first byte of a UTF-16 code unit that a chunk's end has cut in two. */
  private odd = NOTHING;
  /** The line end that the log uses, and whether its last line lacks one. */
  private newline = '\n';
  private isOpen = false;
  readonly output = new Output();

  constructor(
    private readonly codec: Codec,
    private readonly handler: LineHandler,
  ) {}

  push(chunk: Buffer): Buffer {
    const joined = this.odd.length ? Buffer.concat([this.odd, chunk]) : chunk;
    const bytes = joined.subarray(0, joined.length - (joined.length % this.codec.unit));
    this.odd = joined.subarray(bytes.length);
    const [first, afterLast] = this.codec.lineEnds(bytes);
    if (first >= 0) this.read(bytes.subarray(0, afterLast), first);
    const rest = bytes.subarray(afterLast);
    this.pendingLength += this.codec.leastLength(rest);
    if (this.isTooLong) this.pending = [];
    else this.pending.push(rest);
    return this.output.take();
  }

  /** With `isFollowed`, a last line gets the line end that it lacks. */
  end(isFollowed: boolean): Buffer {
    this.read(NOTHING, 0);
    this.handler.flush('end');
    const newline = isFollowed && this.isOpen ? this.codec.encode(this.newline) : NOTHING;
    return Buffer.concat([this.output.take(), this.odd, newline]);
  }

  private get isTooLong(): boolean {
    // A byte-order mark may add one character.
    return this.pendingLength > (this.handler.limit?.length ?? Infinity) + 1;
  }

  private read(bytes: Buffer, firstEnd: number): void {
    const { codec, isTooLong, pending } = this;
    this.pending = [];
    this.pendingLength = 0;
    const block = isTooLong ? bytes.subarray(firstEnd) : Buffer.concat([...pending, bytes]);
    if (codec.unit === 1 && this.handler.onOtherEncoding && !isUtf8(block)) this.handler.onOtherEncoding();
    if (isTooLong) {
      this.withhold(new HeldLine('', this.number, '', '', codec.encode));
      [this.endsInReturn, this.isOpen] = [false, true];
    }
    for (const decoded of codec.decode(block)) this.split(decoded);
  }

  private withhold(line: HeldLine): void {
    this.output.add(line);
    line.settle(this.handler.limit!.tooLong(line.number));
  }

  private split({ text, encode }: Decoded): void {
    const hasZeros = text.includes('\0');
    const next = (char: string, from: number): number =>
      (text.indexOf(char, from) + 1 || text.length + 1) - 1;
    for (let start = 0, feed = -1, carriage = -1; start < text.length;) {
      if (feed < start) feed = next('\n', start);
      if (carriage < start) carriage = next('\r', start);
      const end = Math.min(feed, carriage);
      const ending =
        end === text.length
          ? ''
          : end === feed
            ? '\n'
            : feed === end + 1 && feed < text.length
              ? '\r\n'
              : '\r';
      const mark = text.charCodeAt(start) === MARK ? text[start++] : '';
      const line = new HeldLine(text.slice(start, end), this.number, mark, ending, encode);
      if (this.endsInReturn && start === feed) {
        this.newline = '\r\n';
        if (!this.output.extendEnd('\n')) this.pass(line);
      } else {
        line.followsReturn = this.endsInReturn;
        this.give(line, hasZeros);
        this.number++;
        this.newline = ending || this.newline;
      }
      [this.endsInReturn, this.isOpen] = [ending === '\r', ending === ''];
      start = end + (ending.length || 1);
    }
  }

  private pass(line: HeldLine): void {
    this.output.add(line);
    line.settle('');
  }

  private give(line: HeldLine, hasZeros: boolean): void {
    const { handler } = this;
    const { text, number, followsReturn } = line;
    if (handler.limit && text.length > handler.limit.length) return this.withhold(line);
    this.output.add(line);
    if (!hasZeros || text.search(WIDENED) < 0) return handler.push(line);
    const narrowed = (run: string): string => {
      let result = '';
      handler.flush('end');
      handler.push({ text: run.replaceAll('\0', ''), number, settle: (masked) => (result = masked ?? '') });
      handler.flush('end');
      return [...result].join('\0') + (run.endsWith('\0') ? '\0' : '');
    };
    handler.push({
      text: text.replace(WIDENED, narrowed),
      number,
      followsReturn,
      settle: (result) => line.settle(result),
    });
  }
}

export interface StreamOptions {
  /** The chunks come from a pipe or a terminal, and the next may take any time. */
  readonly isLive?: boolean;
  /** Another log is written after this one. */
  readonly isFollowed?: boolean;
}

const IDLE = Symbol('idle');

function orIdle<T>(next: Promise<T>): Promise<T | typeof IDLE> {
  let timer: NodeJS.Timeout;
  // After the timer, input that is already there gets its turn first.
  const idle = new Promise<typeof IDLE>(
    (resolve) => (timer = setTimeout(() => setImmediate(resolve, IDLE), IDLE_MS)),
  );
  return Promise.race([next, idle]).finally(() => clearTimeout(timer));
}

/** Gives each entry as soon as it is known to have ended. */
export async function* rewriteLines(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  handler: LineHandler,
  { isLive = false, isFollowed = false }: StreamOptions = {},
): AsyncGenerator<Buffer> {
  const input = (async function* () {
    yield* chunks;
  })();
  let lines: Lines | undefined;
  for (;;) {
    const next = input.next();
    if (isLive && lines?.output.isWaiting && (await orIdle(next)) === IDLE) {
      handler.flush('idle');
      yield lines.output.take();
    }
    const { done, value: chunk } = await next;
    if (done) break;
    lines ??= new Lines(CODECS[sniffEncoding(chunk).name], handler);
    yield lines.push(chunk);
  }
  if (lines) yield lines.end(isFollowed);
}
