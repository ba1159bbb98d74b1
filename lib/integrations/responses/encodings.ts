// The types, charsets and compressions of a body.
import { isUtf8 } from 'node:buffer';
import type { Transform } from 'node:stream';
import { TextDecoder } from 'node:util';
import * as zlib from 'node:zlib';
import { ZSTD } from './zstd';

/** Whether the type is a series of JSON records, such as NDJSON. */
export const isRecordType = (type: unknown): boolean =>
  /^\s*[\w.+-]+\/(?:(?:x-)?(?:ndjson|jsonl|json-?lines)|(?:[\w.+-]+\+)?json-seq|stream\+json)\s*(?:;|$)/i.test(
    String(type),
  );

export const isJsonType = (type: unknown): boolean =>
  /^\s*[\w.+-]+\/(?:[\w.+-]+\+)?json\s*(?:;|$)/i.test(String(type)) || isRecordType(type);

/** The headers that say how to read a body. */
export interface Form {
  readonly type: unknown;
  readonly encoding: unknown;
}

export interface Compression {
  unpack(bytes: Buffer): Buffer;
  pack(bytes: Buffer): Buffer;
  /** Streams for a body that comes in parts. They pass each part on at once. */
  streams(): [unpack: Transform, pack: Transform];
}

const AT_ONCE = { flush: zlib.constants.Z_SYNC_FLUSH };
const QUICK = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } };

const COMPRESSIONS: Record<string, Compression | undefined> = {
  gzip: {
    unpack: zlib.gunzipSync,
    pack: zlib.gzipSync,
    streams: () => [zlib.createGunzip(), zlib.createGzip(AT_ONCE)],
  },
  deflate: {
    unpack: zlib.inflateSync,
    pack: zlib.deflateSync,
    streams: () => [zlib.createInflate(), zlib.createDeflate(AT_ONCE)],
  },
  br: {
    unpack: zlib.brotliDecompressSync,
    pack: (bytes) => zlib.brotliCompressSync(bytes, QUICK),
    streams: () => [
      zlib.createBrotliDecompress(),
      zlib.createBrotliCompress({ ...QUICK, flush: zlib.constants.BROTLI_OPERATION_FLUSH }),
    ],
  },
  zstd: ZSTD,
};

export const isCompressed = ({ encoding = 'identity' }: Form): boolean =>
  String(encoding).toLowerCase() !== 'identity';

export function compressionOf(form: Form): Compression | undefined {
  if (!isCompressed(form)) return undefined;
  const name = String(form.encoding).toLowerCase();
  if (Object.hasOwn(COMPRESSIONS, name) && COMPRESSIONS[name]) return COMPRESSIONS[name];
  throw new Error('the encoding of the response cannot be read');
}

export interface Charset {
  /** With `isPart`, a character that is cut at the end of the bytes is kept for the next call. */
  decode(bytes: Buffer, isPart?: boolean): string;
  encode(text: string): Buffer;
}

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Latin-1 gives every byte back unchanged, so it also serves for invalid UTF-8. */
const LATIN_1: Charset = {
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => Buffer.from(text.replace(/[^\0-\xff]/g, escaped), 'latin1'),
};

/** Throws if the charset is unknown. `whole` is the body, if it is all there. */
export function charsetOf({ type }: Form, whole?: Buffer): Charset {
  const name = /;\s*charset="?([\w-]+)/i.exec(String(type))?.[1] ?? 'utf-8';
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  if (decoder.encoding === 'windows-1252' || (decoder.encoding === 'utf-8' && whole && !isUtf8(whole)))
    return LATIN_1;
  const encoders: Record<string, Charset['encode'] | undefined> = {
    'utf-8': (text) => Buffer.from(text),
    'utf-16le': (text) => Buffer.from(text, 'utf16le'),
    'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  };
  return {
    decode: (bytes, isPart) => decoder.decode(bytes, { stream: isPart }),
    // Node cannot write other charsets. They all include ASCII, so other characters become JSON escapes.
    encode: encoders[decoder.encoding] ?? ((text) => Buffer.from(text.replace(/[^\0-~]/g, escaped))),
  };
}
