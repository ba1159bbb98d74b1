// Bytes that are text, such as a request's body, are masked as that text. json() would write them as numbers.
import { isUtf8 } from 'node:buffer';
import { ownValue } from '../support/objects';
import type { Frame } from './frame';
import type { Walker } from './walker';

/** The control characters that text does not have. Tabs, line ends and the escape of a colour code are allowed. */
const CONTROL = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;
/** An image, an archive or a ciphertext nearly always has a control character this early. */
const HEAD = 128;

/** The masked bytes, or nothing if they are no text or hold nothing to hide. */
export function maskBytes(walk: Walker, frame: Frame, key: string, view: Uint8Array): Buffer | undefined {
  if (!walk.isForLogs || !view.length) return undefined;
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.length);
  if (CONTROL.test(bytes.toString('latin1', 0, HEAD))) return undefined;
  // Latin-1 keeps every byte, also of a chunk that ends in the middle of a character.
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  const start = walk.ledger.checkpoint();
  const result = walk.visit(frame, key, text);
  if (result === text) return undefined;
  const masked = Buffer.from(String(result), encoding);
  const [record] = walk.ledger.secrets(start);
  if (record) record.bytes = { original: bytes, masked };
  return masked;
}

export const isByte = (item: unknown): boolean => typeof item === 'number' && (item & 0xff) === item;

/** For the list in `{ type: 'Buffer', data: [...] }`, which is what a Buffer's `toJSON` gives. */
export function maskListedBytes(walk: Walker, frame: Frame): number[] | undefined {
  const { parent } = frame;
  const items = frame.source as number[];
  if (!parent || ownValue(parent.source, 'type') !== 'Buffer' || !items.every(isByte)) return undefined;
  const masked = maskBytes(walk, frame, String(parent.parent?.key ?? ''), Uint8Array.from(items));
  return masked && [...masked];
}
