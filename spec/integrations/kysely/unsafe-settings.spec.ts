import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { encryptColumns } from 'winston-mask/kysely';
import { root } from '../../support/files';
import { warningsOf, withVariables } from '../../support/process';
import { keyOf } from '../../support/samples';

const keyring = createKeyring({ keys: { k1: keyOf(1) } });
const listing = (columns, more = {}) => ({ keyring, columns, plainRows: true, ...more });

describe('unsafe settings', () => {
  it("warn of search: 'contains' until it is accepted", async () => {
    const warnings = (column, acceptLeak) =>
      warningsOf(() => encryptColumns(listing({ [column]: { search: 'contains', acceptLeak } })));
    expect(await warnings('a.one', true)).to.deep.equal([]);
    expect((await warnings('a.two')).join())
      .to.include('a.two')
      .and.include('no key');
  });

  it('warn of a short hash key', async () => {
    const policy = { fields: [{ name: 'id', mask: { hash: { keyEnv: 'TINY_KEY' } } }] };
    const warnings = await warningsOf(() => withVariables({ TINY_KEY: 'x' }, () => createMasker(policy)));
    expect(warnings.join()).to.include('TINY_KEY');
  });

  it('warn once of searches that send the plain value, unless plainRows is set', () => {
    const script = (plainRows) => `
      const k = require('kysely');
      const keyring = require('winston-mask/crypto').createKeyring({ keys: { k: '${keyOf(1)}' } });
      const plugin = require('winston-mask/kysely').encryptColumns({ keyring, columns: { 'a.b': { search: 'equals' } }, plainRows: ${plainRows} });
      const db = new k.Kysely({ dialect: new k.SqliteDialect({}), plugins: [plugin] });
      for (const text of ['x', 'y']) db.selectFrom('a').selectAll().where('b', '=', text).compile();`;
    const count = (plainRows) =>
      spawnSync(process.execPath, ['-e', script(plainRows)], { cwd: root, encoding: 'utf8' }).stderr.split(
        'MaskWarning',
      ).length - 1;
    expect([undefined, true, false].map(count)).to.deep.equal([1, 0, 0]);
  });
});
