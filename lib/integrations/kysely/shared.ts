// What encryptColumns and maskResults tell each other. Kysely runs plugins in one order both ways, whereas
// tokens have to be restored before encryption, and results decrypted before masking.
import type { QueryId, UnknownRow } from 'kysely';
import { type Node, value } from './nodes';

export interface Derivation {
  readonly plain: unknown;
  derive(plain: unknown): unknown;
  /** The column that it is written to, or is the companion of. */
  readonly column?: string;
}

/** Parameters that were made from a plain value. Other plugins keep a parameter's node. */
export const derivations = new WeakMap<Node, Derivation>();

export function derived<Plain>(plain: Plain, derive: (plain: Plain) => unknown, column?: string): Node {
  const node = value(derive(plain));
  derivations.set(node, { plain, derive, column });
  return node;
}

export interface Decryption {
  decrypt(rows: readonly UnknownRow[]): UnknownRow[];
  /** maskResults stands first, and has decrypted the rows. */
  isDoneByMask?: boolean;
}

export const decryptions = new WeakMap<QueryId, Map<object, Decryption>>();
