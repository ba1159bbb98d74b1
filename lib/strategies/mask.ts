import type { Budget } from '../regex/search/budget';

/** Where a hidden value stands. In plain text only `key` can be known. */
export interface MaskContext {
  readonly key: string | undefined;
  /** The keys and indexes from the root to the value. */
  readonly path: readonly (string | number)[];
  readonly parent: unknown;
}

/** Returns what is shown in place of the value. */
export type MaskFunction = (value: unknown, context: MaskContext) => unknown;

/**
 * The policy's other rules, for a mask that shows a part of a named value: the start of a `body` may hold a password.
 * A value that they find as a whole, such as an email address, comes back as it is, since the mask was chosen for it.
 */
export interface OtherRules {
  /** The text with a star for each character that they hide, where that can be done, and else as they mask it. */
  starred(text: string): string;
  /** The value as they would mask it. */
  masked(value: unknown): unknown;
}

/** The caller of a mask. It builds the context only for the masks that ask. */
export interface Site {
  readonly budget: Budget;
  readonly otherRules?: OtherRules;
  context(): MaskContext;
}

/** What a hidden value becomes. */
export interface Mask {
  /** `fill` repeats one character, `whole` shows nothing of the value, `partial` may show some, `custom` is a user's. */
  readonly kind: 'fill' | 'whole' | 'partial' | 'custom' | 'none';
  /** The character of a `fill`. */
  readonly char?: string;
  /** The result of a mask that is a fixed text. */
  readonly text?: string;
  /** It is the policy's `mask`, and not one that a rule chose. */
  readonly isPolicyWide?: boolean;
  /** It is `typed`: a number in which a rule finds anything becomes `0` as a whole. */
  readonly keepsType?: boolean;
  apply(value: unknown, site: Site): unknown;
}

/** The result that drops the value's key. */
export const REMOVED = Symbol('removed');
export const HIDDEN = '****';

export const stars = (text: string): string => '*'.repeat(text.length);

/** Lifts a mask for text to any value. A list is masked item by item; what has no text gives `****`. */
export function onText(hide: (text: string, site: Site) => unknown): Mask['apply'] {
  function one(value: unknown, site: Site): unknown {
    if (typeof value === 'string') return hide(value, site);
    const isPrintable = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
    return isPrintable ? hide(String(value), site) : HIDDEN;
  }
  return (value, site) => (Array.isArray(value) ? value.map((item) => one(item, site)) : one(value, site));
}

/** Whether `shown` is the text with some characters overwritten by one filler, and none moved. */
function isOverwritten(text: string, shown: string): boolean {
  if (shown.length !== text.length) return false;
  return new Set(shown.split('').filter((char, at) => char !== text[at])).size === 1;
}

/** A mask that would hide nothing, because the value is short or does not fit, hides everything. */
export function partial(hide: (text: string, site: Site) => string | undefined): Mask {
  function show(text: string, site: Site): string {
    const masked = hide(text, site);
    return masked === undefined || masked === text ? stars(text) : masked;
  }
  const apply = onText((text, site) => {
    const shown = show(text, site);
    const starred = site.otherRules?.starred(text) ?? text;
    if (starred === text) return shown;
    if (!isOverwritten(text, starred) || !isOverwritten(text, shown)) return show(starred, site);
    return shown.replace(/[^]/g, (char, at: number) => (char === text[at] ? starred[at] : char));
  });
  return { kind: 'partial', char: undefined, apply };
}

export const fill = (char: string): Mask => ({
  kind: 'fill',
  char,
  apply: onText((text) => char.repeat(text.length)),
});
export const whole = (apply: Mask['apply']): Mask => ({ kind: 'whole', char: undefined, apply });

export const STARS = fill('*');
export const FOUR_STARS = whole(() => HIDDEN);
/** For a rule that all policies share, such as a class mark: the policy's `mask` if there is one, and else `****`. */
export const UNSET = whole(() => HIDDEN);
export const NONE: Mask = { kind: 'none', char: undefined, apply: (value) => value };

/** A label is the fixed text of a policy's `mask`, such as `[REDACTED]`. It tells nothing, so it can stand for any value. */
export const labelOf = (mask: Mask | undefined): string | undefined =>
  mask?.isPolicyWide ? mask.text : undefined;
