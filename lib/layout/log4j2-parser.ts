import { type Piece, fail } from './syntax';

const ESCAPES: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t', f: '\f', b: '\b' };
const WORD = /%(-?\d*(?:\.-?\d+)?)([\p{L}][\p{L}\d_]*)?/uy;

/** The place after the brace that closes the one at `open`. */
function closingBrace(pattern: string, open: number, end: number): number {
  for (let at = open, depth = 0; at < end; at++) {
    if (pattern[at] === '{') depth++;
    else if (pattern[at] === '}' && --depth === 0) return at + 1;
  }
  return fail(pattern, open, 'the option is never closed', 'add a }');
}

/** Log4j2 takes the longest known word, and the rest as text: `%rms` is `%r` and "ms". */
function knownStart(name: string, isKnown: (name: string) => boolean): string {
  let length = name.length;
  while (length > 0 && !isKnown(name.slice(0, length))) length--;
  // Three or more small letters after one are a misspelt word, not text.
  return length === 0 || (name[0] !== 'n' && /^[a-z]{3}/.test(name.slice(length)))
    ? name
    : name.slice(0, length);
}

export function parseLog4j2(
  pattern: string,
  start: number,
  end: number,
  isKnown: (name: string) => boolean,
): Piece[] {
  const pieces: Piece[] = [];
  for (let at = start; at < end;) {
    const [char, next] = [pattern[at], at + 1 < end ? pattern[at + 1] : undefined];
    if (next === undefined || (char !== '%' && char !== '\\') || (char === '\\' && next === '%'))
      pieces.push(pattern[at++]);
    else if (char === '\\' || next === '%') pieces.push(ESCAPES[pattern[(at += 2) - 1]] ?? next);
    else {
      const index = (WORD.lastIndex = at);
      const [, modifier, written] = WORD.exec(pattern)!;
      if (!written) fail(pattern, index, 'no conversion word follows this %', 'write %% for a percent sign');
      const name = knownStart(written, isKnown);
      const [options, optionIndexes]: [string[], number[]] = [[], []];
      for (at = WORD.lastIndex; at < end && pattern[at] === '{';) {
        optionIndexes.push(at + 1);
        options.push(pattern.slice(at + 1, (at = closingBrace(pattern, at, end)) - 1));
      }
      pieces.push({ name, index, end: at, modifier, options, optionIndexes }, written.slice(name.length));
    }
  }
  return pieces;
}
