// What both dialects parse into.
import { ConfigError } from '../errors';
import type { Replacement } from '../patterns';
import type { Render } from './event';

export interface Word {
  /** `''` for Logback's bare group. */
  readonly name: string;
  /** Its place in the whole pattern. */
  readonly index: number;
  readonly end: number;
  /** Padding and truncation, such as `-5` or `.-10`. */
  readonly modifier: string;
  readonly options: readonly string[];
  /** The place of each option in the whole pattern, for Log4j2, where an option can be a pattern. */
  readonly optionIndexes?: readonly number[];
  readonly body?: readonly Piece[];
}

export type Piece = string | Word;

/** What a conversion word is built from. */
export interface WordUse {
  readonly options: readonly string[];
  /** The pattern that the word wraps. Refused if there is none. */
  body(): Render;
  /** Log4j2's options that are patterns. With `allOrNothing` it renders nothing if any of its words does. */
  nested(option: number, allOrNothing?: boolean): Render;
  /** The body of a `%replace`, and the policy's rule with that regex and replacement, if it has one. */
  replaced(regex: string, replacement: string): { body: Render; rule: Replacement | undefined };
  /** For a word that prints a value of the entry, as opposed to the layout's own text, such as the date. */
  value(render: Render): Render;
  readonly uses: { mask: boolean; throwable: boolean };
}

export type Words = Record<string, (use: WordUse) => Render>;

export interface Dialect {
  readonly words: Words;
  parse(pattern: string, start: number, end: number, isKnown: (name: string) => boolean): Piece[];
  /** What is appended when the pattern has no word for the error. */
  appendError(line: string, stack: string): string;
}

/** Spreads `'a b'` keys into one entry for each alias. */
export const withAliases = (table: Words): Words =>
  Object.fromEntries(
    Object.entries(table).flatMap(([names, word]) => names.split(' ').map((name) => [name, word])),
  );

export function fail(pattern: string, index: number, reason: string, fix: string): never {
  throw new ConfigError(reason, { fix, spot: { text: pattern, index } });
}
