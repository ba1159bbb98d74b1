// A list of names as an outline for a gate. It is a tree of their letters, which keeps the automaton quick to build.
import { readOutline } from '../regex/search/outline';
import type { Node } from '../regex/tree/ast';
import { groupBy } from '../support/group';

/** So many letters tell "passport" from "password". */
const DEPTH = 7;
/** A name this short has to end its word, or "single" would pass for "sin". */
const SHORT = 4;
/** An ending such as "s" or "number" may be joined to a name. */
const WORD_END = '[^a-mo-rt-z]';

const inEitherCase = (letter: string): string => `[${letter}${letter.toUpperCase()}]`;

/** The source of a regex for the names from their character `at` on. They have the earlier ones in common. */
function treeOf(names: readonly string[], at: number, depth: number): string {
  const longer = names.filter((name) => name.length > at);
  const mayEnd = longer.length < names.length;
  if (depth >= DEPTH || (mayEnd && depth > SHORT)) return '';
  const branches = [...groupBy(longer, (name) => name[at])].map(([char, same]) =>
    char === ' '
      ? `[^A-Za-z\\d]*${treeOf(same, at + 1, depth)}`
      : inEitherCase(char) + treeOf(same, at + 1, depth + 1),
  );
  if (mayEnd) branches.push(WORD_END);
  return branches.length > 1 ? `(?:${branches.join('|')})` : branches[0];
}

/**
 * Matches every text in which one of the names starts a word, as in `new PESEL` or `newPesel`, and every text that is not
 * ASCII. The names are in lower-case ASCII, with a space wherever separators may stand.
 */
export function outlineOfNames(names: readonly string[]): Node {
  const words = [...groupBy(names, (name) => name[0])].map(
    ([first, same]) =>
      `(?:[^A-Za-z\\d]${inEitherCase(first)}|[a-z\\d]${first.toUpperCase()})${treeOf(same, 1, 1)}`,
  );
  return readOutline(new RegExp(`${words.join('|')}|[^\\0-\\x7f]`));
}
