// When a table takes two values to be the same: its collations and its unique indexes.
import { type RawBuilder, type UnknownRow, sql } from 'kysely';
import { generatedIn, itemsOf, readsColumn } from './definitions';
import type { StoredTable } from './stored-table';

/** One key of a unique index. Columns that the index only `include`s, or names in its `where`, are not keys. */
interface UniqueKey {
  readonly index: string;
  readonly column: string | null;
  readonly expression: string | null;
  /** Its collation, if different texts can be equal under it. */
  readonly looseCollation: string | null;
}

interface Generated {
  readonly name: string;
  readonly expression: string;
}

interface Catalog {
  uniqueKeys(): Promise<UniqueKey[]>;
  generated(): Promise<Generated[]>;
  /** The column's type or collation, in words, if different texts can be equal under it. */
  looseness(column: string): Promise<string | undefined>;
}

export interface Equality {
  /** What makes different texts equal in the column, such as `the type citext`. */
  readonly looseness: string | undefined;
  /** The unique indexes that depend on its text, each with what it compares by, if that is not the exact text. */
  readonly indexes: readonly { readonly name: string; readonly looseness: string | undefined }[];
}

const rowsOf = async <Row>(table: StoredTable, query: RawBuilder<unknown>): Promise<Row[]> =>
  (await query.execute(table.db)).rows as Row[];

function postgres(table: StoredTable): Catalog {
  // Through JSON, because servers before version 12 have neither column.
  const isLoose = sql`to_jsonb(c) ->> 'collisdeterministic' = 'false'`;
  const isGenerated = sql`to_jsonb(a) ->> 'attgenerated' <> ''`;
  return {
    // indcollation has an entry for each key, and none for an included column.
    uniqueKeys: () =>
      rowsOf(
        table,
        sql`select indexrelid::regclass::text as "index", attname as "column", collname as "looseCollation",
            case when attname is null then pg_get_indexdef(indexrelid, k.place::int, true) end as expression
          from pg_index cross join unnest(indcollation::oid[]) with ordinality k(id, place)
          left join pg_attribute on attrelid = indrelid and attnum = indkey[k.place::int - 1]
          left join pg_collation c on c.oid = k.id and ${isLoose}
          where indrelid = ${table.regclass} and indisunique`,
      ),
    generated: () =>
      rowsOf(
        table,
        sql`select attname as name, pg_get_expr(adbin, adrelid, true) as expression
          from pg_attribute a join pg_attrdef on adrelid = attrelid and adnum = attnum
          where attrelid = ${table.regclass} and ${isGenerated}`,
      ),
    async looseness(column) {
      const [row] = await rowsOf<{ cause: string | null }>(
        table,
        sql`select case when 'citext' in (t.typname, base.typname) then 'the type citext'
            when ${isLoose} then 'the collation ' || collname end as cause
          from pg_attribute join pg_type t on t.oid = atttypid left join pg_type base on base.oid = t.typbasetype
          left join pg_collation c on c.oid = attcollation where attrelid = ${table.regclass} and attname = ${column}`,
      );
      return row?.cause ?? undefined;
    },
  };
}

function mysql(table: StoredTable): Catalog {
  return {
    async uniqueKeys() {
      // Only MySQL 8 has the column EXPRESSION, so the query cannot name it.
      const query = sql`select * from information_schema.statistics where ${table.inMySql} and non_unique = 0`;
      return (await rowsOf<Record<string, string | null>>(table, query)).map((row) => ({
        index: row.INDEX_NAME!,
        column: row.COLUMN_NAME ?? null,
        expression: row.EXPRESSION ?? null,
        looseCollation: null,
      }));
    },
    generated: () =>
      rowsOf(
        table,
        sql`select column_name as name, generation_expression as expression
          from information_schema.columns where ${table.inMySql} and generation_expression <> ''`,
      ),
    async looseness(column) {
      const [row] = await rowsOf<{ name: string | null }>(
        table,
        sql`select collation_name as name from information_schema.columns where ${table.inMySql} and column_name = ${column}`,
      );
      return /_ci$|_ai_/.test(row?.name ?? '') ? `the collation ${row?.name}` : undefined;
    },
  };
}

function sqlite(table: StoredTable): Catalog {
  const schema = table.schema ?? null;

  async function definitionOf(type: 'table' | 'index', name: string): Promise<string> {
    const databases = sql`select name from pragma_database_list order by name <> 'temp', seq`;
    for (const database of schema ? [{ name: schema }] : await rowsOf<{ name: string }>(table, databases)) {
      const [row] = await rowsOf<{ sql: string }>(
        table,
        sql`select sql from ${sql.id(database.name)}.sqlite_master where type = ${type} and name = ${name} collate nocase`,
      );
      if (row) return row.sql;
    }
    return '';
  }

  return {
    async uniqueKeys() {
      const keys = await rowsOf<Omit<UniqueKey, 'expression'> & { place: number }>(
        table,
        sql`select i.name as "index", c.name as "column", c.seqno as place, nullif(upper(c.coll), 'BINARY') as "looseCollation"
          from pragma_index_list(${table.name}, ${schema}) i, pragma_index_xinfo(i.name, ${schema}) c where i."unique" and c.key`,
      );
      const described: UniqueKey[] = [];
      for (const key of keys) {
        const items = key.column === null ? itemsOf(await definitionOf('index', key.index)) : [];
        described.push({ ...key, expression: items[key.place] ?? null });
      }
      return described;
    },
    generated: async () => generatedIn(await definitionOf('table', table.name)),
    async looseness(column) {
      // No pragma tells a column's collation, but a union compares by that of its first part.
      const distinct = await rowsOf<UnknownRow>(
        table,
        sql`select ${sql.id(column)} from ${sql.table(table.path)} where 0 union values ('a'), ('A'), ('a ')`,
      );
      return distinct.length < 3 ? 'a collation that ignores case or trailing spaces' : undefined;
    },
  };
}

const CATALOGS = { postgres, mysql, sqlite };

/** Gives a function that describes a column by its stored name. Of another dialect, nothing is known. */
export async function equalityIn(table: StoredTable): Promise<(column: string) => Promise<Equality>> {
  if (table.dialect === 'other') return async () => ({ looseness: undefined, indexes: [] });
  const catalog = CATALOGS[table.dialect](table);
  const [keys, generated] = [await catalog.uniqueKeys(), await catalog.generated()];
  return async (column) => {
    // The column, and those generated from it. The loop also visits the names that it adds.
    const sources = new Set([column]);
    for (const source of sources)
      for (const { name, expression } of generated) if (readsColumn(expression, source)) sources.add(name);
    const indexes = keys.flatMap(({ index: name, column: own, expression, looseCollation }) => {
      if (own === column)
        return { name, looseness: looseCollation ? `the collation ${looseCollation}` : undefined };
      if (own !== null) return sources.has(own) ? { name, looseness: `the generated column ${own}` } : [];
      const isRead = [...sources].some((source) => readsColumn(expression ?? '', source));
      return isRead ? { name, looseness: 'an expression' } : [];
    });
    return { looseness: await catalog.looseness(column), indexes };
  };
}
