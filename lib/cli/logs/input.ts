// The bytes of a log, from a file or standard input, unpacked if need be.
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { sniffEncoding } from '../../config/encoding';
import { UsageError, plainWords } from '../terminal';
import { unpacked } from './gzip';
import type { Source } from './sources';

export interface Input {
  readonly isGzip: boolean;
  /** The first chunk is long enough to tell the encoding. */
  readonly chunks: AsyncIterable<Buffer>;
}

/** Passed through unread, these would keep their secrets. Masked as text, they would be destroyed. */
const NOT_TEXT: Readonly<Record<string, RegExp>> = {
  'a tar archive': /^[^]{257}ustar[\0 ]/,
  'a zip archive, or a file of an office program': /^PK\x03\x04|^\xd0\xcf\x11\xe0/,
  'a 7z or rar archive': /^7z\xbc\xaf|^Rar!\x1a/,
  'packed with bzip2': /^BZh\d1A/,
  'packed with xz': /^\xfd7zXZ/,
  'packed with zstd or lz4': /^\x28\xb5\x2f\xfd|^\x04\x22\x4d\x18/,
  'packed twice': /^\x1f\x8b/,
  'UTF-32': /^(?:\xff\xfe\0\0|\0\0\xfe\xff)/,
  'a PDF': /^%PDF-\d/,
  'a database or a journal': /^(?:SQLite format 3\0|LPKSHHRH|ElfFile\0|PAR1\x15|Obj\x01)/,
};
const CHUNK_LENGTH = 1 << 16;
const HEAD_LENGTH = 512;
const SAMPLE_LENGTH = 8192;
/** Control characters, except those that logs hold: colour codes, bells, record separators and zeros. */
const CONTROL = /[\x01-\x06\x0e-\x1a\x1c\x1d\x1f]/g;
/** The share of control characters above which a file counts as binary. Random bytes have 9%. */
const MOST_CONTROLS = 0.03;

/** A line of single bytes. In UTF-16 a line end has a zero beside it. */
const NARROW_LINE = /(?<![ -~])(?=[ -~]*[ =:])(?=[ -~]*[a-z]{4})[ -~]{12,}\r?\n(?!\0)/;

const isWide = (head: string): boolean =>
  sniffEncoding(Buffer.from(head.slice(0, 4), 'latin1')).name !== 'utf8';

/** PowerShell starts a file in UTF-16, and Node goes on in UTF-8. Read as UTF-16, that would pass unmasked. */
async function* unmixed(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    if (NARROW_LINE.test(chunk.toString('latin1')))
      throw new UsageError(`${name}: it starts in UTF-16 and goes on in another encoding; split it there`);
    yield chunk;
  }
}

function kindOf(head: string): string | undefined {
  const known = Object.keys(NOT_TEXT).find((kind) => NOT_TEXT[kind].test(head));
  if (known || isWide(head)) return known;
  const controls = head.match(CONTROL)?.length ?? 0;
  return controls > 2 && controls > MOST_CONTROLS * head.replaceAll('\0', '').length
    ? 'binary data'
    : undefined;
}

async function peek(stream: AsyncIterable<Buffer>): Promise<[head: string, all: AsyncIterable<Buffer>]> {
  const iterator = stream[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  // Stops at the first line end, since on a live pipe the next line may take any time.
  while (head.length < HEAD_LENGTH && !head.includes('\n')) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head.toString('latin1', 0, SAMPLE_LENGTH), all()];
}

/** Reads synchronously, which is faster here: with a stream, the masker waits for each read. */
function* chunksOf(file: string): Generator<Buffer> {
  const descriptor = openSync(file, 'r');
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_LENGTH);
      const length = readSync(descriptor, chunk);
      if (!length) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function open(
  { name, stats }: Source,
  onRead: (bytes: number) => void = () => {},
): Promise<Input> {
  async function* read(): AsyncGenerator<Buffer> {
    try {
      const stream = name === '-' ? process.stdin : stats.isFile() ? chunksOf(name) : createReadStream(name);
      for await (const chunk of stream) {
        onRead((chunk as Buffer).length);
        yield chunk as Buffer;
      }
    } catch (error) {
      throw new UsageError(`${name}: ${plainWords(error as NodeJS.ErrnoException)}`);
    }
  }
  let [head, chunks] = await peek(read());
  const isGzip = head.startsWith('\x1f\x8b');
  if (isGzip) [head, chunks] = await peek(unpacked(name, chunks));
  const kind = kindOf(head);
  if (kind) throw new UsageError(`${name}: this is ${kind}, and no text log; unpack or export it first`);
  return { isGzip, chunks: isWide(head) ? unmixed(name, chunks) : chunks };
}
