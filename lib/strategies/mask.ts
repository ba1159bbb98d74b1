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

/** The caller of a mask. It builds the context only for the masks that ask. */
export interface Site {
  readonly budget: Budget;
  context(): MaskContext;
}

/** What a hidden value becomes. */
export interface Mask {
  /** `fill` repeats one character, `whole` shows nothing of the value, `partial` may show some, `custom` is a user's. */
  readonly kind: 'fill' | 'whole' | 'partial' | 'custom' | 'none';
  /** The character of a `fill`. */
  readonly char?: string;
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

/** A mask that would hide nothing, because the value is short or does not fit, hides everything. */
export function partial(hide: (text: string, site: Site) => string | undefined): Mask {
  const apply = onText((text, site) => {
    const masked = hide(text, site);
    return masked === undefined || masked === text ? stars(text) : masked;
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
export const NONE: Mask = { kind: 'none', char: undefined, apply: (value) => value };
