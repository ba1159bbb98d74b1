import type { KyselyPlugin, QueryId, RootOperationNode } from 'kysely';
import type { PolicySource } from '../../config/resolve';
import { tokenKeysOf } from '../../config/token-keys';
import { refuseUnknownKeys } from '../../errors';
import { createEngines, currentLayers } from '../../masker/engine';
import { Aliases, unfollowedIn } from './aliases';
import { BuilderQueries, withoutNumbers } from './builder-queries';
import { MaskedColumnError } from './columns';
import { MaskedWrites } from './masked-writes';
import { isHidden, masksAlike, rowMasker } from './row-masker';
import { decryptions } from './shared';

export interface MaskResultsOptions {
  /** Columns that the policy does not mask, and in which a token is still turned back into its value. */
  readonly tokenColumns?: readonly string[];
}

interface Seen {
  readonly builder: BuilderQueries;
  /** The `encryptColumns` plugins that come before this one, and so decrypt the result before it is masked. */
  readonly earlier: ReadonlySet<object>;
}

/** Gives each plugin its own `winstonmask` column, since one query may have two plugins. */
let pluginCount = 0;

/**
 * A plugin that masks results by column name. For one query, pass it to that query's `withPlugin()`.
 *
 * @example
 * import { maskResults } from 'winston-mask/kysely';
 * import { db } from 'your-database';
 *
 * const masking = maskResults({ extends: ['defaults'], fields: [{ name: 'phone', mask: 'phone' }] });
 * console.log(await db.selectFrom('users').select('phone').withPlugin(masking).execute());
 * // => [ { phone: '138****5678' } ]
 */
export function maskResults(policy?: PolicySource, options: MaskResultsOptions = {}): KyselyPlugin {
  refuseUnknownKeys(options, ['tokenColumns']);
  const { base: engine } = createEngines(policy);
  const writes = new MaskedWrites(engine, tokenKeysOf(currentLayers(policy)), options.tokenColumns ?? []);
  const queries = new WeakMap<QueryId, Seen>();
  const numberColumn = `winstonmask${pluginCount++}`;
  return {
    transformQuery({ node: given, queryId }) {
      const node = withoutNumbers(given, numberColumn);
      const seen = queries.get(queryId) ?? {
        builder: new BuilderQueries(numberColumn, (own, all) => masksAlike(engine, own, all)),
        earlier: new Set(decryptions.get(queryId)?.keys()),
      };
      queries.set(queryId, seen);
      const aliases = new Aliases();
      if (!aliases.add(node) && engine.policy.enabled)
        throw new MaskedColumnError(
          'Columns cannot be masked once they are renamed behind a *. Fix: select them by name',
        );
      const unfollowed = engine.policy.enabled && unfollowedIn(node).find((one) => isHidden(engine, one));
      if (unfollowed)
        throw new MaskedColumnError(
          'The query takes a masked member out of JSON, and its column in the result is not known. Fix: select the member with select() and as(), or with "as" in the outermost select list',
        );
      const rewritten = writes.rewrite(node);
      return (engine.policy.enabled ? seen.builder.add(rewritten, aliases) : rewritten) as RootOperationNode;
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
      const own = seen?.builder.identify(rows) ?? { aliases: new Aliases(), rows };
      return { ...result, rows: own.rows.map(rowMasker(engine, own.aliases)) };
    },
  };
}
