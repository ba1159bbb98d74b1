// Rewrites the rows of one batch, so that nothing is lost if the database or the application interferes.
import { type SelectQueryBuilder, type UnknownRow, sql } from 'kysely';
import { headerOf, isEncrypted } from '../../crypto/envelope';
import { ConfigError } from '../../errors';
import { DecryptionError } from '../../strategies/keys';
import { type Column, EncryptedColumnError } from './columns';
import { decrypt } from './decryption';
import type { Database, StoredTable } from './stored-table';
import { indexOf } from './substrings';

/** A listed column, with the names that it and its companion have in the table. */
export interface Field {
  readonly column: Column;
  readonly name: string;
  readonly companion: string | undefined;
}

/** A value that looks like a ciphertext and that no key opens. It is left as it is. */
export interface Skipped {
  readonly key: unknown;
  readonly column: string;
}

type Query = SelectQueryBuilder<Record<string, UnknownRow>, string, UnknownRow>;

const EXACT_KEY = 'winston_mask_key';

export class Rows {
  constructor(
    private readonly table: StoredTable,
    private readonly id: string,
    private readonly hasIntegerKey: boolean,
    private readonly fields: readonly Field[],
  ) {}

  /** A driver rounds an integer above 2^53, so such a key is read and reported as text. */
  keyOf(row: UnknownRow): unknown {
    const key = row[this.id];
    return typeof key !== 'string' && !Number.isSafeInteger(Number(key)) && this.hasIntegerKey
      ? row[EXACT_KEY]
      : key;
  }

  /** MySQL would compare a text with an integer as two doubles. */
  private parameter(key: unknown): unknown {
    return this.hasIntegerKey && typeof key === 'string' && this.table.dialect !== 'postgres'
      ? BigInt(key)
      : key;
  }

  private selectKey(db: Database): Query {
    const text = sql.raw(this.table.dialect === 'mysql' ? 'char' : 'varchar(40)');
    return db
      .selectFrom(this.table.path)
      .select(this.id)
      .$if(this.hasIntegerKey, (query) =>
        query.select(sql`cast(${sql.id(this.id)} as ${text})`.as(EXACT_KEY)),
      ) as unknown as Query;
  }

  private select(db: Database): Query {
    const names = this.fields.flatMap(({ name, companion }) => (companion ? [name, companion] : [name]));
    return this.selectKey(db).select(names);
  }

  after(last: unknown, count: number): Promise<UnknownRow[]> {
    const query = this.select(this.table.db).orderBy(this.id).limit(count);
    return (last === undefined ? query : query.where(this.id, '>', this.parameter(last))).execute();
  }

  private withKeys(query: Query, rows: readonly UnknownRow[]): Query {
    return query.where(
      this.id,
      'in',
      rows.map((row) => this.parameter(this.keyOf(row))),
    );
  }

  private placeOf(row: UnknownRow): string {
    return `the row of ${this.table.listed} with ${this.id} ${String(this.keyOf(row))}`;
  }

  /** No comparison finds a null key, so its row would be passed over. */
  async refuseNullKeys(): Promise<void> {
    if (await this.selectKey(this.table.db).where(this.id, 'is', null).limit(1).executeTakeFirst())
      throw new ConfigError(`the key ${this.id} is null in a row of ${this.table.listed}`, {
        fix: 'name a unique column that is never null with "key"',
      });
  }

  /** Throws if another row has the key of one of these. The database compares, since 'a' and 'A' may be one key to it. */
  async refuseSharedKeys(db: Database, rows: readonly UnknownRow[]): Promise<void> {
    const shared = await this.withKeys(this.selectKey(db), rows)
      .groupBy(this.id)
      .having(sql<boolean>`count(*) > 1`)
      .limit(1)
      .executeTakeFirst();
    if (shared)
      throw new EncryptedColumnError(
        `${this.placeOf(shared)} is not the only one. Fix: name a unique column with "key"`,
      );
  }

  /** The plain text of a stored value. Nothing if that only looks like a ciphertext. */
  private textOf(row: UnknownRow, { column, name }: Field): string | null | undefined {
    try {
      return column.textOf(decrypt(row[name], [column]));
    } catch (error) {
      if (!(error instanceof DecryptionError)) throw error;
      // A whole ciphertext that its own key does not open means a wrong key, or damage. Going on could spread either.
      if (error.code !== 'tampered' || !isEncrypted(row[name])) return undefined;
      throw new DecryptionError(error.code, `${error.message}, in ${this.placeOf(row)}`);
    }
  }

  skippedIn(row: UnknownRow): Skipped[] {
    const fields = this.fields.filter((field) => this.textOf(row, field) === undefined);
    return fields.map(({ name }) => ({ key: this.keyOf(row), column: name }));
  }

  /** What to store instead, where the row's values are not as they would be written today. */
  changesOf(row: UnknownRow): UnknownRow | undefined {
    const changes = this.fields.flatMap((field): [string, unknown][] => {
      const { column, name, companion } = field;
      const text = this.textOf(row, field);
      if (text === undefined) return [];
      const isCurrent =
        text === null || (row[name] as string).startsWith(headerOf(column.kind, column.keys.current));
      const index = companion && column.fitting(indexOf(column, text), 'companion');
      const own: [string, unknown][] = isCurrent ? [] : [[name, column.fitting(column.encrypt(text), 'own')]];
      return companion && row[companion] !== index ? [...own, [companion, index]] : own;
    });
    return changes.length ? Object.fromEntries(changes) : undefined;
  }

  /**
   * Within a transaction, reads the rows again under a lock, stores them, and reads them back. A lock needs no old
   * value in the query, where the log would keep it and a collation would misjudge it. SQLite's transaction is its lock.
   */
  async store(trx: Database, stale: readonly UnknownRow[]): Promise<number> {
    const isLockable = this.table.dialect === 'postgres' || this.table.dialect === 'mysql';
    const again = this.withKeys(this.select(trx), stale);
    const written = new Map<string, UnknownRow>();
    for (const row of await (isLockable ? again.forUpdate() : again).execute()) {
      const changes = this.changesOf(row);
      if (!changes) continue;
      written.set(this.placeOf(row), changes);
      try {
        await trx
          .updateTable(this.table.path)
          .set(changes)
          .where(this.id, '=', this.parameter(this.keyOf(row)))
          .execute();
      } catch (cause) {
        throw new EncryptedColumnError(
          `${this.placeOf(row)} could not be stored: ${(cause as Error).message}. Fix: if another row has the same value, merge the two and run it again`,
          { cause },
        );
      }
    }
    // A row with the same key may have been added since the batch was checked. Not every driver counts updated rows.
    await this.refuseSharedKeys(trx, stale);
    for (const row of await again.execute()) {
      const changes = Object.entries(written.get(this.placeOf(row)) ?? {});
      const [name] =
        changes.find(([one, value]) => ((row[one] as string | null)?.trimEnd() ?? null) !== value) ?? [];
      if (name === undefined && !this.changesOf(row)) continue;
      throw new EncryptedColumnError(
        `${this.placeOf(row)} does not read back as it was written, so its batch is undone. Fix: make ${name ?? 'the column'} a text column that no trigger changes`,
      );
    }
    return written.size;
  }

  async hasPlain(): Promise<boolean> {
    const query = this.table.db.selectFrom(this.table.path).select(this.id).limit(1);
    const plain = query.where((eb) => eb.or(this.fields.map(({ name }) => eb(name, 'not like', 'wm_1_%'))));
    return (await plain.execute()).length > 0;
  }
}
