// Bytes to text and back, so that whatever a rewrite leaves alone keeps its bytes, valid or not.
import { isAscii, isUtf8 } from 'node:buffer';
import type { Encoding } from '../../config/encoding';

export type Encode = (text: string) => Buffer;

/** Whole lines, and the way back to their bytes. */
export interface Decoded {
  readonly text: string;
  readonly encode: Encode;
}

export interface Codec {
  /** Bytes in a code unit. */
  readonly unit: number;
  /** The places of the first line end, and after the last one; -1 and 0 if there is none. */
  lineEnds(bytes: Buffer): [first: number, afterLast: number];
  /** The bytes hold no fewer characters than this. */
  leastLength(bytes: Buffer): number;
  decode(bytes: Buffer): Decoded[];
  readonly encode: Encode;
}

function lineEnds(bytes: Buffer, unit: number, codeAt: (at: number) => number): [number, number] {
  const isEnd = (at: number): boolean => codeAt(at) === 10 || codeAt(at) === 13;
  if (!bytes.includes(10) && !bytes.includes(13)) return [-1, 0];
  let [first, last] = [0, bytes.length - unit];
  while (last >= 0 && !isEnd(last)) last -= unit;
  if (last < 0) return [-1, 0];
  while (!isEnd(first)) first += unit;
  return [first, last + unit];
}

/** A valid UTF-8 sequence of several bytes, read as Latin-1. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;
const NOT_ASCII = new RegExp(`(${SEQUENCE.source})|[\\x80-\\xff]`, 'g');
/** No valid UTF-8 gives half a surrogate pair, so those can carry the stray bytes. */
const STRAY = 0xdc00;

const latin1 = (bytes: string): Buffer => Buffer.from(bytes, 'latin1');
const asUtf8 = (text: string): string => Buffer.from(text).toString('latin1');

const toUtf8: Encode = (text) => Buffer.from(text);
const toLatin1: Encode = (text) => latin1(text.replace(/[^\0-\xff]+/g, asUtf8));
const withStrays: Encode = (text) =>
  latin1(
    text.replace(/([\udc80-\udcff])|[^\0-\x7f\udc80-\udcff]+/gu, (part, isStray) =>
      isStray ? String.fromCharCode(part.charCodeAt(0) - STRAY) : asUtf8(part),
    ),
  );

/** A line with no valid sequence is Latin-1. In any other, the stray bytes are carried through. */
function decodeAnyBytes(raw: string): Decoded {
  if (!SEQUENCE.test(raw)) return { text: raw, encode: /[\x80-\xff]/.test(raw) ? toLatin1 : toUtf8 };
  const text = raw.replace(NOT_ASCII, (bytes, isValid) =>
    isValid ? latin1(bytes).toString() : String.fromCharCode(STRAY + bytes.charCodeAt(0)),
  );
  return { text, encode: withStrays };
}

const utf8: Codec = {
  unit: 1,
  lineEnds: (bytes) => lineEnds(bytes, 1, (at) => bytes[at]),
  leastLength: (bytes) => bytes.length / (isAscii(bytes) ? 1 : 3),
  encode: toUtf8,
  decode(bytes) {
    if (isAscii(bytes)) return [{ text: bytes.toString('latin1'), encode: toUtf8 }];
    if (isUtf8(bytes)) return [{ text: bytes.toString(), encode: toUtf8 }];
    return (bytes.toString('latin1').match(/[^\r\n]*[\r\n]|[^\r\n]+/g) ?? []).map(decodeAnyBytes);
  },
};

function utf16(isBigEndian: boolean): Codec {
  const ordered = (bytes: Buffer): Buffer => (isBigEndian ? Buffer.from(bytes).swap16() : bytes);
  const encode = (text: string): Buffer => ordered(Buffer.from(text, 'utf16le'));
  return {
    unit: 2,
    lineEnds: (bytes) =>
      lineEnds(bytes, 2, (at) => (isBigEndian ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at))),
    leastLength: (bytes) => bytes.length / 2,
    encode,
    decode: (bytes) => [{ text: ordered(bytes).toString('utf16le'), encode }],
  };
}

export const CODECS: Readonly<Record<Encoding['name'], Codec>> = {
  utf8,
  utf16le: utf16(false),
  utf16be: utf16(true),
};
