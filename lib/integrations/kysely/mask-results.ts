import type { KyselyPlugin, QueryId, RootOperationNode, UnknownRow } from 'kysely';
import type { PolicySource } from '../../config/resolve';
import { tokenKeysOf } from '../../config/token-keys';
import { isPlain } from '../../data/copies';
import { refuseUnknownKeys } from '../../errors';
import { type Engine, createEngines, currentLayers } from '../../masker/engine';
import { Aliases } from './aliases';
import { MaskedColumnError } from './columns';
import { mapJsonText } from './json-values';
import { MaskedWrites } from './masked-writes';
import { decryptions } from './shared';

export interface MaskResultsOptions {
  /** Columns that the policy does not mask, and in which a token is still turned back into its value. */
  readonly tokenColumns?: readonly string[];
}

interface Seen {
  readonly aliases: Aliases;
  /** The plugins that had seen the query before, and so will have seen its result. */
  readonly earlier: ReadonlySet<object>;
}

/** Masks rows by the names of their columns, and of those that these were made from. */
function rowMasker(engine: Engine, aliases: Aliases): (row: UnknownRow) => UnknownRow {
  const { leaves, paths } = engine.policy;
  const plans = new Map<string, { readonly source: string | undefined; readonly isJson: boolean }>();
  const hasRule = (name: string): boolean => !!paths?.step(name)?.rule || leaves.verdict(name).isNamed;
  function planOf(key: string): NonNullable<ReturnType<typeof plans.get>> {
    if (!plans.has(key)) {
      const names = [...aliases.namesFor(key)];
      const source = names.find(hasRule) ?? names.find((name) => name !== key && leaves.verdict(name).field);
      plans.set(key, { source: source === key ? undefined : source, isJson: aliases.isJson(key) });
    }
    return plans.get(key)!;
  }
  const masked = (data: UnknownRow): UnknownRow =>
    engine.value({ ...data }, engine.startResponse(), { audience: 'responses' }) as UnknownRow;

  /** `shown` is `given` as its own keys have masked it. This adds what only the query can tell. */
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
      return name === undefined ? value : byQuery(name, value, value);
    });
    return inText ?? shown;
  }
  function inObject(given: UnknownRow, shown: UnknownRow): UnknownRow {
    const entries = Object.keys(shown).map((key) => [key, byQuery(key, given[key], shown[key])] as const);
    return Object.fromEntries(
      entries.filter(([key, value]) => value !== undefined || given[key] === undefined),
    );
  }
  return (row) => inObject(row, masked(row));
}

/** A plugin that masks results by column name. For one query, pass it to that query's `withPlugin()`. */
export function maskResults(policy?: PolicySource, options: MaskResultsOptions = {}): KyselyPlugin {
  refuseUnknownKeys(options, ['tokenColumns']);
  const { base: engine } = createEngines(policy);
  const writes = new MaskedWrites(engine, tokenKeysOf(currentLayers(policy)), options.tokenColumns ?? []);
  const queries = new WeakMap<QueryId, Seen>();
  return {
    transformQuery({ node, queryId }) {
      const seen = queries.get(queryId) ?? {
        aliases: new Aliases(),
        earlier: new Set(decryptions.get(queryId)?.keys()),
      };
      queries.set(queryId, seen);
      if (!seen.aliases.add(node) && engine.policy.enabled)
        throw new MaskedColumnError(
          'Columns cannot be masked once they are renamed behind a *. Fix: select them by name',
        );
      return writes.rewrite(node) as RootOperationNode;
    },
    async transformResult({ result, queryId }) {
      if (!engine.policy.enabled) return result;
      const seen = queries.get(queryId);
      let { rows } = result;
      for (const [plugin, decryption] of decryptions.get(queryId) ?? []) {
        if (!seen || seen.earlier.has(plugin)) continue;
        rows = decryption.decrypt(rows);
        decryption.isDoneByMask = true;
      }
      return { ...result, rows: rows.map(rowMasker(engine, seen?.aliases ?? new Aliases())) };
    },
  };
}
