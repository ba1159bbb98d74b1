// Empty databases of each kind. MariaDB is among them if MARIADB_SOCKET names the socket of a throwaway server.
import { PGlite } from '@electric-sql/pglite';
import { citext } from '@electric-sql/pglite/contrib/citext';
import * as current from 'kysely';
import { createPool } from 'mysql2';
import { Database } from 'node-sqlite3-wasm';
import { dialectOf } from '../../examples/pglite-dialect';

let postgres;

const KINDS = {
  async PostgreSQL() {
    postgres ??= new PGlite({ extensions: { citext } });
    await postgres.exec('drop schema if exists public, tenant cascade; create schema public');
    return {
      dialect: dialectOf(postgres),
      raw: async (text) => (await postgres.query(text)).rows,
      close() {},
    };
  },
  async SQLite(kysely) {
    const db = new Database();
    const prepare = (text) => ({
      reader: /^select|^with.*\) select |returning/is.test(text),
      all: (parameters) => db.all(text, parameters),
      run: (parameters) => db.run(text, parameters),
    });
    const dialect = new kysely.SqliteDialect({ database: { prepare, close() {} } });
    return { dialect, raw: async (text) => db.all(text), close: () => db.close() };
  },
  async MariaDB(kysely) {
    const server = { socketPath: process.env.MARIADB_SOCKET, user: 'root' };
    const database = `test_${process.pid}`;
    const admin = createPool(server).promise();
    await admin.query(`create or replace database ${database}`);
    await admin.end();
    const pool = createPool({ ...server, database });
    // The mode in which the server cuts values short.
    pool.on('connection', (connection) => connection.query("set sql_mode = ''"));
    const raw = async (text) => (await pool.promise().query(text))[0];
    return { dialect: new kysely.MysqlDialect({ pool }), raw, close: () => pool.promise().end() };
  },
};

export const DATABASES = Object.keys(KINDS).filter(
  (kind) => kind !== 'MariaDB' || process.env.MARIADB_SOCKET,
);

/** Gives each test of a suite an empty database, as the members of the returned object. */
export function useDatabase(kind, kysely = current) {
  const at = { sent: [], afterQuery: undefined };
  beforeEach(async () => {
    Object.assign(at, await KINDS[kind](kysely), { sent: [], afterQuery: undefined });
    const log = ({ query }) => at.sent.push(query) && at.afterQuery?.(query);
    at.connect = (...plugins) => new kysely.Kysely({ dialect: at.dialect, plugins, log });
    at.run = async (...statements) => {
      for (const statement of statements) await at.raw(statement);
    };
  });
  afterEach(() => at.close());
  return at;
}

export async function closeDatabases() {
  await postgres?.close();
  postgres = undefined;
}
