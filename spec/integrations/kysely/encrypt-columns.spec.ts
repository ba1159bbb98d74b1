import { expect } from 'chai';
import fc from 'fast-check';
import { CamelCasePlugin, sql } from 'kysely';
import { jsonArrayFrom } from 'kysely/helpers/postgres';
import { ConfigError, Sensitive, createMasker } from 'winston-mask';
import { DecryptionError, SecretString, createKeyring } from 'winston-mask/crypto';
import { Encrypted, EncryptedColumnError, encryptColumns, migrateColumns } from 'winston-mask/kysely';
import { closeDatabase, connect, direct, resetDatabase, sent } from '../../support/database';
import { readJson } from '../../support/files';
import { failureOf, keyOf, runs } from '../../support/samples';

const [keyring, rotated, newOnly] = [{ k1: keyOf(1) }, { k2: keyOf(2), k1: keyOf(1) }, { k2: keyOf(2) }].map(
  (keys) => createKeyring({ current: Object.keys(keys)[0], keys }),
);
const columns = {
  'users.email': {},
  'users.phone': { search: 'equals' },
  'users.card': { search: 'contains' },
};
const open = (options = {}) => connect(encryptColumns({ keyring, columns, ...options }));

const ANN = { name: 'Ann', email: 'ann@example.com', phone: '555-0101', card: '4111111111111234' };
const BOB = { name: 'Bob', email: 'bob@example.com', phone: '555-0102', card: '5555555555554444' };
const FIELDS = Object.keys(ANN);
const namesWhere = async (db, ...condition) =>
  (
    await db
      .selectFrom('users')
      .select('name')
      .where(...condition)
      .orderBy('id')
      .execute()
  ).map(({ name }) => name);

