// The start-up check: a misspelt name would store plain text, and a short column would cut ciphertexts.
import type { Kysely } from 'kysely';
import { ConfigError } from '../../errors';
import { type Column, type EncryptOptions, columnsOf, columnsOfPlugins } from './columns';
import { type Database, type StoredColumn, StoredTable, listedTable } from './stored-table';
import { indexOf } from './substrings';

/** A column has to hold at least the ciphertext of this. */
const SHORT_VALUE = 'x'.repeat(16);
const NOT_TEXT =
  /int|serial|float|double|real|numeric|decimal|money|bool|bit|date|time|year|uuid|json|enum|set|inet|bytea|blob|binary|^_/;

function checkFit(table: StoredTable, { name, type = '', room }: StoredColumn, sample: string): void {
  const needs = `a value of ${SHORT_VALUE.length} bytes takes ${sample.length}`;
  // SQLite stores text in a column of any type.
  const fault =
    table.dialect !== 'sqlite' && NOT_TEXT.test(type)
      ? `is of type ${type}`
      : room < sample.length && `holds ${room} characters, and ${needs}`;
  if (fault) throw new ConfigError(`${table.listed}.${name} ${fault}`, { fix: 'make the column text' });
}

async function checkTable(
  table: StoredTable,
  columns: readonly Column[],
  inUse: readonly Column[],
): Promise<void> {
  const [stored, unique] = [await table.columns(), await table.uniqueColumns()];
  for (const column of columns) {
    const own = stored(column.name);
    const companion = column.companion === undefined ? undefined : stored(column.companion);
    checkFit(table, own, column.encrypt(SHORT_VALUE)!);
    if (companion) checkFit(table, companion, indexOf(column, SHORT_VALUE)!);
    if (column.search !== 'equals' && unique.includes(own.name)) {
      throw new ConfigError(
        `${table.listed}.${own.name} has a unique index, which random ciphertexts never meet`,
        {
          fix: "give it search: 'equals'",
        },
      );
    }
    for (const { room } of inUse.filter(({ id, schema }) => id === column.id && schema === column.schema)) {
      // The plugin serves every schema, so the shortest column decides.
      room.own = Math.min(room.own, own.room);
      room.companion = Math.min(room.companion, companion?.room ?? Infinity);
    }
  }
}

/**
 * Throws a `ConfigError` unless each listed column exists and can hold a ciphertext. From then on, the database's
 * `encryptColumns` plugin refuses a value that its column would cut short.
 */
export async function checkColumns<Tables>(db: Kysely<Tables>, options: EncryptOptions): Promise<void> {
  const all = columnsOf(options);
  const inUse = db.getExecutor().plugins.flatMap((plugin) => columnsOfPlugins.get(plugin) ?? []);
  for (const name of new Set(all.map(listedTable))) {
    const columns = all.filter((column) => listedTable(column) === name);
    await checkTable(new StoredTable(db as Database, name), columns, inUse);
  }
}
