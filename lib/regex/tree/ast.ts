import { ANY, type CharSet, union } from './charset';

/** A regex with its flags already applied, so that a node means the same wherever it is put. */
export type Node =
  | { readonly type: 'set'; readonly set: CharSet }
  | { readonly type: 'sequence'; readonly items: readonly Node[] }
  | { readonly type: 'choice'; readonly items: readonly Node[] }
  | { readonly type: 'group'; readonly index: number; readonly body: Node }
  | Repeat
  | { readonly type: 'atomic'; readonly body: Node }
  | { readonly type: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: Node }
  /** A test of the position in JavaScript's syntax, where `^` and `$` are the ends of the whole text. */
  | { readonly type: 'assertion'; readonly source: string }
  /** `mustBeSet`: it fails if its group took no part, as in Java. */
  | { readonly type: 'backreference'; readonly index: number; readonly mustBeSet?: boolean };

export interface Repeat {
  readonly type: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  /** `possessive` is only for one set repeated without bound; anything else is wrapped as atomic. */
  readonly mode: 'greedy' | 'lazy' | 'possessive';
}

export interface Regex {
  readonly root: Node;
  /** Whether it reads code points rather than code units. */
  readonly unicode: boolean;
  /** Only back-references need the flag: sets already hold both cases. */
  readonly ignoreCase: boolean;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
  /** Groups that Java remembers from an earlier round of a repeat, and JavaScript forgets. */
  readonly forgetful: ReadonlySet<number>;
}

export const EMPTY: Node = { type: 'sequence', items: [] };
export const setNode = (set: CharSet): Node => ({ type: 'set', set });
export const assertion = (source: string): Node => ({ type: 'assertion', source });
export const sequence = (items: readonly Node[]): Node =>
  items.length === 1 ? items[0] : { type: 'sequence', items };
export const choice = (items: readonly Node[]): Node =>
  items.length === 1 ? items[0] : { type: 'choice', items };

export const children = (node: Node): readonly Node[] =>
  'items' in node ? node.items : 'body' in node ? [node.body] : [];

export const descendants = (node: Node): Node[] => [node, ...children(node).flatMap(descendants)];

export const groupsIn = (node: Node): number[] =>
  descendants(node).flatMap((inner) => (inner.type === 'group' ? [inner.index] : []));

export function mapChildren(node: Node, change: (child: Node) => Node): Node {
  if ('items' in node) return { ...node, items: node.items.map((item) => change(item)) };
  return 'body' in node ? { ...node, body: change(node.body) } : node;
}

export const isZeroWidth = (node: Node): boolean => node.type === 'assertion' || node.type === 'look';

export interface Width {
  readonly min: number;
  readonly max: number;
}

/** Bounds on the length of a match, in UTF-16 code units. */
export function width(node: Node): Width {
  if (isZeroWidth(node)) return { min: 0, max: 0 };
  if (node.type === 'backreference') return { min: 0, max: Infinity };
  if (node.type === 'set') return { min: 1, max: (node.set.at(-1)?.[1] ?? 0) > 0xffff ? 2 : 1 };
  const parts = children(node).map(width);
  if (node.type === 'repeat') {
    const [{ min, max }] = parts;
    return { min: min * node.min, max: max && node.max ? max * node.max : 0 };
  }
  const start = node.type === 'choice' ? parts[0] : { min: 0, max: 0 };
  return parts.reduce(
    (a, b) =>
      node.type === 'choice'
        ? { min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }
        : { min: a.min + b.min, max: a.max + b.max },
    start,
  );
}

/** Every character that a match can consume. */
export function alphabet(node: Node): CharSet {
  if (node.type === 'set') return node.set;
  if (node.type === 'backreference') return ANY;
  return node.type === 'look' ? [] : union(...children(node).map(alphabet));
}
