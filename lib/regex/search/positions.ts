// Regexes as one graph of positions, for the prefilter. They are read loosely: the graph matches all that they do, and more.
import { type Node, sequence, setNode } from '../tree/ast';
import { type CharSet, has, invert, union } from '../tree/charset';

/** The automaton has a column for each character of ASCII. All other characters share the column of NUL. */
export const COLUMNS = 128;
/** Stands before and after each text, where a boundary wants a character. */
export const EDGE = 10;
const QUOTE = 34;
/** Longer counts would multiply the states. */
const MAX_ROUNDS = 8;
const WIDE: CharSet = [[COLUMNS, 0xffff]];

/** A position in a regex. One with `columns` consumes a character, and one with a `flag` is the regex's end. */
export interface Position {
  readonly id: number;
  readonly columns: Uint8Array | undefined;
  readonly flag: number;
  readonly next: Position[];
  /** `reachedFrom(this)`, once it is known. */
  reached: readonly Position[] | undefined;
}

function columnsOf(set: CharSet): Uint8Array {
  const columns = new Uint8Array(COLUMNS);
  for (const [first, last] of set) {
    columns.fill(1, first, last + 1);
    if (last >= COLUMNS) columns[0] = 1;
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
  let count = 0;
  const columnsBySet = new Map<CharSet, Uint8Array>();
  const position = (next: Position[], columns?: Uint8Array, flag = 0): Position => ({
    id: count++,
    columns,
    flag,
    next,
    reached: undefined,
  });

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
        return node.items.reduceRight((after, item) => build(item, after), next);
      case 'choice':
        return position(node.items.map((item) => build(item, next)));
      case 'group':
      case 'atomic':
        return build(node.body, next);
      case 'repeat': {
        let first = next;
        if (node.max > MAX_ROUNDS) (first = position([next])).next.push(build(node.body, first));
        else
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

/** The positions after this one that consume a character or end a regex. */
export function reachedFrom(position: Position): readonly Position[] {
  if (position.reached) return position.reached;
  const passed = new Set(position.next);
  const reached: Position[] = [];
  for (const one of passed) {
    if (one.columns || one.flag) reached.push(one);
    else for (const next of one.next) passed.add(next);
  }
  return (position.reached = reached);
}

/** Adds to `into` where a character leads from each of the positions. */
export function advance(positions: readonly Position[], column: number, into: Position[] = []): Position[] {
  for (let index = 0; index < positions.length; index++)
    if (positions[index].columns?.[column]) into.push(...reachedFrom(positions[index]));
  return into;
}
