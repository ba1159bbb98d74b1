import type { KyselyPlugin, RootOperationNode, UnknownRow } from 'kysely';
import { hasHeader, open } from '../../crypto/envelope';
import { isPlain } from '../../data/copies';
import { DecryptionError } from '../../strategies/keys';
import { type Column, type EncryptOptions, columnsOf } from './columns';
import { folded, isQuery } from './nodes';
import { rewriteQuery } from './queries';
import { type Output, Scope } from './scope';
import { type Decryption, decryptions } from './shared';

/** A text that is no ciphertext is a row from before the encryption. */
export function decrypt(value: unknown, columns: Iterable<Column>): unknown {
  if (!hasHeader(value)) return value;
  let failure: DecryptionError | undefined;
  for (const column of columns) {
    try {
      return open(column.keys, value, column.id);
    } catch (error) {
      const { code, message } = error as DecryptionError;
      failure ??= new DecryptionError(code, `${column.table}.${column.name}: ${message}`);
    }
  }
  throw failure;
}

/** Queries built from one builder share an id, so what each selects is added up. */
class Plan implements Decryption {
  private readonly byName = new Map<string, Set<Column>>();
  private readonly nested = new Set<string>();
  private readonly companions = new Set<string>();

  add(outputs: readonly Output[]): void {
    for (const { name, columns, isNested, isStarred } of outputs) {
      if (name === undefined || !columns.length) continue;
      this.byName.set(name, new Set([...columns, ...(this.byName.get(name) ?? [])]));
      if (isNested) this.nested.add(name);
      for (const { companion } of isStarred || isNested ? columns : [])
        if (companion) this.companions.add(folded(companion));
    }
  }

  decrypt(rows: readonly UnknownRow[]): UnknownRow[] {
    if (!this.byName.size || !rows.length) return rows as UnknownRow[];
    const fields = Object.keys(rows[0])
      .map((key) => ({ key, name: folded(key) }))
      .filter(({ name }) => !this.companions.has(name));
    return rows.map((row) =>
      Object.fromEntries(
        fields.map(({ key, name }) => {
          const columns = this.byName.get(name);
          return [
            key,
            !columns
              ? row[key]
              : this.nested.has(name)
                ? this.inJson(row[key], columns)
                : decrypt(row[key], columns),
          ];
        }),
      ),
    );
  }

  private inJson(value: unknown, columns: Set<Column>): unknown {
    if (Array.isArray(value)) return value.map((item) => this.inJson(item, columns));
    if (!isPlain(value)) return decrypt(value, columns);
    const entries = Object.entries(value).filter(([key]) => !this.companions.has(folded(key)));
    return Object.fromEntries(entries.map(([key, inner]) => [key, this.inJson(inner, columns)]));
  }
}

/** A plugin that encrypts the listed columns on their way into the database, and decrypts them on their way out. */
export function encryptColumns(options: EncryptOptions): KyselyPlugin {
  const columns = columnsOf(options);
  const plugin: KyselyPlugin = {
    transformQuery({ node, queryId }) {
      if (!columns.length || !isQuery(node)) return node;
      const rewritten = rewriteQuery(node, new Scope(columns));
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
  return plugin;
}
