// Brings stored rows to the current key and search, a batch at a time.
import type { Kysely, UnknownRow } from 'kysely';
import { headerOf } from '../../crypto/envelope';
import { ConfigError } from '../../errors';
import { type Column, type EncryptOptions, columnsOf } from './columns';
import { decrypt } from './encrypt-columns';
import { folded } from './nodes';
import { indexOf } from './substrings';

export interface Progress {
  readonly table: string;
  readonly read: number;
  readonly changed: number;
  /** The key of the last row that is done. */
  readonly last: unknown;
}

export interface MigrateOptions extends EncryptOptions {
  /** Only this table; by default every table with a listed column. */
  readonly table?: string;
  /** A unique, sortable column that is never null and not encrypted; `id` by default. */
  readonly key?: string;
  readonly batchSize?: number;
  /** Goes on after the row with this key, such as an earlier run's `last`. Needs `table`. */
  readonly after?: unknown;
  /** Called after each batch is committed. */
  readonly onBatch?: (progress: Progress) => unknown;
  /** Stops the run between two batches. */
  readonly signal?: AbortSignal;
}

type Database = Kysely<Record<string, UnknownRow>>;

const tableOf = ({ schema, table }: Column): string => (schema ? `${schema}.${table}` : table);

/** What to store instead, if the row's value is not as it would be written today. */
function changesOf(
  column: Column,
  row: UnknownRow,
  name: string,
  companion: string | undefined,
): UnknownRow | undefined {
  const stored = row[name];
  const text = column.textOf(decrypt(stored, [column]));
  const isCurrent =
    text === null || (stored as string).startsWith(headerOf(column.kind, column.keys.current));
  const index = companion && indexOf(column, text);
  if (isCurrent && (!companion || row[companion] === index)) return undefined;
  return { [name]: isCurrent ? stored : column.encrypt(text), ...(companion && { [companion]: index }) };
}

async function migrateTable(
  db: Database,
  table: string,
  columns: readonly Column[],
  options: MigrateOptions,
): Promise<Progress> {
  const { key = 'id', batchSize = 500, after, onBatch, signal } = options;
  let progress: Progress = { table, read: 0, changed: 0, last: after };
  const sample = await db.selectFrom(table).selectAll().limit(1).executeTakeFirst();
  if (!sample) return progress;
  const stored = (name: string): string => {
    const found = Object.keys(sample).find((one) => folded(one) === folded(name));
    if (found) return found;
    throw new ConfigError(`the table ${table} has no column ${name}`, { fix: 'add it, or correct the name' });
  };
  const id = stored(key);
  const fields = columns.map(
    (column) => [column, stored(column.name), column.companion && stored(column.companion)] as const,
  );
  if (fields.some(([, name]) => name === id))
    throw new ConfigError(`the key ${key} is encrypted`, { fix: 'name another with "key"' });

  async function store(trx: Database, rows: readonly UnknownRow[]): Promise<number> {
    const changed = new Set<UnknownRow>();
    for (const row of rows) {
      for (const [column, name, companion] of fields) {
        const changes = changesOf(column, row, name, companion);
        if (!changes) continue;
        // What the application has written meanwhile is newer, and stays.
        const update = trx
          .updateTable(table)
          .set(changes)
          .where(id, '=', row[id])
          .where(name, row[name] === null ? 'is' : '=', row[name]);
        if ((await update.executeTakeFirst()).numUpdatedRows) changed.add(row);
      }
    }
    return changed.size;
  }

  const names = [id, ...fields.flatMap(([, name, companion]) => (companion ? [name, companion] : [name]))];
  const batch = db.selectFrom(table).select(names).orderBy(id).limit(batchSize);
  for (;;) {
    signal?.throwIfAborted();
    const rows: UnknownRow[] = await (
      progress.last === undefined ? batch : batch.where(id, '>', progress.last)
    ).execute();
    if (!rows.length) return progress;
    const changed = await (db.isTransaction
      ? store(db, rows)
      : db.transaction().execute((trx) => store(trx, rows)));
    progress = {
      table,
      read: progress.read + rows.length,
      changed: progress.changed + changed,
      last: rows.at(-1)![id],
    };
    await onBatch?.(progress);
  }
}

/** Encrypts the rows that are still plain, and moves the others to the current key. It is safe to run again. */
export async function migrateColumns<Tables>(
  db: Kysely<Tables>,
  options: MigrateOptions,
): Promise<Progress[]> {
  const { table, key, batchSize, after, onBatch, signal, ...rest } = options;
  if (batchSize !== undefined && !(Number.isSafeInteger(batchSize) && batchSize > 0))
    throw new ConfigError('"batchSize" counts rows', { fix: 'give a whole number, from 1' });
  const all = columnsOf(rest);
  const tables = [...new Set(all.map(tableOf))].filter((name) => name === (table ?? name));
  if (table !== undefined && !tables.length && all.length)
    throw new ConfigError(`no column of ${table} is listed`, { fix: 'correct "table"' });
  if (after !== undefined && tables.length > 1)
    throw new ConfigError('"after" is a key of one table', { fix: 'name it with "table"' });
  const done: Progress[] = [];
  for (const name of tables)
    done.push(
      await migrateTable(
        db.withoutPlugins() as Database,
        name,
        all.filter((column) => tableOf(column) === name),
        options,
      ),
    );
  return done;
}
