// Brings stored rows to the current key and search, a batch at a time.
import { isDeepStrictEqual } from 'node:util';
import { ConfigError } from '../../errors';
import { warnOnce } from '../../support/warn';
import { type Column, type EncryptOptions, columnsOf } from './columns';
import { Rows, type Skipped } from './migrate-rows';
import { type Database, type KyselyInstance, StoredTable, listedTable } from './stored-table';

export interface Progress {
  readonly table: string;
  readonly read: number;
  readonly changed: number;
  /** The key of the last row that is done. */
  readonly last: unknown;
  /** The values that look like ciphertexts and that no key opens, if there are any. They are left as they are. */
  readonly skipped?: readonly Skipped[];
}

export interface Migrated extends Progress {
  /** False if no row of the table is plain any more, so that `plainRows: false` is safe. It is not enumerable. */
  readonly plainRows: boolean;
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

async function rowsOf(table: StoredTable, columns: readonly Column[], key: string): Promise<Rows> {
  const stored = await table.columns();
  const id = stored(key);
  const fields = columns.map((column) => {
    const own = stored(column.name);
    const companion = column.companion === undefined ? undefined : stored(column.companion);
    if (own === id) throw new ConfigError(`the key ${key} is encrypted`, { fix: 'name another with "key"' });
    Object.assign(column.room, { own: own.room, companion: companion?.room ?? Infinity });
    return { column, name: own.name, companion: companion?.name };
  });
  return new Rows(table, id.name, /int(?!erval)|serial/.test(id.type ?? ''), fields);
}

async function migrateTable(
  table: StoredTable,
  columns: readonly Column[],
  options: MigrateOptions,
): Promise<Migrated> {
  const { key = 'id', batchSize = 500, after, onBatch, signal } = options;
  const { db } = table;
  const rows = await rowsOf(table, columns, key);
  await rows.refuseNullKeys();
  let progress: Progress = { table: table.listed, read: 0, changed: 0, last: after };
  const skipped: Skipped[] = [];
  for (;;) {
    signal?.throwIfAborted();
    const batch = await rows.after(progress.last, batchSize);
    if (!batch.length) break;
    const last = rows.keyOf(batch.at(-1)!);
    if (last === null || isDeepStrictEqual(last, progress.last))
      throw new ConfigError(`the key ${key} is null, or does not read back exactly`, {
        fix: 'name a column of integers or text with "key"',
      });
    for (const row of batch) skipped.push(...rows.skippedIn(row));
    const stale = batch.filter((row) => rows.changesOf(row));
    // An update would overwrite a row that shares a stale row's key, and the next batch would skip one that shares the last.
    await rows.refuseSharedKeys(db, [...new Set([...stale, batch.at(-1)!])]);
    const store = (trx: Database): Promise<number> => rows.store(trx, stale);
    const changed = stale.length && (await (db.isTransaction ? store(db) : db.transaction().execute(store)));
    progress = {
      table: table.listed,
      read: progress.read + batch.length,
      changed: progress.changed + changed,
      last,
      ...(skipped.length > 0 && { skipped }),
    };
    await onBatch?.(progress);
  }
  if (skipped.length)
    warnOnce(
      'skippedRows',
      `winston-mask: values in ${table.listed} look like ciphertexts, and no key opens them; the result's "skipped" lists them`,
    );
  const plainRows = skipped.length > 0 || (await rows.hasPlain());
  return Object.defineProperty({ ...progress }, 'plainRows', { value: plainRows }) as Migrated;
}

/**
 * Encrypts the rows that are still plain, and moves the others to the current key. It is safe to run again.
 *
 * @example
 * import { Kysely } from 'kysely';
 * import { createKeyring } from 'winston-mask/crypto';
 * import { encryptColumns, migrateColumns } from 'winston-mask/kysely';
 * import { type Tables, dialect } from 'your-database';
 *
 * const encryption = { keyring: createKeyring({ env: 'DATA_KEYS' }), columns: { 'users.email': {} } };
 * const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(encryption)] });
 * for (const { table, changed } of await migrateColumns(db, encryption)) console.log(table, changed);
 * // => users 1
 */
export async function migrateColumns<Tables>(
  db: KyselyInstance<Tables>,
  options: MigrateOptions,
): Promise<Migrated[]> {
  const { table, key, batchSize, after, onBatch, signal, ...rest } = options;
  if (batchSize !== undefined && !(Number.isSafeInteger(batchSize) && batchSize > 0))
    throw new ConfigError('"batchSize" counts rows', { fix: 'give a whole number, from 1' });
  const all = columnsOf(rest);
  const tables = [...new Set(all.map(listedTable))].filter((name) => name === (table ?? name));
  if (table !== undefined && !tables.length && all.length)
    throw new ConfigError(`no column of ${table} is listed`, { fix: 'correct "table"' });
  if (after !== undefined && tables.length > 1)
    throw new ConfigError('"after" is a key of one table', { fix: 'name it with "table"' });
  const done: Migrated[] = [];
  for (const name of tables)
    done.push(
      await migrateTable(
        new StoredTable(db as Database, name),
        all.filter((column) => listedTable(column) === name),
        options,
      ),
    );
  const isSettled = table === undefined && done.every(({ plainRows }) => !plainRows);
  if (isSettled && rest.plainRows === undefined && all.some(({ search }) => search))
    warnOnce(
      'noPlainRows',
      'winston-mask: every row is encrypted, so plainRows: false is safe once nothing writes past the plugin',
    );
  return done;
}
