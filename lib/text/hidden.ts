// The list of what was hidden in one call. It is not kept longer than the entry.
import type { Rule, Span } from './span';

/** A value that was hidden whole, for its name, place or mark. An exempt one is its own result. */
export interface HiddenValue {
  readonly key: string;
  readonly rule: Rule;
  readonly value: unknown;
  readonly result: unknown;
}

/** A text, without its colour codes, and what one pass of the rules changed in it. */
export interface HiddenText {
  readonly key: string;
  readonly text: string;
  readonly edits: readonly Span[];
}

export type Hidden = HiddenValue | HiddenText;

export const isText = (hidden: Hidden): hidden is HiddenText => 'text' in hidden;

/** An `onEdits` that adds to the list. */
export const notingIn =
  (list: Hidden[], key = '') =>
  (text: string, edits: readonly Span[]): void =>
    void list.push({ key, text, edits });
