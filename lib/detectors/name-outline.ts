// A list of names as an outline for a gate. It is a tree of their letters, which keeps the automaton quick to build.
import { EMPTY, type Node, choice, sequence, setNode } from '../regex/tree/ast';
import { chars, invert } from '../regex/tree/charset';
import { outlineOf } from '../text/gates';

/** So many letters tell "passport" from "password". */
const DEPTH = 7;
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
 * Matches every text in which one of the names starts a word, in lower case, capitalised or in capitals, and every text that is not ASCII. The names are in
 * lower-case ASCII, with a space wherever separators may stand.
 */
export function outlineOfNames(names: readonly string[]): Node {
  const separator = setNode(invert(chars('A-Za-z0-9')));
  const separators: Node = { type: 'repeat', body: separator, min: 0, max: Infinity, mode: 'greedy' };
  // An ending such as "s" or "number" may be joined to a name.
  const wordEnd = setNode(invert(chars('a-mo-rt-z')));
  const letter = (char: string, isCapital: boolean): Node =>
    setNode(chars(isCapital ? char.toUpperCase() : char));

  /** What follows a word's first letter keeps to one case, so that base64 does not lead into every branch. */
  function restOfWord(rests: readonly string[], depth: number, inCapitals: boolean): Node {
    const longer = rests.filter(Boolean);
    const mayEnd = longer.length < rests.length;
    if (depth >= DEPTH || (mayEnd && depth > SHORT)) return EMPTY;
    const branches = byFirst(longer, (first, next) =>
      first === ' '
        ? sequence([separators, word(next, depth, true)])
        : sequence([letter(first, inCapitals), restOfWord(next, depth + 1, inCapitals)]),
    );
    return mayEnd ? choice([wordEnd, branches]) : branches;
  }

  const word = (rests: readonly string[], depth: number, mayBeLower: boolean): Node =>
    byFirst(rests, (first, next) => {
      const lower = restOfWord(next, depth + 1, false);
      return choice([
        sequence([setNode(chars(first.toUpperCase() + (mayBeLower ? first : ''))), lower]),
        sequence([letter(first, true), restOfWord(next, depth + 1, true)]),
      ]);
    });

  // The words before a name in camel case, as in `newCustomerPesel`. Base64 seldom goes on like that for long.
  const humps = outlineOf(/[A-Za-z][a-z]+(?:[A-Z][a-z]+)*[0-9]?/)();
  const named = choice([word(names, 0, true), sequence([humps, word(names, 0, false)])]);
  return choice([sequence([separator, named]), setNode([[0x80, 0xffff]])]);
}
