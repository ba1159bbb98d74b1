// A list of names as an outline for a gate.
import { treeOf } from '../../regex/search/outline';
import type { Node } from '../../regex/tree/ast';
import { inAnyCase } from '../../support/matching';

/** A name this short has to end its word, or "single" would pass for "sin". */
const SHORT = 4;
/** An ending such as "s" or "number" may be joined to a name. */
const WORD_END = '[^a-mo-rt-z]';
/** The end of a phrase outside ASCII. A number after a name in that phrase is no further from there than from the name. */
const END_OF_WIDE_PHRASE = ['[^\\0-\\x7f]', '(?:[\\0-\\x1f!-\\x7f]| [\\0-\\x7f])'];

function partsOf(name: string): string[] {
  const [first, ...rest] = name;
  const start = `(?:[^A-Za-z]${first}|${first.toUpperCase()})`;
  const letters = rest.map((char) => (char === ' ' ? '[^A-Za-z\\d]*' : inAnyCase(char)));
  return name.replaceAll(' ', '').length > SHORT ? [start, ...letters] : [start, ...letters, WORD_END];
}

/**
 * Matches every text in which one of the names starts a word, as in `new PESEL` or `newPesel`, and every text that is not
 * ASCII. The names are in lower-case ASCII, with a space wherever separators may stand.
 */
export const outlineOfNames = (names: readonly string[]): Node =>
  treeOf([...names.map(partsOf), END_OF_WIDE_PHRASE]);
