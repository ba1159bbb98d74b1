// The allow-list: every value that its paths do not name is hidden.
import { UNSET } from '../strategies/mask';
import { isBoxed, isCollection, isDate, isError, isObject, isPlainKind } from '../support/objects';
import type { PathState } from '../text/path-state';
import type { Rule } from '../text/span';
import type { Path } from './path-syntax';
import { compilePaths } from './paths';

export const ONLY: Rule = { kind: 'only', name: 'only', mask: UNSET };

/**
 * Whether the value is hidden whole, having no keys to keep: a string, a Date, or an instance with only private state.
 */
export function isSingleValue(value: unknown): boolean {
  if (
    !isObject(value) ||
    ArrayBuffer.isView(value) ||
    isDate(value) ||
    isBoxed(value) ||
    value instanceof URL
  )
    return true;
  const hasParts = isPlainKind(value) || isError(value) || isCollection(value) || 'toJSON' in value;
  return !hasParts && Object.keys(value).length === 0;
}

/** The state at the root of an allow-list. With `only: ["user.id"]`, `user.id` and all below it have no state. */
export function compileAllowList(allowed: readonly Path[]): PathState {
  const states = new WeakMap<object, PathState>();
  const nowhere: PathState = { rule: undefined, unlisted: ONLY, step: () => nowhere };

  function unlistedAt(list: PathState | undefined): PathState | undefined {
    if (!list) return nowhere;
    if (list.rule) return undefined;
    if (!states.has(list)) states.set(list, { ...nowhere, step: (key) => unlistedAt(list.step(key)) });
    return states.get(list);
  }
  return unlistedAt(
    allowed.length ? compilePaths(allowed.map((path) => ({ path, rule: ONLY }))) : undefined,
  )!;
}
