// What maskLogger() knows of winston's streams. A logger runs its format in `_transform`, and pipes the result to its
// transports. A transport runs its own format, on a shallow copy, in `_write` or `_writev`.
import type { LayoutFormat } from '../../config/policy';
import { hasMethods } from '../../support/objects';
import type { Info } from '../info';

export type Done = (error?: Error | null) => void;

/** An entry that waits for a busy transport. It is `false` if a format has dropped the entry. */
export interface Write {
  chunk: Info | false;
}

export interface Transport {
  format: LayoutFormat | undefined;
  log?(entry: Info, done: Done): unknown;
  readonly logv?: unknown;
  /** Whether the transport takes the entry, by its level. */
  _accept(write: Write): boolean;
  _write(chunk: Info | false, encoding: string, done: Done): unknown;
  _writev(writes: Write[], done: Done): unknown;
}

export interface Logger {
  format: LayoutFormat;
  readonly silent?: boolean;
  /** All the streams that it pipes to. */
  readonly transports: readonly object[];
  readonly _readableState: { flowing: boolean | null; sync: boolean; length: number };
  readonly _writableState: { length: number };
  isLevelEnabled(level: string): boolean;
  resume(): unknown;
  read(): unknown;
  write(info: unknown, ...rest: unknown[]): unknown;
  push(entry: unknown, ...rest: unknown[]): unknown;
  _transform(info: unknown, encoding: string, done: Done): unknown;
  pipe(stream: object, options?: object): unknown;
  listenerCount(event: string): number;
}

export const isTransport = (stream: unknown): stream is Transport =>
  hasMethods(stream, '_accept', '_write', '_writev');

/** The object in the prototype chain that defines the key. */
export function ownerOf(object: object | null, key: string): object | null {
  return object === null || Object.hasOwn(object, key) ? object : ownerOf(Object.getPrototypeOf(object), key);
}

/** The logger whose format runs. A child is `Object.create(parent)`, and the module stands for its default logger. */
export function rootOf(given: unknown): Logger | undefined {
  if (hasMethods(given, 'createLogger', 'child')) return rootOf(given.child({}));
  // `import * as winston` has no `child`, which winston adds in a loop.
  if (hasMethods(given, 'createLogger')) return rootOf(given.default);
  if (!hasMethods(given, '_transform', 'pipe', 'log', 'configure')) return undefined;
  return (ownerOf(given, '_readableState') as Logger | null) ?? undefined;
}
