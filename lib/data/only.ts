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
/** Where winston and its formats put the fields of an entry. */
const HOLDS_FIELDS = new Set(['message', 'metadata', '@fields']);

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
  function entryAt(depth: number): PathState {
    const inner = depth ? entryAt(depth - 1) : ofData;
    const special = new Map<string, PathState | undefined>();
    for (const key of [...ALWAYS_SHOWN, ...HOLDS_FIELDS]) {
      const below = HOLDS_FIELDS.has(key)
        ? fieldsUnder(ofData.step(key), key === 'message' ? ofData : inner)
        : ofData.step(key);
      // Only as a single value: an object under such a key is data like any other.
      special.set(key, below && ALWAYS_SHOWN.has(key) ? { ...below, unlisted: undefined } : below);
    }
    return { ...nowhere, step: (key) => (special.has(key) ? special.get(key) : ofData.step(key)) };
  }
  return { ...either(paths, entryAt(2))!, ofArgument: either(paths, ofData), ofRules: paths };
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
