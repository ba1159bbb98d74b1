// Keys that are no single string: bytes in their many spellings, and the members of a set of keys.
import { ownValue } from '../../support/objects';
import { looksLikeMixedKey } from '../shapes';

const MIN_BYTES = 16;
/** No more than this many members, or characters of printed data, are read. */
const MAX_MEMBERS = 16;
const MAX_TEXT = 2048;

/** What JSON and util.inspect print before the first byte. */
const BEFORE_BYTES =
  /^(?:\{\s*["'\\]*type["'\\]*: ?["'\\]*Buffer["'\\]*,\s*["'\\]*data["'\\]*: ?|(?:Uint8Array|Buffer)\(\d+\) (?:\[Uint8Array\] )?)?[[{]|^(?=- \d)/;
const INDEX = /["'\\]*\d+["'\\]*:/g;

function printedBytes(text: string): unknown[] {
  const hex = /^(?:<Buffer |0x(?![\da-f]{40}$)(?=[\da-f]+$))([\da-f ]+)/i.exec(text)?.[1];
  if (hex) return [...Buffer.from(hex.replaceAll(' ', ''), 'hex')];
  const opener = BEFORE_BYTES.exec(text)?.[0];
  if (opener === undefined) return [];
  const items = text.slice(opener.length, 512).replace(INDEX, '');
  return (items.match(/[^\s,\]}-]+/g) ?? []).map(Number);
}

function firstBytes(value: unknown): unknown[] {
  if (typeof value === 'string') return printedBytes(value.slice(0, 512)).slice(0, MIN_BYTES);
  if (typeof value !== 'object' || value === null) return [];
  const list = ownValue(value, 'type') === 'Buffer' ? Object(ownValue(value, 'data')) : value;
  return ownValue(list, MIN_BYTES - 1) === undefined
    ? []
    : Array.from({ length: MIN_BYTES }, (_, index) => ownValue(list, index));
}

/** A list, as data or printed. */
export const isList = (value: unknown): boolean =>
  Array.isArray(value) || (typeof value === 'string' && /^[[-]/.test(value));

const isByte = (item: unknown): item is number => typeof item === 'number' && (item & 255) === item;

/** Random bytes, or those of a key's text. Sorted ids are none, nor is other text in a Buffer, such as the key of a Kafka message. */
export function isKeyBytes(value: unknown): boolean {
  const bytes = firstBytes(value);
  if (bytes.length < MIN_BYTES || !bytes.every(isByte)) return false;
  const isSortedList = isList(value) && bytes.every((byte, at) => !at || byte > bytes[at - 1]);
  if (isSortedList || new Set(bytes).size <= 4) return false;
  return bytes.some((byte) => byte < 32 || byte > 126) || looksLikeMixedKey(String.fromCharCode(...bytes));
}

const PRINTED_MEMBER =
  /(?:([\w-]{1,64})["'\\]*: *|[[,-]\s*)(?:["'\\]*([\w+/=-]{16,})(?=["'\\,\]}\r\n]|$)|(?=((?:<Buffer|Uint8Array|\[\s*\d|\{["'\\]*(?:type|0))[^]{0,400})))/g;
/** These members name a key, or are its public half. */
const NO_SECRET = /(?:id|name|hash|digest|print|sha\d*)$|pub|^[nxy]$/i;

function membersOf(value: unknown): (readonly [key: string, value: unknown])[] {
  if (typeof value === 'string') {
    const text = value.slice(0, MAX_TEXT);
    // A list of records, such as a JWK set, is searched record by record.
    if (!/^(?:\{|\[(?!\s*\{)|- (?![\w-]+: )|[\w-]+: )/.test(text)) return [];
    return [...text.matchAll(PRINTED_MEMBER)].map(([, key = '', simple, bytes]) => [key, simple ?? bytes]);
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  const keys = Array.isArray(value)
    ? value.slice(0, MAX_MEMBERS).map((_, at) => `${at}`)
    : Object.keys(value);
  return keys.slice(0, MAX_MEMBERS).map((key) => [key, ownValue(value, key)]);
}

/** Whether a list or an object, as data or printed, has a key among its members. */
export const hasKeyAmongMembers = (value: unknown, isKey: (member: unknown) => boolean): boolean =>
  membersOf(value).some(([key, one]) => !NO_SECRET.test(key) && (isKey(one) || isKeyBytes(one)));
