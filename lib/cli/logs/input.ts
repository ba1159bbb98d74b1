// The bytes of a log, from a file or standard input, unpacked if need be.
import { type Stats, createReadStream, fstatSync, statSync } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { UsageError } from '../terminal';

export interface Source {
  /** `-` is standard input. */
  readonly name: string;
  readonly stats: Stats;
}

export interface Input {
  readonly isGzip: boolean;
  /** The first chunk is long enough to tell the encoding. */
  readonly chunks: AsyncIterable<Buffer>;
}

/** Passed through unread, these would keep their secrets. */
const UNREADABLE: Readonly<Record<string, RegExp>> = {
  'a zip archive': /^PK\x03\x04/,
  'packed with bzip2': /^BZh\d1A/,
  'packed with xz': /^\xfd7zXZ/,
  'packed with zstd': /^\x28\xb5\x2f\xfd/,
  'packed twice': /^\x1f\x8b/,
  'UTF-32': /^(?:\xff\xfe\0\0|\0\0\xfe\xff)/,
};
const HEAD_LENGTH = 6;

/** Checks all the files before any output is opened. */
export function sourcesOf(files: readonly string[]): Source[] {
  return (files.length ? files : ['-']).map((name) => {
    const stats = name === '-' ? fstatSync(0) : statSync(name, { throwIfNoEntry: false });
    if (!stats) throw new UsageError(`${name}: there is no such file`);
    if (stats.isDirectory()) throw new UsageError(`${name}: this is a folder; name the files in it`);
    return { name, stats };
  });
}

async function peek(stream: AsyncIterable<Buffer>): Promise<[head: string, all: AsyncIterable<Buffer>]> {
  const iterator = stream[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  // A short first line must not wait for the next.
  while (head.length < HEAD_LENGTH && !/^[\t\r -~]+\n/.test(head.toString('latin1'))) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head.toString('latin1', 0, HEAD_LENGTH), all()];
}

async function* unpacked(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(
      Readable.from(chunks, { objectMode: false }),
      createGunzip({ chunkSize: 1 << 16 }),
      () => {},
    );
  } catch (error) {
    throw new UsageError(`${name}: the gzip data is damaged (${(error as Error).message})`);
  }
}

export async function open({ name }: Source, onRead: (bytes: number) => void = () => {}): Promise<Input> {
  async function* read(): AsyncGenerator<Buffer> {
    for await (const chunk of name === '-' ? process.stdin : createReadStream(name)) {
      onRead((chunk as Buffer).length);
      yield chunk as Buffer;
    }
  }
  let [head, chunks] = await peek(read());
  const isGzip = head.startsWith('\x1f\x8b');
  if (isGzip) [head, chunks] = await peek(unpacked(name, chunks));
  const kind = Object.keys(UNREADABLE).find((key) => UNREADABLE[key].test(head));
  if (kind) throw new UsageError(`${name}: this is ${kind}; pipe it in as UTF-8 text`);
  return { isGzip, chunks };
}
