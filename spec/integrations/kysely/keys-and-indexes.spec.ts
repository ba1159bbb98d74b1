// What migrateColumns and checkColumns make of a table's keys, collations and unique indexes.
import { expect } from 'chai';
import { Kysely } from 'kysely';
import { ConfigError } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { EncryptedColumnError, checkColumns, encryptColumns, migrateColumns } from 'winston-mask/kysely';
import { DATABASES, closeDatabases, useDatabase } from '../../support/databases';
import { warningsOf } from '../../support/process';
import { failureOf, keyOf } from '../../support/samples';

const keyring = createKeyring({ keys: { k1: keyOf(1) } });
const listing = (table, column = {}) => ({
  keyring,
  columns: { [`${table}.email`]: column },
  plainRows: true,
});
const USERS = listing('users');
const CASELESS = { PostgreSQL: 'citext', SQLite: 'text collate nocase', MariaDB: 'varchar(200)' };
const EXACT = { PostgreSQL: 'text', SQLite: 'text', MariaDB: 'varchar(200) collate utf8mb4_bin' };
const POSTGRES_SETUP = [
  'create extension citext',
  'create domain address as citext',
  "create collation caseless (provider = icu, locale = '@colStrength=secondary', deterministic = false)",
];

// A warning is given once for each column, so each schema has a table name of its own.
let tables = 0;

