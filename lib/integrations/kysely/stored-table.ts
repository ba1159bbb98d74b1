// A table as it is stored, read without any plugin.
import { type Kysely, type RawBuilder, type UnknownRow, sql } from 'kysely';
import { ConfigError } from '../../errors';
import type { Column } from './columns';
import { type Node, is, nameKey } from './nodes';

export type Database = Kysely<Record<string, UnknownRow>>;
/**
 * A `Kysely` or a `Transaction`. Kysely 0.28 declares its classes once for CommonJS and once for ES modules, and their
 * private members make the two incompatible. So this names only public members.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- callers may write checkColumns<Tables>(db)
export interface KyselyInstance<_Tables = unknown> {
  readonly isTransaction: boolean;
  withoutPlugins(): unknown;
}
export type Dialect = 'postgres' | 'mysql' | 'sqlite' | 'other';

export interface StoredColumn {
  readonly name: string;
  /** Undefined if the database does not report the type. */
  readonly type?: string;
  /** How many characters the column holds. */
  readonly room: number;
}

export const listedTable = ({ schema, table }: Column): string => (schema ? `${schema}.${table}` : table);

/** Recognizes the dialect by the SQL that it writes, since its class may be a third party's. */
function dialectOf(db: Database): Dialect {
  const sample = sql`${sql.id('a')} ${1}`.compile(db).sql;
  return ({ '"a" $1': 'postgres', '`a` ?': 'mysql', '"a" ?': 'sqlite' } as const)[sample] ?? 'other';
}

export class StoredTable {
  readonly db: Database;
  readonly dialect: Dialect;
  readonly schema: string | undefined;
  readonly name: string;

  /** `withSchema()` and a CamelCasePlugin change a table's name, so the stored name is read from a query that they have seen. */
  constructor(
    given: Database,
    readonly listed: string,
  ) {
    this.db = given.withoutPlugins();
    this.dialect = dialectOf(this.db);
    const from: Node | undefined = given.selectFrom(listed).selectAll().toOperationNode().from?.froms[0];
    if (!is(from, 'TableNode'))
      throw new ConfigError(`a plugin turns the table ${listed} into a query`, {
        fix: 'pass a database without that plugin',
      });
    [this.schema, this.name] = [from.table.schema?.name, from.table.identifier.name];
  }

  /** The name to give to Kysely's builders, such as `public.users`. */
  get path(): string {
    return this.schema ? `${this.schema}.${this.name}` : this.name;
  }

  private async rows<Row>(
    queries: Partial<Record<Dialect, RawBuilder<unknown>>>,
  ): Promise<Row[] | undefined> {
    return (await queries[this.dialect]?.execute(this.db))?.rows as Row[] | undefined;
  }

  /** The table, for a query of PostgreSQL's catalog. */
  get regclass(): RawBuilder<unknown> {
    return sql`to_regclass(${sql.id(...this.path.split('.')).compile(this.db).sql}::text)`;
  }

  /** The condition that finds the table in MySQL's information_schema. */
  get inMySql(): RawBuilder<unknown> {
    return sql`table_schema = coalesce(${this.schema ?? null}, database()) and table_name = ${this.name}`;
  }

  /** Gives a function that finds a column by its listed name, or throws. */
  async columns(): Promise<(name: string) => StoredColumn> {
    const described = await this.rows<{ name: string; type: string; room: unknown }>({
      postgres: sql`select attname as name, t.typname as type, nullif(greatest(atttypmod, t.typtypmod), -1) - 4 as room
        from pg_attribute join pg_type t on t.oid = atttypid where attrelid = ${this.regclass} and attnum > 0 and not attisdropped`,
      mysql: sql`select column_name as name, data_type as type, character_maximum_length as room
        from information_schema.columns where ${this.inMySql}`,
      sqlite: sql`select name, type, null as room from pragma_table_info(${this.name}, ${this.schema ?? null})`,
    });
    const all: StoredColumn[] =
      described?.map(({ name, type, room }) => ({
        name,
        type: type.toLowerCase(),
        room: Number(room ?? Infinity),
      })) ??
      (await this.db.introspection.getTables())
        .filter(({ name, schema }) => name === this.name && schema === (this.schema ?? schema))
        .flatMap(({ columns }) => columns.map(({ name }) => ({ name, room: Infinity })));
    if (!all.length)
      throw new ConfigError(`there is no table ${this.path}`, { fix: 'create it, or correct the name' });
    return (name) => {
      const found =
        all.find((one) => one.name === name) ?? all.find((one) => nameKey(one.name) === nameKey(name));
      if (found) return found;
      throw new ConfigError(`the table ${this.listed} has no column ${name}`, {
        fix: 'add it, or correct the name',
      });
    };
  }
}
