// The allow-list as it applies to a log entry, which has keys of its own and may hold the caller's fields one level down.
import { ONLY } from '../data/only';
import type { PathState } from '../text/path-state';

/** winston's own keys, also as logstash() and the Elastic Common Schema name them. */
const ALWAYS_SHOWN = new Set(['level', 'message', 'timestamp', '@message', '@timestamp', 'log.level']);
/** metadata() moves the timestamp and leaves the level and the message, so `metadata.message` is the caller's. */
const SHOWN_IN_METADATA = new Set(['timestamp']);

function allowedByEither(a: PathState | undefined, b: PathState | undefined): PathState | undefined {
  if (!a || !b) return undefined;
  if (a === b) return a;
  return {
    rule: undefined,
    unlisted: a.unlisted && b.unlisted,
    step: (key) => allowedByEither(a.step(key), b.step(key)),
  };
}

/** With `only: ["id"]`, an entry shows `id`, `metadata.id`, `message.id` and `@fields.id`, and its own keys. */
export function forEntries(list: PathState): PathState {
  const unlistedRoot = (step: PathState['step']): PathState => ({ rule: undefined, unlisted: ONLY, step });
  const fieldsUnder = (own: PathState | undefined, inner: PathState): PathState | undefined =>
    own && unlistedRoot((key) => allowedByEither(own.step(key), inner.step(key)));

  /** `holders` are the keys under which winston and its formats put the fields of an entry. */
  function fieldsWith(shown: ReadonlySet<string>, holders: Readonly<Record<string, PathState>>): PathState {
    const special = new Map<string, PathState | undefined>();
    for (const key of [...shown, ...Object.keys(holders)]) {
      const below = key in holders ? fieldsUnder(list.step(key), holders[key]) : list.step(key);
      // Only a single value is shown: an object under such a key is data like any other.
      special.set(key, below && shown.has(key) ? { ...below, unlisted: undefined } : below);
    }
    return unlistedRoot((key) => (special.has(key) ? special.get(key) : list.step(key)));
  }
  const holders = { message: list, metadata: fieldsWith(SHOWN_IN_METADATA, {}) };
  return fieldsWith(ALWAYS_SHOWN, { ...holders, '@fields': fieldsWith(ALWAYS_SHOWN, holders) });
}
