// The start-up check: a misspelt name would store plain text, and a short column would cut ciphertexts.
import { ConfigError } from '../../errors';
import { warnOnce } from '../../support/warn';
import { type Column, type EncryptOptions, columnsOf, columnsOfPlugins } from './columns';
import { type Equality, equalityIn } from './equality';
import {
  type Database,
  type KyselyInstance,
  type StoredColumn,
  StoredTable,
  listedTable,
} from './stored-table';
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

function checkEquality(place: string, { search }: Column, { looseness, indexes }: Equality): void {
  const loose = indexes.find((index) => index.looseness);
  if (search !== 'equals' && indexes.length) {
    throw new ConfigError(`${place} has a unique index, which random ciphertexts never meet`, {
      fix: loose
        ? `give it search: 'equals' and store its values in one form, such as lower case, or drop the index ${loose.name}`
        : "give it search: 'equals'",
    });
  }
  // These only warn: an application that keeps its values in one form is right, and the schema cannot show that.
  if (search && looseness) {
    warnOnce(
      'exactComparison',
      `winston-mask: ${place} has ${looseness}, but encrypted values are compared exactly, so a search misses a value in another case, and a unique index lets it in. Store and search values in one form, such as lower case. A text column with a binary collation ends this warning`,
    );
  } else if (loose) {
    warnOnce(
      'exactComparison',
      `winston-mask: the unique index ${loose.name} compares ${place} by ${loose.looseness}, but sees only ciphertexts, so it lets in a duplicate in another case. Store values in one form, such as lower case. A unique index on the column itself, in its place, ends this warning`,
    );
  }
}

async function checkTable(
  table: StoredTable,
  columns: readonly Column[],
  inUse: readonly Column[],
): Promise<void> {
  const [stored, equalityOf] = [await table.columns(), await equalityIn(table)];
  for (const column of columns) {
    const own = stored(column.name);
    const companion = column.companion === undefined ? undefined : stored(column.companion);
    checkFit(table, own, column.encrypt(SHORT_VALUE)!);
    if (companion) checkFit(table, companion, indexOf(column, SHORT_VALUE)!);
    checkEquality(`${table.listed}.${own.name}`, column, await equalityOf(own.name));
    for (const { room } of inUse.filter(({ id, schema }) => id === column.id && schema === column.schema)) {
      // The plugin serves every schema, so the shortest column decides.
      room.own = Math.min(room.own, own.room);
      room.companion = Math.min(room.companion, companion?.room ?? Infinity);
    }
  }
}

/**
 * Throws a `ConfigError` unless each listed column exists and can hold a ciphertext. From then on, the
 * database's `encryptColumns` plugin refuses a value that its column would cut short. It warns where a column
 * or its unique index ignores case, which a comparison of ciphertexts cannot do.
 *
 * @example
 * import { Kysely } from 'kysely';
 * import { createKeyring } from 'winston-mask/crypto';
 * import { checkColumns, encryptColumns } from 'winston-mask/kysely';
 * import { type Tables, dialect } from 'your-database';
 *
 * const encryption = { keyring: createKeyring({ env: 'DATA_KEYS' }), columns: { 'users.email': {} } };
 * const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(encryption)] });
 * await checkColumns(db, encryption);
 */
export async function checkColumns<Tables>(
  db: KyselyInstance<Tables>,
  options: EncryptOptions,
): Promise<void> {
  const all = columnsOf(options);
  const inUse = (db as Database)
    .getExecutor()
    .plugins.flatMap((plugin) => columnsOfPlugins.get(plugin) ?? []);
  for (const name of new Set(all.map(listedTable))) {
    const columns = all.filter((column) => listedTable(column) === name);
    await checkTable(new StoredTable(db as Database, name), columns, inUse);
  }
}