describe('encryptColumns', () => {
  let db;
  beforeEach(async () => {
    await resetDatabase();
    db = open();
    await db
      .insertInto('users')
      .values([ANN, BOB, { name: 'Nil', email: null }])
      .execute();
    await db.insertInto('orders').values({ user_id: 1, email: 'shop@example.com' }).execute();
  });
  after(closeDatabase);

  it('stores no plain text, keeps null, and leaves other tables alone', async () => {
    const rows = await direct('select * from users order by id');
    expect(JSON.stringify(rows)).to.not.match(/example|555-01|41111111|55555555/);
    expect(rows[2]).to.include({ email: null, phone: null, card_search: null });
    expect(await direct('select email from orders')).to.deep.equal([{ email: 'shop@example.com' }]);
    expect(await db.selectFrom('users').selectAll().where('id', '=', 1).execute()).to.deep.equal([
      { id: 1, ...ANN, home_town: null },
    ]);
  });

  it('encrypts updates and upserts, and decrypts what they return', async () => {
    const update = db
      .updateTable('users')
      .set({ email: new SecretString('new@example.com', keyring), card: '9999' })
      .where('phone', '=', ANN.phone);
    expect(await update.returning(['email as mail', 'card']).execute()).to.deep.equal([
      { mail: 'new@example.com', card: '9999' },
    ]);
    const upsert = db
      .insertInto('users')
      .values({ ...BOB, card: '7777' })
      .onConflict((conflict) =>
        conflict
          .column('phone')
          .doUpdateSet((eb) => ({ card: eb.ref('excluded.card'), email: 'up@example.com' })),
      );
    expect(await upsert.returningAll().executeTakeFirst()).to.include({
      id: 2,
      card: '7777',
      email: 'up@example.com',
    });
    expect([
      await namesWhere(db, 'card', 'like', '%999%'),
      await namesWhere(db, 'card', '=', '7777'),
    ]).to.deep.equal([['Ann'], ['Bob']]);
    expect(JSON.stringify(await direct('select * from users'))).to.not.contain('example');
    expect(
      await db.deleteFrom('users').where('phone', 'in', [BOB.phone]).returning('phone').execute(),
    ).to.deep.equal([{ phone: BOB.phone }]);
  });

  it('encrypts in a merge', async () => {
    const merge = db
      .mergeInto('users as u')
      .using('orders', (join) => join.onRef('orders.user_id', '=', 'u.id').on('u.phone', '=', BOB.phone));
    await merge
      .whenMatched()
      .thenUpdateSet({ email: 'a@example.com' })
      .whenNotMatched()
      .thenInsertValues({ name: 'New', email: 'b@example.com' })
      .execute();
    expect((await direct("select email from users where name = 'New'"))[0].email).to.match(/^wme1_k1_/);
  });

  const reads = {
    'aliases and joins': () =>
      db
        .selectFrom('orders as o')
        .innerJoin('public.users as u', 'u.id', 'o.user_id')
        .select('u.email as e')
        .where('o.email', 'like', 'shop%')
        .where('u.phone', '=', ANN.phone),
    'a subquery built on the database': () =>
      db
        .selectFrom(
          db
            .selectFrom('users')
            .select('email as e')
            .where('phone', '=', ANN.phone)
            .where('card', 'like', '%1234')
            .as('s'),
        )
        .selectAll(),
    'a common table': () =>
      db
        .with('c(e, p)', (inner) => inner.selectFrom('users').select(['email', 'phone']))
        .selectFrom('c')
        .select('e')
        .where('p', '=', ANN.phone),
    'a scalar subquery': () =>
      db
        .selectFrom('orders')
        .select((eb) =>
          eb.selectFrom('users').select('email').whereRef('users.id', '=', 'orders.user_id').as('e'),
        ),
    'a union': () =>
      db
        .selectFrom('orders')
        .select('email as e')
        .where('id', '<', 0)
        .unionAll(db.selectFrom('users').select('email').where('id', '=', 1)),
    exists: () =>
      db
        .selectFrom('users as a')
        .select('email as e')
        .where((eb) => eb.exists(eb.selectFrom('users').selectAll().where('a.phone', '=', ANN.phone))),
  };
  for (const [way, query] of Object.entries(reads))
    it(`decrypts through ${way}`, async () =>
      expect(await query().execute()).to.deep.equal([{ e: ANN.email }]));

  it('decrypts inside the JSON helpers', async () => {
    const buyers = (eb) =>
      jsonArrayFrom(
        eb.selectFrom('users').select(['name', 'email']).whereRef('users.id', '=', 'orders.user_id'),
      ).as('buyers');
    expect(await db.selectFrom('orders').select(buyers).execute()).to.deep.equal([
      { buyers: [{ name: 'Ann', email: ANN.email }] },
    ]);
  });

  it('keeps apart queries that share a builder', async () => {
    const base = db.selectFrom('users').where('id', '=', 1);
    const results = await Promise.all(
      ['email as a', 'phone as a'].map((column) => base.select(column).executeTakeFirst()),
    );
    expect(results).to.deep.equal([{ a: ANN.email }, { a: ANN.phone }]);
  });

  it('works on either side of the CamelCasePlugin', async () => {
    const plugins = [encryptColumns({ keyring, columns: { 'users.home_town': {} } }), new CamelCasePlugin()];
    for (const order of [plugins, plugins.toReversed()]) {
      const row = await connect(...order)
        .insertInto('users')
        .values({ homeTown: 'Ulm' })
        .returning('homeTown')
        .executeTakeFirst();
      expect(row).to.deep.equal({ homeTown: 'Ulm' });
    }
    expect(await direct("select 1 from users where home_town like 'wme1%'")).to.have.length(2);
  });

  it('works in a transaction, and is undone with it', async () => {
    const failure = db.transaction().execute(async (trx) => {
      await trx.updateTable('users').set({ phone: '1' }).where('id', '=', 1).execute();
      throw new Error((await namesWhere(trx, 'phone', '=', '1')).join());
    });
    expect((await failureOf(failure)).message).to.equal('Ann');
    expect(await namesWhere(db, 'phone', '=', ANN.phone)).to.deep.equal(['Ann']);
  });

  it('throws on a ciphertext that was changed, cut short or moved to another column', async () => {
    for (const change of ["email || 'A'", 'left(email, 20)', 'card']) {
      await direct(`update users set email = ${change} where id = 1`);
      expect(await failureOf(db.selectFrom('users').select('email').execute()))
        .to.be.instanceOf(DecryptionError)
        .with.property('message')
        .that.contains('users.email');
    }
  });

  it('finds rows of an old key, of the new one, and in plain text', async () => {
    const later = open({ keyring: rotated });
    await later.insertInto('users').values({ name: 'New', phone: '2', card: '001234' }).execute();
    await direct("insert into users (name, phone, card) values ('Old', '3', '991234')");
    expect(await namesWhere(later, 'phone', 'in', [ANN.phone, '2', '3'])).to.deep.equal([
      'Ann',
      'New',
      'Old',
    ]);
    expect(await namesWhere(later, 'phone', '!=', '2')).to.deep.equal(['Ann', 'Bob', 'Old']);
    expect(await namesWhere(later, 'phone', 'is distinct from', '2')).to.deep.equal([
      'Ann',
      'Bob',
      'Nil',
      'Old',
    ]);
    expect(await namesWhere(later, 'card', 'like', '%1234%')).to.deep.equal(['Ann', 'New', 'Old']);
    expect(await namesWhere(later, 'card', 'not like', '%1234%')).to.deep.equal(['Bob']);
    expect(await namesWhere(later, 'email', 'is', null)).to.deep.equal(['Nil', 'New', 'Old']);
  });

  it('sends no plain value, and can group, once there are no plain rows', async () => {
    const settled = open({ plainRows: false });
    expect(
      await namesWhere(settled, (eb) => eb.or([eb('phone', '=', ANN.phone), eb('card', 'like', '%4444')])),
    ).to.deep.equal(['Ann', 'Bob']);
    expect(sent.at(-1).parameters.join()).to.not.match(/555-|%4444/);
    expect(await settled.selectFrom('users').select('phone').groupBy('phone').execute()).to.deep.include({
      phone: ANN.phone,
    });
  });

  it('answers like as the database does on plain text, or refuses', async () => {
    const texts = fc.sample(
      fc.string({ unit: fc.constantFrom('a', 'b', '_', '张'), maxLength: 9, size: 'max' }),
      { seed: 1, numRuns: 300 },
    );
    await db
      .insertInto('users')
      .values(texts.map((text) => ({ name: text, card: text })))
      .execute();
    const pattern = fc.array(fc.constantFrom('a', 'b', 'ab', 'aab', 'aba', '%', '%', '_', '\\_', '张'), {
      maxLength: 6,
    });
    let answered = 0;
    await fc.assert(
      fc.asyncProperty(pattern, async (parts) => {
        const where = (column) => (eb) => eb.and([eb('id', '>', 3), eb(column, 'like', parts.join(''))]);
        const found = await namesWhere(db, where('card')).catch(
          (error) => void expect(error).to.be.instanceOf(EncryptedColumnError),
        );
        if (found) expect(found).to.deep.equal(await namesWhere(db, where('name')));
        if (found?.length) answered++;
      }),
      runs(300),
    );
    expect(answered).to.be.above(30);
  });

  it('throws before it sends a query that would be wrong', async () => {
    const users = () => db.selectFrom('users').select('id');
    const wrong = [
      users().where('email', '=', 'a'),
      users().where('phone', '>', '1'),
      users().where('phone', 'like', '%555%'),
      users().where('card', 'like', '%12%'),
      users().where('card', 'ilike', '%123%'),
      users().where('phone', '=', 5),
      users().where('phone', '=', sql`'a'`),
      users().whereRef('email', '=', 'name'),
      users().where((eb) => eb(eb.fn('lower', ['email']), '=', 'a')),
      users().where((eb) => eb.between('phone', '1', '2')),
      users().where('name', 'in', db.selectFrom('users').select('email')),
      users().where((eb) => eb.exists(eb.selectFrom('orders').select('id').where('phone', '=', 'a'))),
      users().innerJoin('orders', 'orders.email', 'users.email'),
      users().orderBy('email'),
      users().select('email as e').orderBy('e'),
      users().groupBy('phone'),
      users().select('email').distinct(),
      users().select((eb) => eb.fn.max('email').as('most')),
      users().select((eb) => eb.fn.count('email').distinct().as('n')),
      users().select(sql`upper(${sql.ref('email')})`.as('e')),
      db.selectFrom(db.selectFrom('users').selectAll().as('s')).select('id').orderBy('s.email'),
      db.updateTable('users').set((eb) => ({ email: eb.ref('name') })),
      db.updateTable('users').set((eb) => ({ name: eb.ref('email') })),
      db.updateTable('users').set((eb) => ({ email: eb.ref('card') })),
      db.updateTable('users').set({ card_search: 'x' }),
      db.insertInto('users').values({ email: sql`'a'` }),
      db.insertInto('users').columns(['email']).expression(db.selectFrom('orders').select('email')),
      db.insertInto('orders').columns(['email']).expression(db.selectFrom('users').select('email')),
      db
        .insertInto('users')
        .values(ANN)
        .onConflict((conflict) => conflict.column('email').doNothing()),
    ];
    const before = sent.length;
    for (const [index, query] of wrong.entries())
      expect(await query.execute().catch((error) => error), `query ${index}`).to.be.instanceOf(
        EncryptedColumnError,
      );
    expect(sent).to.have.length(before);
  });

  it('takes its columns from an entity, whose fields are then hidden in logs', async () => {
    class Person {
      @Encrypted({ search: 'equals' }) phone = '1';
      @Encrypted({ column: 'email' }) @Sensitive('email') mail = ANN.email;
    }
    const byEntity = connect(encryptColumns({ keyring, entities: { users: Person } }));
    expect(
      await byEntity.selectFrom('users').select('email').where('phone', '=', ANN.phone).execute(),
    ).to.deep.equal([{ email: ANN.email }]);
    expect({ ...createMasker({ patterns: [] }).value(new Person()) }).to.deep.equal({
      phone: '****',
      mail: 'a**@example.com',
    });
  });

  it('can be turned off, and refuses bad options', async () => {
    await connect(encryptColumns({ columns, enabled: false }))
      .insertInto('users')
      .values({ email: 'plain' })
      .execute();
    expect(await direct("select 1 from users where email = 'plain'")).to.have.length(1);
    const bad = [
      { columns },
      { keyring },
      { keyring, columns: { email: {} } },
      { keyring, columns: { 'a.b': { search: 'equal' } } },
      { keyring, entities: { a: class {} } },
    ];
    for (const options of bad) expect(() => encryptColumns(options)).to.throw(ConfigError);
  });

  it('reads and finds the row that version 1 stored', async () => {
    const { stored, plain } = readJson('v1', 'row.json');
    await connect().insertInto('users').values(stored).execute();
    const query = open({ keyring: rotated, plainRows: false }).selectFrom('users').select(FIELDS);
    expect(
      await query
        .where('phone', '=', plain.phone)
        .where('card', 'like', `%${plain.card.slice(3, 9)}%`)
        .execute(),
    ).to.deep.equal([plain]);
  });

  describe('migrateColumns', () => {
    it('resumes after an interruption, and leaves every row on the current key', async () => {
      await direct(
        "insert into users (name, email, phone, card) select 'P', n || '@example.com', n, 'card' || n from generate_series(1, 7) n",
      );
      const all = (ring) =>
        open({ keyring: ring }).selectFrom('users').select(FIELDS).orderBy('id').execute();
      const before = await all(keyring);
      const options = { keyring: rotated, columns, batchSize: 4 };
      const stop = new AbortController();
      await failureOf(migrateColumns(db, { ...options, signal: stop.signal, onBatch: () => stop.abort() }));
      expect(await all(rotated)).to.deep.equal(before);
      expect(await migrateColumns(db, { ...options, after: 4 })).to.deep.equal([
        { table: 'users', read: 6, changed: 6, last: 10 },
      ]);
      expect(await migrateColumns(db, options)).to.deep.equal([
        { table: 'users', read: 10, changed: 0, last: 10 },
      ]);
      expect(await all(newOnly)).to.deep.equal(before);
      expect(JSON.stringify(await direct('select * from users'))).to.not.contain('example');
      expect(
        await namesWhere(open({ keyring: newOnly, plainRows: false }), 'card', 'like', '%rd7'),
      ).to.deep.equal(['P']);
    });

    it('stops at a row that it cannot open, and changes none of its batch', async () => {
      await direct("update users set email = email || 'A' where id = 2");
      const before = await direct('select * from users order by id');
      expect(await failureOf(migrateColumns(db, { keyring: rotated, columns }))).to.be.instanceOf(
        DecryptionError,
      );
      expect(await direct('select * from users order by id')).to.deep.equal(before);
    });
  });
});
