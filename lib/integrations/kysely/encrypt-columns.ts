import type { KyselyPlugin, RootOperationNode } from 'kysely';
import { type EncryptOptions, columnsOf, columnsOfPlugins } from './columns';
import { Plan } from './decryption';
import { isQuery, withoutWrappers } from './nodes';
import { rewriteQuery } from './queries';
import { Scope } from './scope';
import { type Decryption, decryptions } from './shared';

/**
 * A plugin that encrypts the listed columns on their way into the database, and decrypts them on their way
 * out.
 *
 * @example
 * import { Kysely } from 'kysely';
 * import { createKeyring } from 'winston-mask/crypto';
 * import { encryptColumns } from 'winston-mask/kysely';
 * import { type Tables, dialect } from 'your-database';
 *
 * const encryption = { keyring: createKeyring({ env: 'DATA_KEYS' }), columns: { 'users.email': {} } };
 * const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(encryption)] });
 * await db.insertInto('users').values({ email: 'ann@example.com' }).execute(); // Stores a ciphertext.
 */
export function encryptColumns(options: EncryptOptions): KyselyPlugin {
  const columns = columnsOf(options);
  const plugin: KyselyPlugin = {
    transformQuery({ node, queryId }) {
      if (!columns.length || !isQuery(node)) return node;
      const rewritten = rewriteQuery(withoutWrappers(node), new Scope(columns));
      const plans = decryptions.get(queryId) ?? new Map<object, Decryption>();
      const plan = (plans.get(plugin) as Plan | undefined) ?? new Plan();
      plan.add(rewritten.outputs);
      decryptions.set(queryId, plans.set(plugin, plan));
      return rewritten.node as RootOperationNode;
    },
    async transformResult({ result, queryId }) {
      const plan = decryptions.get(queryId)?.get(plugin);
      return plan && !plan.isDoneByMask ? { ...result, rows: plan.decrypt(result.rows) } : result;
    },
  };
  columnsOfPlugins.set(plugin, columns);
  return plugin;
}