describe('keys and indexes', () => {
  after(closeDatabases);

  for (const kind of DATABASES) {
    describe(`on ${kind}`, () => {
      const at = useDatabase(kind);
      beforeEach(() => kind === 'PostgreSQL' && at.run(...POSTGRES_SETUP));

      describe('migrateColumns', () => {
        const stored = () => at.raw('select * from users order by tenant, id');
        const write = (...rows) =>
          at.connect(encryptColumns(USERS)).insertInto('users').values(rows).execute();
        async function expectRefusal(type, words, more = {}, db = at.connect()) {
          const before = await stored();
          const error = await failureOf(migrateColumns(db, { ...USERS, ...more }));
          expect(error).to.be.instanceOf(type);
          expect(error.message).to.include(words);
          expect(await stored()).to.deep.equal(before);
        }

        for (const email of ['new@example.com', null]) {
          it(`keeps the value ${email} of another tenant with the same id`, async () => {
            await at.run(
              'create table users (tenant int, id int, email text, primary key (tenant, id))',
              "insert into users values (1, 1, 'old@example.com')",
            );
            await write({ tenant: 2, id: 1, email });
            for (const batchSize of [1, 500])
              await expectRefusal(EncryptedColumnError, 'id 1 is not the only one', { batchSize });
            await at
              .connect()
              .transaction()
              .execute(async (trx) => void (await failureOf(migrateColumns(trx, USERS))));
            expect((await stored())[0].email).to.equal('old@example.com');
            expect((await migrateColumns(at.connect(), { ...USERS, key: 'tenant' }))[0].changed).to.equal(1);
          });
        }

        it('does not page past a row that shares the last key of a batch', async () => {
          await at.run('create table users (tenant int, id int, email text, primary key (id, tenant))');
          await write({ tenant: 1, id: 1, email: 'new@example.com' });
          await at.run("insert into users values (2, 1, 'old@example.com')");
          await expectRefusal(EncryptedColumnError, 'not the only one', { batchSize: 1 });
        });

        it('refuses keys that are equal under their collation', async () => {
          await at.run(
            `create table users (tenant int, id ${CASELESS[kind]}, email text)`,
            "insert into users values (1, 'a', 'old@example.com'), (2, 'A', null)",
          );
          await expectRefusal(EncryptedColumnError, 'not the only one');
        });

        it('takes keys that differ in case where the collation tells them apart', async () => {
          await at.run(
            `create table users (id ${EXACT[kind]}, email text)`,
            "insert into users values ('a', 'one@example.com'), ('A', 'two@example.com')",
          );
          expect((await migrateColumns(at.connect(), USERS))[0].changed).to.equal(2);
        });

        it('refuses a null key, wherever it sorts', async () => {
          await at.run(
            'create table users (tenant int, id int unique, email text)',
            "insert into users values (1, 1, 'a'), (2, null, 'b'), (3, 2, 'c')",
          );
          for (const batchSize of [1, 2, 500]) await expectRefusal(ConfigError, 'id is null', { batchSize });
        });

        it('undoes a batch whose key is taken just before the update, with no row count', async () => {
          await at.run(
            'create table users (tenant int, id int, email text)',
            "insert into users values (1, 1, 'old@example.com')",
          );
          const db = new Kysely({ dialect: at.dialect });
          await db.connection().execute(async (single) => {
            const connection = await single.getExecutor().provideConnection(async (one) => one);
            const execute = connection.executeQuery.bind(connection);
            connection.executeQuery = async (query) => {
              if (query.sql.startsWith('update'))
                await execute({ ...query, sql: 'insert into users values (2, 1, null)', parameters: [] });
              return { rows: (await execute(query)).rows };
            };
            await expectRefusal(EncryptedColumnError, 'not the only one', {}, single);
          });
        });
      });

      describe('checkColumns', () => {
        const exact = `email ${EXACT[kind]}`;
        const index = (rest) => `create unique index "only (one)" on $table ${rest}`;
        const generated = (expression) =>
          `${exact}, folded varchar(200) generated always as (${expression}) stored, unique (id, folded)`;
        const BOTH = ['PostgreSQL', 'SQLite'];
        // The databases, the columns, an index, whether random ciphertexts are refused, and the warning with 'equals'.
        const schemas = [
          [DATABASES, exact, '', false],
          [DATABASES, `${exact} unique`, '', true],
          [DATABASES, `${exact}, name ${CASELESS[kind]} unique`, '', false],
          [DATABASES, `email ${CASELESS[kind]}`, '', false, /citext|collation/],
          [DATABASES, `email ${CASELESS[kind]} unique`, '', true, /citext|collation/],
          [DATABASES, generated('lower(email)'), '', true, /generated column folded/],
          [DATABASES, generated("case when email is null then 'email' end"), '', false],
          [['PostgreSQL'], 'email address', '', false, /citext/],
          [['PostgreSQL'], 'email text collate caseless', '', false, /collation caseless/],
          [['PostgreSQL'], exact, index('(email collate caseless)'), true, /collation caseless/],
          [['PostgreSQL'], exact, index('(email collate "C")'), true],
          [['PostgreSQL'], exact, index('(id) include (email)'), false],
          [['PostgreSQL'], exact, index('(abs(id)) include (email)'), false],
          [['PostgreSQL'], 'email varchar(200)', index('((email::citext))'), true, /an expression/],
          [['SQLite'], 'email text collate rtrim', '', false, /trailing spaces/],
          [['SQLite'], exact, index('(email collate nocase)'), true, /collation NOCASE/],
          [['SQLite'], exact, index('(/* ), */ lower([EMAIL]) desc)'), true, /an expression/],
          [BOTH, exact, index('(lower(email))'), true, /an expression/],
          [BOTH, exact, index(`(id, coalesce(trim("email"), ','))`), true, /an expression/],
          [BOTH, `${exact}, email_2 text`, index("(coalesce(email_2, 'email'))"), false],
          [BOTH, exact, index("(abs(id)) where email <> ''"), false],
          [BOTH, exact, index('(id, (email is null))'), false],
          [BOTH, exact, 'create index folded on $table (lower(email))', false],
        ];

        for (const [kinds, columns, statement, isRefused, warning] of schemas) {
          if (!kinds.includes(kind)) continue;
          it(`judges ${columns}; ${statement}`, async () => {
            const table = `accounts${++tables}`;
            await at.run(`create table ${table} (id int, ${columns})`);
            if (statement) await at.run(statement.replace('$table', table));
            const check = (search?) => checkColumns(at.connect(), listing(table, { search }));
            if (isRefused) expect((await failureOf(check())).message).to.include('unique index');
            else expect(await warningsOf(() => check())).to.deep.equal([]);
            const warnings = await warningsOf(() => check('equals'));
            expect(warnings).to.have.length(warning ? 1 : 0);
            if (warning) expect(warnings.join()).to.match(warning).and.include(`${table}.email`);
          });
        }

        if (kind !== 'MariaDB') {
          it('finds an index on an expression in another schema', async () => {
            await at.run(
              kind === 'SQLite' ? "attach ':memory:' as tenant" : 'create schema tenant',
              'create table users (email text)',
              'create table tenant.users (email text)',
              `create unique index ${kind === 'SQLite' ? 'tenant.one on users' : 'one on tenant.users'} (lower(email))`,
            );
            await checkColumns(at.connect(), USERS);
            const error = await failureOf(checkColumns(at.connect().withSchema('tenant'), USERS));
            expect(error.message).to.include('unique index');
          });
        }
      });
    });
  }
});
