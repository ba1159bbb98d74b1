// What the rules of `fields` say about a name.
import type { Rule } from './span';

/** A value, and the name that it was found under. */
export interface Mention {
  readonly name: string;
  readonly value: unknown;
  /** In data and in JSON, the object that holds the value. */
  readonly holder?: () => object;
  /** In running text, a little of what stands before the name, and after it. */
  readonly before?: string;
  readonly after?: string;
}

export interface NameRule {
  readonly rule: Rule;
  /** A preset's rule also tests the value. A user's rule has no test, and applies to any value. */
  readonly isSecret?: (mention: Mention) => boolean;
  /** The name alone says little, and most values under it are shown. */
  readonly isHint?: boolean;
}

/** The rules that fit a name, in the order in which they are asked. It is never empty. */
export type Field = readonly NameRule[];

export type Names = (name: string) => Field | undefined;

/** How the fields' names end, to find them in text. */
export interface NameEndings {
  /** As one regex, made to stand in a lookbehind. */
  source(): string;
  /** As the regexes for the characters of each ending, in order. */
  rows(): string[][];
}

export const ruleOf = (field: Field | undefined, mention: Mention): Rule | undefined =>
  field?.find(({ isSecret }) => !isSecret || isSecret(mention))?.rule;

/** The rule for a value that a neighbour names, as in `{ name: 'password', value: 'x' }`. Exemptions do not apply. */
export function ruleByAny(names: Names, candidates: readonly string[], value: unknown): Rule | undefined {
  for (const name of candidates) {
    const rule = ruleOf(names(name), { name, value });
    if (rule && rule.mask.kind !== 'none') return rule;
  }
  return undefined;
}
