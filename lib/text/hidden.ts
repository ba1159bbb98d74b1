// The kinds of record that a ledger holds.
import { type DataPath, type Rule, Span } from './span';

/** The bytes of a Buffer whose text was masked. */
export interface MaskedBytes {
  readonly original: Uint8Array;
  readonly masked: Uint8Array;
}

/**
 * A value that was hidden whole, for its name, place or mark.
 * It is a class because V8 puts literals that outlive a collection into the old heap, which slows a large body by half.
 */
export class HiddenValue {
  /** Where the walk met the value, if a handler will ask. */
  path?: DataPath;
  declare bytes?: MaskedBytes;

  constructor(
    readonly key: string,
    readonly rule: Rule,
    readonly value: unknown,
    readonly result: unknown,
  ) {}
}

/** A text, without its colour codes, and what one search changed in it. */
export interface HiddenText {
  readonly key: string;
  readonly text: string;
  readonly edits: readonly Span[];
  /** Some regex has yet to read it, as when only repeats were looked for. */
  readonly isUnread?: boolean;
  path?: DataPath;
  bytes?: MaskedBytes;
}

export type Hidden = HiddenValue | HiddenText;

/** A value that a rule with the mask `none` leaves as it is. */
export class ExemptValue {
  constructor(
    readonly key: string,
    readonly value: unknown,
  ) {}
}

/** A text that has been masked, though no edits lead to it. The template `password=%s` is one. */
export class ProtectedText {
  constructor(readonly text: string) {}
}

/**
 * A masked value that a JSON line shows in another way. `Auth: (.+)` ends at the line break of a value, but runs over the
 * `\n` of its JSON, as it does in Logback.
 */
export class JsonForm {
  constructor(
    readonly masked: string,
    readonly inJson: string,
    /** The edits that gave `inJson`. */
    readonly found: readonly HiddenText[],
  ) {}
}

export type LedgerRecord = Hidden | ExemptValue | ProtectedText | JsonForm;

export const isHidden = (record: LedgerRecord): record is Hidden =>
  !(record instanceof ExemptValue || record instanceof ProtectedText || record instanceof JsonForm);

export const isText = (hidden: Hidden): hidden is HiddenText => 'text' in hidden;

/** An `onEdits` that collects the edits of a search. */
export const collectingIn =
  (list: HiddenText[]) =>
  (text: string, edits: readonly Span[]): void =>
    void list.push({ key: '', text, edits });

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
