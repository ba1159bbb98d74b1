// Follows a policy's `paths` and `only` key by key, in data and in JSON text.
import { FOUR_STARS, type Mask, UNSET, labelOf } from '../strategies/mask';
import { isError } from '../support/objects';
import { type Rule, hides } from './span';

/** How far the paths of a policy have been followed. */
export interface PathState {
  /** The rule of a path that ends here. */
  readonly rule: Rule | undefined;
  /** The rule of `only`, where none of its paths has allowed this place. */
  readonly unlisted?: Rule;
  step(key: string): PathState | undefined;
}

const ERROR_PARTS = new Set(['name', 'message', 'stack']);
const ERROR_NAME = /^\w*(?:Error|Exception)$/;

/** Whether the member is the name, message or stack of an error, which may have become a plain object. */
export function isPartOfError(key: unknown, holder: () => object): boolean {
  if (!ERROR_PARTS.has(key as string)) return false;
  const error = holder() as Record<string, unknown>;
  const { name, stack, [key as string]: value } = error;
  if (typeof value !== 'string') return false;
  if (isError(error) || (typeof name === 'string' && ERROR_NAME.test(name))) return true;
  const isStack = typeof stack === 'string' && /\n\s+at |^\w*Error\b/.test(stack);
  return isStack && (key === 'name' ? stack.startsWith(value) : stack.includes(value));
}

/** A policy's mask such as `keepEnd` or a token must not show what a rule's own mask would have hidden. */
const maskUnderOnly = (unlisted: Mask, own: Mask): Mask =>
  own === UNSET || own.isPolicyWide || labelOf(unlisted) !== undefined ? unlisted : FOUR_STARS;

/** At a place that `only` does not allow, a single value is hidden whatever other rules say. Objects keep their keys. */
export const underOnly = (unlisted: Rule, named: Rule | undefined, isSingle: boolean): Rule | undefined =>
  hides(named, {})
    ? { ...named, mask: maskUnderOnly(unlisted.mask, named.mask) }
    : isSingle
      ? unlisted
      : undefined;
