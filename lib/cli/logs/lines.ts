// Rewrites a stream of bytes line by line, wherever its chunks happen to end.
import { isUtf8 } from 'node:buffer';
import { sniffEncoding } from '../../config/encoding';
import { CODECS, type Codec } from './codecs';

export interface LineHandler {
  /** `line` is not empty, and has no line end or byte-order mark. */
  rewrite(line: string, number: number): string;
  /** Hears of bytes that are not UTF-8, in a log that is not UTF-16. */
  readonly onOtherEncoding?: () => void;
  /** Longer lines are not held in memory, and `tooLong` says what stands in their place. */
  readonly limit?: { readonly length: number; tooLong(number: number): string };
}

const NOTHING: Buffer = Buffer.alloc(0);
const MARK = 0xfeff;
/** UTF-16 that another program appended to a file of single bytes. */
const WIDENED = /(?:[^\0]\0){4,}[^\0]?/g;

class Lines {
  private number = 1;
  private endsInReturn = false;
  private pending: Buffer[] = [];
  private pendingLength = 0;
  /** Half a code unit. */
  private odd = NOTHING;

  constructor(
    private readonly codec: Codec,
    private readonly handler: LineHandler,
  ) {}

  push(chunk: Buffer): Buffer {
    const joined = this.odd.length ? Buffer.concat([this.odd, chunk]) : chunk;
    const bytes = joined.subarray(0, joined.length - (joined.length % this.codec.unit));
    this.odd = joined.subarray(bytes.length);
    const [first, afterLast] = this.codec.lineEnds(bytes);
    const output = first < 0 ? NOTHING : this.flush(bytes.subarray(0, afterLast), first);
    const rest = bytes.subarray(afterLast);
    this.pendingLength += this.codec.leastLength(rest);
    if (this.isTooLong) this.pending = [];
    else this.pending.push(rest);
    return output;
  }

  end(): Buffer {
    return Buffer.concat([this.flush(NOTHING, 0), this.odd]);
  }

  private get isTooLong(): boolean {
    // One more, for a byte-order mark.
    return this.pendingLength > (this.handler.limit?.length ?? Infinity) + 1;
  }

  private flush(bytes: Buffer, firstEnd: number): Buffer {
    const { codec, isTooLong, pending } = this;
    this.pending = [];
    this.pendingLength = 0;
    if (!isTooLong) {
      const block = Buffer.concat([...pending, bytes]);
      if (codec.unit === 1 && this.handler.onOtherEncoding && !isUtf8(block)) this.handler.onOtherEncoding();
      return codec.rewrite(block, this.rewriteAll);
    }
    this.endsInReturn = false;
    const placeholder = codec.encode(this.handler.limit!.tooLong(this.number));
    return Buffer.concat([placeholder, codec.rewrite(bytes.subarray(firstEnd), this.rewriteAll)]);
  }

  private readonly rewriteAll = (text: string): string => {
    const hasZeros = text.includes('\0');
    const next = (char: string, from: number): number =>
      (text.indexOf(char, from) + 1 || text.length + 1) - 1;
    let [output, copied, feed, carriage] = ['', 0, -1, -1];
    for (let start = 0, end; start < text.length; start = end + 1) {
      if (feed < start) feed = next('\n', start);
      if (carriage < start) carriage = next('\r', start);
      end = Math.min(feed, carriage);
      const isSecondHalf = this.endsInReturn && start === feed;
      this.endsInReturn = end === carriage;
      if (text.charCodeAt(start) === MARK) start++;
      const line = text.slice(start, end);
      const result = line && this.rewriteOne(line, hasZeros);
      if (result !== line) [output, copied] = [output + text.slice(copied, start) + result, end];
      if (!isSecondHalf) this.number++;
    }
    return copied ? output + text.slice(copied) : text;
  };

  private rewriteOne(line: string, hasZeros: boolean): string {
    const { handler, number } = this;
    if (handler.limit && line.length > handler.limit.length) return handler.limit.tooLong(number);
    const narrowed = (run: string): string => {
      const wide = [...handler.rewrite(run.replaceAll('\0', ''), number)].join('\0');
      return run.endsWith('\0') ? `${wide}\0` : wide;
    };
    return handler.rewrite(hasZeros ? line.replace(WIDENED, narrowed) : line, number);
  }
}

/** Gives each line as soon as it has ended. */
export async function* rewriteLines(
  chunks: AsyncIterable<Buffer>,
  handler: LineHandler,
): AsyncGenerator<Buffer> {
  let lines: Lines | undefined;
  for await (const chunk of chunks) {
    lines ??= new Lines(CODECS[sniffEncoding(chunk).name], handler);
    yield lines.push(chunk);
  }
  if (lines) yield lines.end();
}
