// On each database, a query does the right thing, or throws before anything is lost.
import { expect } from 'chai';
import { CamelCasePlugin, ParseJSONResultsPlugin, sql } from 'kysely';
import * as mysql from 'kysely/helpers/mysql';
import * as postgres from 'kysely/helpers/postgres';
import * as sqlite from 'kysely/helpers/sqlite';
import { ConfigError } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import {
  EncryptedColumnError,
  MaskedColumnError,
  checkColumns,
  encryptColumns,
  maskResults,
  migrateColumns,
} from 'winston-mask/kysely';
import { DATABASES, closeDatabases, useDatabase } from '../../support/databases';
import { warningsOf, withVariables } from '../../support/process';
import { failureOf, keyOf } from '../../support/samples';

const keyring = createKeyring({ keys: { k1: keyOf(1) } });
const listing = (columns, more = {}) => ({ keyring, columns, plainRows: true, ...more });
const EMAIL = listing({ 'users.email': {} });
const ANN = 'ann@example.com';
const HELPERS = { PostgreSQL: postgres, SQLite: sqlite, MariaDB: mysql };
const parsed = (value) => (typeof value === 'string' ? JSON.parse(value) : value);

describe('the Kysely plugins', () => {
  after(closeDatabases);

  for (const kind of DATABASES) {
    const { jsonArrayFrom, jsonBuildObject, jsonObjectFrom } = HELPERS[kind];
    const only = (kinds, title, test) => kinds.includes(kind) && it(title, test);

    describe(`on ${kind}`, () => {
      const at = useDatabase(kind);
      const users = (columns = 'id int primary key, name text, email text') =>
        at.run(`create table users (${columns})`);
      const stored = async (column = 'email') =>
        (await at.raw(`select ${column} as v from users order by id`)).map(({ v }) => v);
      const emails = async (db) =>
        (await db.selectFrom('users').select('email').orderBy('id').execute()).map(({ email }) => email);

      describe('migration', () => {
        only(['PostgreSQL', 'MariaDB'], 'leaves a column that is too short as it was', async () => {
          await users('id int primary key, email varchar(20)');
          await at.run(`insert into users values (1, '${ANN}')`);
          expect(await failureOf(migrateColumns(at.connect(), EMAIL))).to.be.instanceOf(EncryptedColumnError);
          expect(await stored()).to.deep.equal([ANN]);
        });

        only(['SQLite', 'MariaDB'], 'undoes a batch that does not read back', async () => {
          await users();
          await at.run(
            `insert into users values (1, '', '${ANN}')`,
            kind === 'SQLite'
              ? 'create trigger cut after update on users begin update users set email = substr(email, 1, 40); end'
              : 'create trigger cut before update on users for each row set new.email = left(new.email, 40)',
          );
          await failureOf(migrateColumns(at.connect(), EMAIL));
          expect(await stored()).to.deep.equal([ANN]);
        });

        only(['PostgreSQL'], 'copes with the padding of char(n)', async () => {
          await users('id int primary key, email char(200)');
          const db = at.connect(encryptColumns(EMAIL));
          await db.insertInto('users').values({ id: 1, email: ANN }).execute();
          expect((await migrateColumns(db, EMAIL))[0].changed).to.equal(0);
          expect(await emails(db)).to.deep.equal([ANN]);
        });

        only(['PostgreSQL'], 'follows withSchema()', async () => {
          await users();
          await at.run('create schema tenant', 'create table tenant.users (like users)');
          await at.run(
            ...['public', 'tenant'].map((schema) => `insert into ${schema}.users values (1, '', '${ANN}')`),
          );
          await migrateColumns(at.connect().withSchema('tenant'), EMAIL);
          expect(await stored()).to.deep.equal([ANN]);
          expect((await at.raw('select email from tenant.users'))[0].email).to.match(/^wme1_/);
        });

        it('reaches every row whose id is above 2^53, and can go on after one', async () => {
          await users('id bigint primary key, email text');
          const ids = ['1541815603606036580', '1541815603606036581', '1541815603606040100'];
          await at.run(...ids.map((id) => `insert into users values (${id}, '${ANN}')`));
          const [rest] = await migrateColumns(at.connect(), { ...EMAIL, batchSize: 1, after: ids[0] });
          expect([rest.changed, String(rest.last), rest.plainRows]).to.deep.equal([2, ids[2], true]);
          const [all] = await migrateColumns(at.connect(), { ...EMAIL, batchSize: 2 });
          expect([all.read, all.changed, all.plainRows]).to.deep.equal([3, 1, false]);
        });

        it('keeps a concurrent change, and sends no plain value', async () => {
          await users();
          await at.run("insert into users values (1, '', 'jose')");
          at.afterQuery = async ({ sql: text }) => {
            if (text.includes('order by'))
              await at.raw("update users set email = 'José' where email = 'jose'");
          };
          await migrateColumns(at.connect(), EMAIL);
          expect(at.sent.flatMap(({ parameters }) => parameters).join()).to.not.match(/jos[eé]/i);
          expect(await emails(at.connect(encryptColumns(EMAIL)))).to.deep.equal(['José']);
        });

        it('reports a row that looks like a ciphertext, and goes on', async () => {
          await users();
          await at.run(`insert into users values (4, '', 'wme1_x_@example.com'), (5, '', '${ANN}')`);
          await warningsOf(async () => {
            const [{ skipped, changed, plainRows }] = await migrateColumns(at.connect(), EMAIL);
            expect([skipped, changed, plainRows]).to.deep.equal([[{ key: 4, column: 'email' }], 1, true]);
          });
        });

        it('names the row that a unique index refuses', async () => {
          const options = listing({ 'users.email': { search: 'equals' } });
          await users('id int primary key, email varchar(200) unique');
          await at.run(`insert into users values (7, '${ANN}')`);
          await at
            .connect(encryptColumns(options))
            .insertInto('users')
            .values({ id: 8, email: ANN })
            .execute();
          expect((await failureOf(migrateColumns(at.connect(), options))).message).to.include('with id 7');
        });
      });

      describe('checkColumns', () => {
        const faultOf = async (columns) => {
          const error = await failureOf(checkColumns(at.connect(), listing(columns)));
          return expect(error).to.be.instanceOf(ConfigError) && error.message;
        };

        it('finds a missing table, column or companion, and a unique index that cannot work', async () => {
          await users('id int, email varchar(200) unique, name text');
          expect(await faultOf({ 'user.email': {} })).to.include('no table user');
          expect(await faultOf({ 'users.emial': {} })).to.include('no column emial');
          expect(await faultOf({ 'users.name': { search: 'contains', acceptLeak: true } })).to.include(
            'name_search',
          );
          expect(await faultOf({ 'users.email': {} })).to.include('unique');
          await checkColumns(
            at.connect(),
            listing({ 'users.email': { search: 'equals' }, 'users.name': {} }),
          );
        });

        only(
          ['PostgreSQL', 'MariaDB'],
          'finds a column that is too short or no text, and has long values refused',
          async () => {
            await users('id int, name varchar(20), email varchar(100)');
            expect(await faultOf({ 'users.name': {} })).to.include('holds 20');
            expect(await faultOf({ 'users.id': {} })).to.include('of type int');
            const db = at.connect(encryptColumns(EMAIL));
            await checkColumns(db, EMAIL);
            const insert = (email) => db.insertInto('users').values({ id: 1, email }).execute();
            expect(await failureOf(insert('a'.repeat(60)))).to.be.instanceOf(EncryptedColumnError);
            await insert(ANN);
            expect(await emails(db)).to.deep.equal([ANN]);
          },
        );
      });

      describe('writes', () => {
        for (const listed of ['address_line_1', 'addressLine1']) {
          it(`encrypt ${listed} on either side of a CamelCasePlugin`, async () => {
            await at.run(
              'create table user_homes (id int primary key, address_line_1 text, address_line_1_search text)',
            );
            const options = listing({ [`userHomes.${listed}`]: { search: 'contains', acceptLeak: true } });
            const plugins = [encryptColumns(options), new CamelCasePlugin({ underscoreBeforeDigits: true })];
            for (const [id, order] of [plugins, plugins.toReversed()].entries()) {
              const [db, row] = [at.connect(...order), { id, addressLine1: `${id} Main St` }];
              await db.insertInto('userHomes').values(row).execute();
              const found = db.selectFrom('userHomes').selectAll().where('addressLine1', 'like', `${id} Ma%`);
              expect(await found.execute()).to.deep.equal([row]);
              expect((await migrateColumns(db, options))[0]).to.include({ read: id + 1, changed: 0 });
            }
            expect(JSON.stringify(await at.raw('select * from user_homes'))).to.not.include('Main');
          });
        }

        const updates = {
          'sql.ref': [DATABASES, (db) => db.updateTable('users').set(sql.ref('email'), ANN)],
          'a common table of the same name': [
            ['PostgreSQL', 'SQLite'],
            (db) =>
              db
                .with('users', (inner) => inner.selectFrom('orders').select('user_id'))
                .updateTable('users')
                .set({ email: ANN }),
          ],
          'two tables': [
            ['MariaDB'],
            (db) => db.updateTable(['orders', 'users']).set({ email: ANN }).whereRef('user_id', '=', 'id'),
          ],
        };
        for (const [way, [kinds, update]] of Object.entries(updates)) {
          only(kinds, `encrypt an update with ${way}`, async () => {
            await users();
            await at.run(
              'create table orders (user_id int)',
              'insert into orders values (1)',
              'insert into users (id) values (1)',
            );
            const db = at.connect(encryptColumns(EMAIL));
            await update(db).execute();
            expect((await stored())[0]).to.match(/^wme1_/);
            expect(await emails(db)).to.deep.equal([ANN]);
          });
        }

        it('are refused where they cannot be followed', async () => {
          const db = at.connect(encryptColumns(EMAIL));
          for (const query of [
            db.updateTable('users').set(sql.raw('email'), ANN),
            db.updateTable('users').set(sql.id('email'), ANN),
            db.updateTable(sql`users`.as('u')).set({ email: ANN }),
          ])
            expect(() => query.compile()).to.throw(EncryptedColumnError);
        });

        it('keep a ciphertext that an upsert passes on', async () => {
          await users();
          const db = at.connect(encryptColumns(EMAIL));
          for (const email of ['old@example.com', ANN]) {
            const insert = db.insertInto('users').values({ id: 1, email });
            const upsert =
              kind === 'MariaDB'
                ? insert.onDuplicateKeyUpdate({ email: sql`values(email)` })
                : insert.onConflict((on) =>
                    on
                      .column('id')
                      .doUpdateSet((eb) => ({ email: eb.fn.coalesce('excluded.email', 'users.email') })),
                  );
            await upsert.execute();
          }
          expect(await emails(db)).to.deep.equal([ANN]);
        });

        it('find a plain value that was written over an old companion', async () => {
          await users('id int, email text, email_search text');
          const db = at.connect(
            encryptColumns(listing({ 'users.email': { search: 'contains', acceptLeak: true } })),
          );
          await db.insertInto('users').values({ id: 1, email: 'old@example.com' }).execute();
          await at.run(`update users set email = '${ANN}'`);
          const found = (email) => db.selectFrom('users').select('id').where('email', '=', email).execute();
          expect([await found(ANN), await found('old@example.com')]).to.deep.equal([[{ id: 1 }], []]);
        });
      });

      describe('JSON helpers', () => {
        const orders = {
          alone: (one) => [one],
          'before the parser': (one) => [one, new ParseJSONResultsPlugin()],
          'after the parser': (one) => [new ParseJSONResultsPlugin(), one],
        };
        for (const [order, plugins] of Object.entries(orders)) {
          it(`are decrypted by the column, ${order}`, async () => {
            await users();
            const db = at.connect(...plugins(encryptColumns(EMAIL)));
            await db.insertInto('users').values({ id: 1, email: ANN }).execute();
            await at.run('update users set name = email');
            const [name] = await stored('name');
            const inner = (eb) => eb.selectFrom('users').select(['name', 'email']);
            // MariaDB cannot run the cast that MySQL's jsonArrayFrom has.
            const many = kind === 'MariaDB' ? jsonObjectFrom : jsonArrayFrom;
            const row = await db
              .selectFrom('users')
              .select((eb) => [
                many(inner(eb)).as('many'),
                jsonBuildObject({ email: eb.ref('name'), mail: eb.ref('email') }).as('built'),
                jsonObjectFrom(eb.selectFrom('users').select(jsonObjectFrom(inner(eb)).as('user'))).as(
                  'deep',
                ),
              ])
              .executeTakeFirst();
            expect([parsed(row.many)].flat()).to.deep.equal([{ name, email: ANN }]);
            expect(parsed(row.built)).to.deep.equal({ email: name, mail: ANN });
            expect(parsed(parsed(row.deep).user)).to.deep.equal({ name, email: ANN });
          });
        }
      });

      describe('maskResults', () => {
        const policy = {
          fields: [
            { name: 'ssn', mask: { token: { keyEnv: 'DB_TEST_KEYS' } } },
            { name: 'email', mask: 'email' },
          ],
        };
        const token = keyring.token('AB-4711');
        const masking = (options?) =>
          withVariables({ DB_TEST_KEYS: `k1:${keyOf(1)}` }, () => maskResults(policy, options));
        const encrypting = () => encryptColumns(listing({ 'users.ssn': {}, 'users.email': {} }));
        let db;
        beforeEach(async () => {
          await users('id int, bio text, ssn text, email text');
          db = at.connect(encrypting(), masking());
          await db.insertInto('users').values({ id: 1, bio: '', ssn: 'AB-4711', email: ANN }).execute();
        });

        it('follows a column that JSON, a union or a common table renames', async () => {
          const built = await db
            .selectFrom('users')
            .select((eb) => jsonBuildObject({ to: eb.ref('email'), n: eb.ref('id') }).as('o'))
            .execute();
          expect(parsed(built[0].o)).to.deep.equal({ to: 'a**@example.com', n: 1 });
          const union = db
            .selectFrom('users')
            .select('bio')
            .unionAll((eb) => eb.selectFrom('users').select('ssn'));
          expect(await union.execute()).to.deep.include({ bio: token });
          const common = (select) =>
            db
              .with('c(x)', (inner) => select(inner.selectFrom('users')))
              .selectFrom('c')
              .select('x');
          expect(await common((query) => query.select('ssn')).execute()).to.deep.equal([{ x: token }]);
          await failureOf(common((query) => query.selectAll()).execute());
        });

        it('restores a token only in a column that is masked or listed', async () => {
          await db.updateTable('users').set({ bio: token, ssn: token }).where('id', '=', 1).execute();
          const plain = at.connect(encrypting()).selectFrom('users').select(['bio', 'ssn']);
          expect(await plain.execute()).to.deep.equal([{ bio: token, ssn: 'AB-4711' }]);
          expect(
            await db.selectNoFrom(sql`concat(${sql.lit('')}, ${sql.lit(token)})`.as('x')).execute(),
          ).to.deep.equal([{ x: token }]);
          expect(await failureOf(sql`update users set bio = ${token}`.execute(db))).to.be.instanceOf(
            MaskedColumnError,
          );
          await at
            .connect(masking({ tokenColumns: ['bio'] }))
            .updateTable('users')
            .set({ bio: token })
            .execute();
          expect(await stored('bio')).to.deep.equal(['AB-4711']);
        });

        it('masks a function with no alias, and refuses what hides a column behind a *', async () => {
          const plain = at.connect(masking());
          await at.run(`update users set email = '${ANN}'`);
          const row = await plain
            .selectFrom('users')
            .select((eb) => eb.fn('lower', ['email']))
            .executeTakeFirst();
          expect(Object.values(row)).to.deep.equal(['a**@example.com']);
          const union = (one) =>
            one
              .selectFrom('archive')
              .selectAll()
              .unionAll((eb) => eb.selectFrom('users').select(['id', 'email']));
          expect(() => union(plain).compile()).to.throw(MaskedColumnError);
          expect(() => union(at.connect(encrypting())).compile()).to.throw(EncryptedColumnError);
        });

        it('refuses a mask or a token that a subquery brings into a write', () => {
          for (const email of ['a**@example.com', token]) {
            const insert = at
              .connect(masking())
              .insertInto('users')
              .columns(['email'])
              .expression(db.withoutPlugins().selectNoFrom((eb) => eb.val(email).as('x')));
            expect(() => insert.compile()).to.throw(MaskedColumnError);
          }
        });

        it('refuses to save a masked row over the real one', async () => {
          const row = await db.selectFrom('users').selectAll().executeTakeFirst();
          for (const one of [db, at.connect(masking(), encrypting())])
            expect(await failureOf(one.updateTable('users').set(row).execute())).to.be.instanceOf(
              MaskedColumnError,
            );
          expect(await emails(at.connect(encrypting()))).to.deep.equal([ANN]);
        });
      });
    });
  }

  for (const version of ['kysely-oldest', 'kysely-newest']) {
    describe(`with ${version}`, () => {
      const kysely = require(version);
      const at = useDatabase('SQLite', kysely);
      const options = listing({ 'users.email': { search: 'equals' } });

      it('decrypt a compiled query, migrate, and compare with null', async () => {
        await at.run(
          'create table users (id int, email text)',
          `insert into users values (1, '${ANN}'), (2, null)`,
        );
        const safe = kysely.SafeNullComparisonPlugin ? [new kysely.SafeNullComparisonPlugin()] : [];
        const db = at.connect(encryptColumns(options), ...safe);
        await checkColumns(db, options);
        expect((await migrateColumns(db, options))[0].changed).to.equal(1);
        const query = db.selectFrom('users').select('email');
        expect((await db.executeQuery(query.where('email', '=', ANN).compile())).rows).to.deep.equal([
          { email: ANN },
        ]);
        expect(await query.where('email', safe.length ? '=' : 'is', null).execute()).to.deep.equal([
          { email: null },
        ]);
      });
    });
  }
});
