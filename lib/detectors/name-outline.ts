// A list of names as an outline for a gate. It is a tree of their letters, which keeps the automaton quick to build.
import { EMPTY, type Node, choice, sequence, setNode } from '../regex/tree/ast';
import { chars, invert } from '../regex/tree/charset';

/** So many letters tell "documento" from "documentation". */
const DEPTH = 9;
/** A name this short has to end its word, or "single" would pass for "sin". */
const SHORT = 4;

/** Makes a node for each first character, from what follows that character in the names. */
const byFirst = (names: readonly string[], make: (first: string, rests: string[]) => Node): Node =>
  choice(
    [...new Set(names.map((name) => name[0]))].map((first) =>
      make(
        first,
        names.filter((name) => name[0] === first).map((name) => name.slice(1)),
      ),
    ),
  );

/**
 * Matches every text in which one of the names starts a word, and every text that is not ASCII. The names are in
 * lower-case ASCII, with a space wherever separators may stand.
 */
export function outlineOfNames(names: readonly string[]): Node {
  const separator = setNode(invert(chars('A-Za-z0-9')));
  const separators: Node = { type: 'repeat', body: separator, min: 0, max: Infinity, mode: 'greedy' };
  // An ending such as "s" or "number" may be joined to a name.
  const wordEnd = setNode(invert(chars('a-mo-rt-z')));
  const beforeCapital = setNode(chars('a-z0-9'));
  const anyCase = (letter: string): Node => setNode(chars(letter + letter.toUpperCase()));

  function tree(rests: readonly string[], depth: number): Node {
    if (depth === DEPTH) return EMPTY;
    const longer = rests.filter(Boolean);
    const branches = byFirst(longer, (first, next) =>
      sequence([first === ' ' ? separators : anyCase(first), tree(next, depth + 1)]),
    );
    if (longer.length === rests.length) return branches;
    return depth > SHORT ? EMPTY : choice([wordEnd, branches]);
  }

  const trees = new Map<string, Node>();
  const afterSeparator = byFirst(names, (first, rests) => {
    trees.set(first, tree(rests, 1));
    return sequence([anyCase(first), trees.get(first)!]);
  });
  const inCamelCase = [...trees].map(([first, rest]) =>
    sequence([setNode(chars(first.toUpperCase())), rest]),
  );
  return choice([
    sequence([separator, afterSeparator]),
    sequence([beforeCapital, choice(inCamelCase)]),
    setNode([[0x80, 0xffff]]),
  ]);
}
