// The list of what was hidden in one call. It is not kept longer than the entry.
import { type DataPath, type Rule, Span } from './span';

/**
 * A value that was hidden whole, for its name, place or mark. An exempt one is its own result.
 * It is a class because V8 puts literals that outlive a collection into the old heap, which slows a large body by half.
 */
export class HiddenValue {
  /** Where the walk met it, if a handler will ask. */
  path?: DataPath;

  constructor(
    readonly key: string,
    readonly rule: Rule,
    readonly value: unknown,
    readonly result: unknown,
  ) {}
}

/** A text, without its colour codes, and what one pass of the rules changed in it. */
export interface HiddenText {
  readonly key: string;
  readonly text: string;
  readonly edits: readonly Span[];
  path?: DataPath;
}

export type Hidden = HiddenValue | HiddenText;

export const isText = (hidden: Hidden): hidden is HiddenText => 'text' in hidden;

/** An `onEdits` that adds to the list. */
export const notingIn =
  (list: Hidden[], key = '') =>
  (text: string, edits: readonly Span[]): void =>
    void list.push({ key, text, edits });

/** The same text and edits, with escapes added or taken out. */
export function respelt({ key, text, edits }: HiddenText, spell: (text: string) => string): HiddenText {
  let [spelt, at] = ['', 0];
  const moved = edits.map(({ start, end, rule, text: shown }) => {
    const from = (spelt += spell(text.slice(at, start))).length;
    spelt += spell(text.slice(start, (at = end)));
    return new Span(from, spelt.length, rule, rule.mask.char?.repeat(spelt.length - from) ?? spell(shown!));
  });
  return { key, text: spelt + spell(text.slice(at)), edits: moved };
}
