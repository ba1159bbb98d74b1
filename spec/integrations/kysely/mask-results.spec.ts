import { expect } from 'chai';
import { createKeyring } from 'winston-mask/crypto';
import { encryptColumns, maskInSql, maskResults } from 'winston-mask/kysely';
import { closeDatabase, connect, direct, resetDatabase } from '../../support/database';
import { keyOf } from '../../support/samples';

const ANN = { name: 'Ann', email: 'ann@example.com', phone: '13812345678' };
const keyring = createKeyring({ keys: { k1: keyOf(1) } });

describe('maskResults', () => {
  const policy = {
    fields: [
      { name: 'phone', mask: 'phone' },
      { name: 'email', mask: { token: { keyEnv: 'TEST_KEYS' } } },
    ],
  };
  const masked = { name: 'Ann', email: keyring.token(ANN.email), phone: '138****5678' };
  beforeEach(() => {
    process.env.TEST_KEYS = `k1:${keyOf(1)}`;
    return resetDatabase();
  });
  after(closeDatabase);

  it('masks one query and not the next', async () => {
    await connect().insertInto('users').values(ANN).execute();
    const query = connect().selectFrom('users').select(Object.keys(ANN));
    expect(await query.withPlugin(maskResults(policy)).execute()).to.deep.equal([masked]);
    expect(await query.execute()).to.deep.equal([ANN]);
  });

  it('follows a column through aliases and functions, but not into a count', async () => {
    const db = connect(maskResults(policy));
    await db.insertInto('users').values(ANN).execute();
    const inner = db
      .selectFrom('users')
      .select((eb) => [eb.fn.max('phone').as('p'), eb.fn.count('phone').as('n')]);
    expect(await db.selectFrom(inner.as('s')).select(['p as tel', 'n']).execute()).to.deep.equal([
      { tel: masked.phone, n: 1 },
    ]);
  });

  const encrypting = () =>
    encryptColumns({ keyring, columns: { 'users.email': { search: 'equals' }, 'users.phone': {} } });
  const wirings = {
    alone: () => [maskResults(policy)],
    'after encryptColumns': () => [encrypting(), maskResults(policy)],
    'before encryptColumns': () => [maskResults(policy), encrypting()],
  };
  for (const [wiring, plugins] of Object.entries(wirings)) {
    it(`restores its tokens in parameters, ${wiring}`, async () => {
      const db = connect(...plugins());
      await db
        .insertInto('users')
        .values({ ...ANN, email: masked.email })
        .execute();
      for (const condition of [
        ['=', masked.email],
        ['in', [masked.email]],
        ['=', ANN.email],
      ])
        expect(
          await db
            .selectFrom('users')
            .select(Object.keys(ANN))
            .where('email', ...condition)
            .execute(),
        ).to.deep.equal([masked]);
      expect((await direct('select email from users'))[0].email).to.match(/^(?:ann@|wmd1_)/);
    });
  }

  it('has a helper that masks inside the database', async () => {
    await direct(
      "insert into users (phone) values ('13812345678'), ('1234567'), (null), ('张三丰张三丰张三丰')",
    );
    const rows = await connect()
      .selectFrom('users')
      .select(maskInSql('phone', { keepStart: 3, keepEnd: 4, char: "'" }).as('p'))
      .orderBy('id')
      .execute();
    expect(rows.map(({ p }) => p)).to.deep.equal(["138''''5678", "'''''''", null, "张三丰''丰张三丰"]);
  });
});
