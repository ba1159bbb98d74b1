// The allow-list: every value that its paths do not name is hidden.
import { FOUR_STARS } from '../strategies/mask';
import type { PathState } from '../text/path-state';
import type { Rule } from '../text/span';
import { isError, isMap, isObject, isPlainKind, isSet } from './copies';
import type { Path } from './path-syntax';
import { compilePaths, either } from './paths';

export const ONLY: Rule = { kind: 'only', name: 'only', mask: FOUR_STARS };

/** winston's own, also as logstash() and the Elastic Common Schema name them. */
const ALWAYS_SHOWN = new Set(['level', 'message', 'timestamp', '@message', '@timestamp', 'log.level']);
/** metadata() leaves the others where they are, so under that key they are the application's. */
const SHOWN_IN_METADATA = new Set(['timestamp']);

/** Whether the value has no keys to keep. An instance with private state can still print itself. */
export function isSingleValue(value: unknown): boolean {
  if (
    !isObject(value) ||
    ArrayBuffer.isView(value) ||
    [Date, URL, String].some((kind) => value instanceof kind)
  )
    return true;
  const hasParts = isPlainKind(value) || isError(value) || isMap(value) || isSet(value) || 'toJSON' in value;
  return !hasParts && Object.keys(value).length === 0;
}

/** The paths of the other rules, together with the allow-list. */
export function withAllowList(paths: PathState | undefined, allowed: readonly Path[]): PathState {
  const states = new WeakMap<object, PathState>();
  const nowhere: PathState = { rule: undefined, unlisted: ONLY, step: () => nowhere };

  function unlistedAt(list: PathState | undefined): PathState | undefined {
    if (!list) return nowhere;
    if (list.rule) return undefined;
    if (!states.has(list)) states.set(list, { ...nowhere, step: (key) => unlistedAt(list.step(key)) });
    return states.get(list);
  }
  const ofData = unlistedAt(
    allowed.length ? compilePaths(allowed.map((path) => ({ path, rule: ONLY }))) : undefined,
  )!;

  const fieldsUnder = (own: PathState | undefined, inner: PathState): PathState | undefined =>
    own && {
      rule: undefined,
      unlisted: ONLY,
      step: (key) => allowedByEither(own.step(key), inner.step(key)),
    };
  /** `holders` are the keys under which winston and its formats put the fields of an entry. */
  function fieldsWith(shown: ReadonlySet<string>, holders: Readonly<Record<string, PathState>>): PathState {
    const special = new Map<string, PathState | undefined>();
    for (const key of [...shown, ...Object.keys(holders)]) {
      const below = key in holders ? fieldsUnder(ofData.step(key), holders[key]) : ofData.step(key);
      // Only as a single value: an object under such a key is data like any other.
      special.set(key, below && shown.has(key) ? { ...below, unlisted: undefined } : below);
    }
    return { ...nowhere, step: (key) => (special.has(key) ? special.get(key) : ofData.step(key)) };
  }
  const holders = { message: ofData, metadata: fieldsWith(SHOWN_IN_METADATA, {}) };
  const entry = fieldsWith(ALWAYS_SHOWN, { ...holders, '@fields': fieldsWith(ALWAYS_SHOWN, holders) });
  return { ...either(paths, entry)!, ofArgument: either(paths, ofData), ofRules: paths };
}

function allowedByEither(a: PathState | undefined, b: PathState | undefined): PathState | undefined {
  if (!a || !b) return undefined;
  return a === b
    ? a
    : {
        rule: undefined,
        unlisted: a.unlisted && b.unlisted,
        step: (key) => allowedByEither(a.step(key), b.step(key)),
      };
}
