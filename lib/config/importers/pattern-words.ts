// Reads and edits the conversion words of a pattern that may not compile.
import { ConfigError } from '../../errors';
import { parseLog4j2 } from '../../layout/log4j2-parser';
import { parseLogback } from '../../layout/logback-parser';
import type { Piece, Word } from '../../layout/syntax';
import type { Policy } from '../policy';

export type Dialect = NonNullable<Policy['dialect']>;

export interface FoundWord extends Word {
  /** All the words inside it, at any depth. */
  readonly inner: readonly Word[];
  /** The text between the words directly inside it. */
  readonly ownText: string;
}

export interface TextRule {
  readonly regex: string;
  readonly replacement: string;
}

const MAX_FAULTS = 20;

export const isMessage = ({ name }: Word): boolean => /^(?:m|msg|message)$/.test(name);

/** A fault is blanked out, so that the stray `)` of `(%F) %replace(…)` does not cost the rule. */
function parse(pattern: string, dialect: Dialect, start: number, end: number, faults = 0): Piece[] {
  try {
    return dialect === 'logback' ? parseLogback(pattern) : parseLog4j2(pattern, start, end, () => true);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const at = error.details.spot?.index;
    if (at === undefined || faults === MAX_FAULTS) return [];
    return parse(`${pattern.slice(0, at)} ${pattern.slice(at + 1)}`, dialect, start, end, faults + 1);
  }
}

/** Inner words come first, as they run. */
export function wordsIn(pattern: string, dialect: Dialect): FoundWord[] {
  function inPiece(piece: Piece): FoundWord[] {
    if (typeof piece === 'string') return [];
    const [option, start] = [piece.options[0], piece.optionIndexes?.[0]];
    const isPattern = start !== undefined && option.includes('%');
    const body = piece.body ?? (isPattern ? parse(pattern, dialect, start, start + option.length) : []);
    const inner = body.flatMap(inPiece);
    return [...inner, { ...piece, inner, ownText: body.filter((part) => typeof part === 'string').join('') }];
  }
  return parse(pattern, dialect, 0, pattern.length).flatMap(inPiece);
}

/** `words` must not overlap, and stand in the pattern's order. */
export const withEdited = (pattern: string, words: readonly Word[], edit: (text: string) => string): string =>
  words.reduceRight(
    (text, { index, end }) => text.slice(0, index) + edit(text.slice(index, end)) + text.slice(end),
    pattern,
  );

const quoted = (option: string): string =>
  option.replace(/\\./gs, '').includes("'") ? `"${option}"` : `'${option}'`;

/** The pattern with one more `%replace` around its message, which runs after those that are there. */
export function withReplace(pattern: string, dialect: Dialect, { regex, replacement }: TextRule): string {
  const holders = wordsIn(pattern, dialect).filter(
    (word) => isMessage(word) || (word.name === 'replace' && word.inner.some(isMessage)),
  );
  const outermost = holders.filter((word) => !holders.some(({ inner }) => inner.includes(word)));
  return withEdited(pattern, outermost, (body) =>
    dialect === 'logback'
      ? `%replace(${body}){${quoted(regex)}, ${quoted(replacement)}}`
      : `%replace{${body}}{${regex}}{${replacement}}`,
  );
}
