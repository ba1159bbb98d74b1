// Masks the rows of a result, by what its query tells of their columns.
import type { UnknownRow } from 'kysely';
import { either } from '../../data/paths';
import { Engine } from '../../masker/engine';
import { isPlain } from '../../support/objects';
import type { PathState } from '../../text/path-state';
import type { Aliases } from './aliases';
import type { Origin } from './json-members';
import { mapJsonText } from './json-values';

/** The column or member whose rule masks what a query gives out as `key`. */
function sourceOf({ policy: { leaves, paths } }: Engine, aliases: Aliases, key: string): string | undefined {
  const names = [...aliases.namesFor(key)];
  const source =
    names.find((name) => !!paths?.step(name)?.rule || leaves.verdict(name).isNamed) ??
    names.find((name) => name !== key && leaves.verdict(name).field);
  return source === key ? undefined : source;
}

/** How far the policy's paths have come at each origin of `key`: `profile.phone` for `profile->>'phone'`. */
function statesOf({ policy: { rulePaths: root } }: Engine, aliases: Aliases, key: string): PathState[] {
  // `rulePaths` leaves out `only`, which lists a result's own names and not their origins.
  if (!root) return [];
  return aliases
    .originsOf(key)
    .flatMap(
      (origin) =>
        origin.reduce<PathState | undefined>((at, step) => (at?.rule ? at : at?.step(step)), root) ?? [],
    );
}

/** Whether a field rule or a path hides a JSON member, or a path hides something inside it. */
export function isHidden({ policy: { leaves, rulePaths: root } }: Engine, origin: Origin): boolean {
  if (origin.some((key) => leaves.verdict(key).field)) return true;
  const end = origin.reduce<PathState | undefined>((at, step) => (at?.rule ? at : at?.step(step)), root);
  return end !== undefined && (end.rule !== undefined || end !== root?.step(''));
}

/** Whether the aliases of all of a builder's queries mask one query's columns as its own aliases do. */
export function masksAlike(engine: Engine, own: Aliases, all: Aliases): boolean {
  // A key that no path names leads to this state.
  const elsewhere = engine.policy.paths?.step('');
  return all.names.every((name) => {
    if (!own.mayGive(name)) return true;
    const states = new Set([elsewhere, ...statesOf(engine, own, name)]);
    return (
      sourceOf(engine, own, name) === sourceOf(engine, all, name) &&
      statesOf(engine, all, name).every((state) => states.has(state))
    );
  });
}

/** An engine whose paths also apply to a column by its origins. */
function following(engine: Engine, aliases: Aliases): Engine {
  const { paths } = engine.policy;
  if (!paths || !aliases.names.length) return engine;
  const states = new Map<string, PathState | undefined>();
  function step(key: string): PathState | undefined {
    if (!states.has(key))
      states.set(key, statesOf(engine, aliases, key).reduce<PathState | undefined>(either, paths!.step(key)));
    return states.get(key);
  }
  return new Engine({ ...engine.policy, paths: { ...paths, step } });
}

/** mysql2 gives the rows of `call p()` as one array for each result set, and then a header. */
const isResultSet = (row: unknown): row is UnknownRow[] =>
  Array.isArray(row) && row.every((item) => typeof item === 'object' && item !== null);
const isHeader = (row: object): boolean => row.constructor?.name === 'ResultSetHeader';

/** Masks rows by the names of their columns, and of those that these were made from. */
export function rowMasker(engine: Engine, aliases: Aliases): (row: UnknownRow) => UnknownRow {
  const byOrigins = following(engine, aliases);
  const plans = new Map<
    string,
    { readonly source: string | undefined; readonly isJson: boolean; readonly hasPath: boolean }
  >();
  function planOf(key: string): NonNullable<ReturnType<typeof plans.get>> {
    if (!plans.has(key))
      plans.set(key, {
        source: sourceOf(engine, aliases, key),
        isJson: aliases.isJson(key),
        hasPath: statesOf(engine, aliases, key).some(({ rule }) => rule),
      });
    return plans.get(key)!;
  }
  const masked = (data: UnknownRow, by = engine): UnknownRow =>
    by.value({ ...data }, engine.startResponse(), { audience: 'responses' }) as UnknownRow;

  /** `shown` is `given`, masked by its own keys. This adds the rules of the columns that the query made it from. */
  function byQuery(key: string, given: unknown, shown: unknown): unknown {
    const { source, isJson } = planOf(key);
    if (source !== undefined) return masked({ [source]: given })[source];
    if (!isJson) return shown;
    if (Array.isArray(given) && Array.isArray(shown))
      return shown.map((item, at) => byQuery(key, given[at], item));
    if (isPlain(given) && isPlain(shown)) return inObject(given, shown);
    if (typeof shown !== 'string') return shown;
    const inText = mapJsonText(shown, (value, path) => {
      const name = path.findLast((step) => typeof step === 'string');
      return name === undefined ? value : asMember(name, value, value);
    });
    return inText ?? shown;
  }
  /** `byQuery` for a key of JSON that the query builds, which the policy's paths have not met. */
  function asMember(key: string, given: unknown, shown: unknown): unknown {
    const isByPath = planOf(key).source === undefined && planOf(key).hasPath;
    return isByPath ? masked({ [key]: given }, byOrigins)[key] : byQuery(key, given, shown);
  }
  function inObject(given: UnknownRow, shown: UnknownRow, change = asMember): UnknownRow {
    const entries = Object.keys(shown).map((key) => [key, change(key, given[key], shown[key])] as const);
    return Object.fromEntries(
      entries.filter(([key, value]) => value !== undefined || given[key] === undefined),
    );
  }
  const maskRow = (row: UnknownRow): UnknownRow => inObject(row, masked(row, byOrigins), byQuery);
  return (row) =>
    isResultSet(row) ? (row.map(maskRow) as unknown as UnknownRow) : isHeader(row) ? row : maskRow(row);
}
