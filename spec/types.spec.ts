// Kysely 0.28 has one set of types for ES modules and another for CommonJS, and ours have to fit both.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { exports as entryPoints } from '../package.json';
import { needDist } from './support/dist';
import { folderWith, root } from './support/files';

const PROGRAM = `
import express from 'express';
import fastify from 'fastify';
import { Kysely, type Dialect, sql } from 'kysely';
import { createLogger } from 'winston';
import { mask, maskLogger } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { maskResponses } from 'winston-mask/express';
import { maskResponses as forFastify } from 'winston-mask/fastify';
import { checkColumns, encryptColumns, maskInSql, maskResults, migrateColumns } from 'winston-mask/kysely';
import { chaiMask } from 'winston-mask/testing';

interface Tables { users: { id: number; email: string } }
declare const dialect: Dialect;

maskLogger(createLogger({ format: mask.json() })).info('a');
express().use(maskResponses());
void fastify().register(forFastify());
export const plugin: (...given: never[]) => unknown = chaiMask;

const options = { keyring: createKeyring({ env: 'KEYS' }), columns: { 'users.email': {} } };
const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(options), maskResults()] });

export async function main(): Promise<string | null> {
  await checkColumns(db, options);
  await checkColumns<Tables>(db.withSchema('a'), options);
  await migrateColumns(db, options);
  await db.transaction().execute((trx) => migrateColumns(trx, options));
  const users = db.selectFrom('users').withPlugin(maskResults());
  // @ts-expect-error: a query is no database
  await checkColumns(users, options);
  await users.select((eb) => maskInSql(eb.ref('email')).as('a')).where(maskInSql(sql<string>\`a\`), '=', 'a').execute();
  return (await users.select(maskInSql('email').as('shown')).executeTakeFirstOrThrow()).shown;
}
`;

describe('the types under module: nodenext', () => {
  it('are tried for every entry point', () => {
    for (const entry of Object.keys(entryPoints).filter((name) => !name.endsWith('.json')))
      expect(PROGRAM).to.contain(`from 'winston-mask${entry.slice(1)}'`);
  });

  for (const kysely of ['kysely-oldest', 'kysely', 'kysely-newest'])
    it(`fit an ES module and CommonJS, with ${kysely}`, function () {
      this.timeout(300_000);
      needDist();
      const cwd = folderWith({
        'imported.mts': PROGRAM,
        'required.cts': PROGRAM,
        'tsconfig.json': {
          compilerOptions: {
            strict: true,
            module: 'nodenext',
            noEmit: true,
            skipLibCheck: true,
            types: ['node'],
          },
        },
      });
      const installed = (name) => join(cwd, 'node_modules', name);
      mkdirSync(installed('winston-mask'), { recursive: true });
      // Through a link, dist/ would find the checkout's Kysely.
      for (const name of ['dist', 'package.json'])
        cpSync(join(root, name), installed(`winston-mask/${name}`), { recursive: true });
      for (const name of ['@types', 'express', 'fastify', 'kysely', 'logform', 'winston'])
        symlinkSync(join(root, 'node_modules', name === 'kysely' ? kysely : name), installed(name));
      const tsc = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc')], {
        cwd,
        encoding: 'utf8',
      });
      expect(tsc.stdout).to.equal('');
      expect(tsc.status).to.equal(0);
    });
});
