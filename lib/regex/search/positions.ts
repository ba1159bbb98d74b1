// Regexes as one graph of positions, for the prefilter. They are read loosely: the graph matches all that they do, and more.
import { type Node, sequence, setNode } from '../tree/ast';
import { type CharSet, has, invert, union } from '../tree/charset';

export const ASCII = 128;
/** The automaton has a column for each character of ASCII, and as many again that all other characters share. */
export const COLUMNS = 2 * ASCII;
export const columnOf = (code: number): number => (code < ASCII ? code : ASCII + (code % ASCII));
/** Stands before and after each text, where a boundary wants a character. */
export const EDGE = 10;
const QUOTE = 34;
/** Longer counts would multiply the states. */
const MAX_ROUNDS = 8;
const WIDE: CharSet = [[ASCII, 0xffff]];

/** A position in a regex. One with `columns` consumes a character, and one with a `flag` is the regex's end. */
export interface Position {
  /** A number that looks random. The sum over a set of positions is that set's hash. */
  readonly hash: number;
  readonly columns: Uint8Array | undefined;
  readonly flag: number;
  /** Most of a regex is never reached, so what follows is built when it is first needed. */
  next: Position[] | (() => Position[]);
  /** `reachedFrom(this)`, once it is known. */
  reached: readonly Position[] | undefined;
  /** The last `PositionSet` that this was added to. */
  addedTo: object | undefined;
}

function columnsOf(set: CharSet): Uint8Array {
  const columns = new Uint8Array(COLUMNS);
  for (const [first, last] of set) {
    columns.fill(1, first, Math.min(last + 1, ASCII));
    const firstWide = Math.max(first, ASCII);
    // A character past U+FFFF is read as two surrogates, which have other columns than it would.
    if (last > 0xffff || last - firstWide >= ASCII) columns.fill(1, ASCII);
    else for (let code = firstWide; code <= last; code++) columns[columnOf(code)] = 1;
  }
  // What matches at the edge of a text then also matches at the edge of a JSON string.
  columns[QUOTE] |= columns[EDGE];
  return columns;
}

const LOW_SURROGATE = columnsOf(WIDE);

function asCharacter(node: Node | undefined, behind: boolean): Node[] {
  const isBoundary = node?.type === 'look' && node.negated && node.behind === behind;
  return isBoundary && node.body.type === 'set' && !has(node.body.set, EDGE)
    ? [setNode(union(invert(node.body.set), WIDE))]
    : [];
}

/** Turns the lookarounds at the ends of a regex into what they look at. */
function consuming(node: Node): Node {
  if (node.type === 'choice') return { ...node, items: node.items.map(consuming) };
  if (node.type !== 'sequence') return node;
  const { items } = node;
  const at = items.findLastIndex((item) => item.type === 'look' && item.behind && !item.negated);
  const head = at < 0 ? asCharacter(items[0], true) : [(items[at] as { body: Node }).body];
  return sequence([...head, ...items.slice(at + 1), ...asCharacter(items.at(-1), false)]);
}

/** The position from which all the regexes start. */
export function graphOf(regexes: readonly (readonly [Node, number])[]): Position {
  let seed = 1;
  const columnsBySet = new Map<CharSet, Uint8Array>();
  const position = (next: Position['next'], columns?: Uint8Array, flag = 0): Position => ({
    hash: (seed = (seed * 48_271) % 0x7fffffff) >> 1,
    columns,
    flag,
    next,
    reached: undefined,
    addedTo: undefined,
  });

  function buildItems(items: readonly Node[], at: number, next: Position): Position {
    if (at === items.length) return next;
    return build(items[at], at + 1 < items.length ? position(() => [buildItems(items, at + 1, next)]) : next);
  }

  function build(node: Node, next: Position): Position {
    switch (node.type) {
      case 'set': {
        const { set } = node;
        if (!columnsBySet.has(set)) columnsBySet.set(set, columnsOf(set));
        // A character past U+FFFF takes two steps.
        const isAstral = set.length > 0 && set[set.length - 1][1] > 0xffff;
        return position(isAstral ? [next, position([next], LOW_SURROGATE)] : [next], columnsBySet.get(set));
      }
      case 'sequence':
        return buildItems(node.items, 0, next);
      case 'choice':
        return position(() => node.items.map((item) => build(item, next)));
      case 'group':
      case 'atomic':
        return build(node.body, next);
      case 'repeat': {
        let first = next;
        if (node.max > MAX_ROUNDS) {
          const loop: Position = position(() => [next, build(node.body, loop)]);
          first = loop;
        } else
          for (let round = node.min; round < node.max; round++)
            first = position([next, build(node.body, first)]);
        for (let round = Math.min(node.min, MAX_ROUNDS); round > 0; round--) first = build(node.body, first);
        return first;
      }
      default:
        return next;
    }
  }
  return position(regexes.map(([node, flag]) => build(consuming(node), position([], undefined, flag))));
}

function nextOf(position: Position): Position[] {
  if (typeof position.next === 'function') position.next = position.next();
  return position.next;
}

/** The positions after this one that consume a character or end a regex. */
export function reachedFrom(position: Position): readonly Position[] {
  if (position.reached) return position.reached;
  const passed = new Set(nextOf(position));
  const reached: Position[] = [];
  for (const one of passed) {
    if (one.columns || one.flag) reached.push(one);
    else for (const next of nextOf(one)) passed.add(next);
  }
  // A copy has no room to spare, as a list that has grown does.
  return (position.reached = reached.slice());
}

/** Positions that the automaton is in at once. A set is filled and compared before the next one is begun. */
export class PositionSet {
  readonly positions: Position[] = [];
  hash = 0;
  flags = 0;

  addAll(positions: readonly Position[]): this {
    for (let index = 0; index < positions.length; index++) {
      const position = positions[index];
      if (position.addedTo === this) continue;
      position.addedTo = this;
      this.positions.push(position);
      this.hash = (this.hash + position.hash) & 0x3fffffff;
      this.flags |= position.flag;
    }
    return this;
  }

  /** Adds where a character leads from each of the positions. */
  addAfter(positions: readonly Position[], column: number): this {
    for (let index = 0; index < positions.length; index++)
      if (positions[index].columns?.[column]) this.addAll(reachedFrom(positions[index]));
    return this;
  }

  equals(positions: readonly Position[]): boolean {
    return positions.length === this.positions.length && positions.every(({ addedTo }) => addedTo === this);
  }
}
