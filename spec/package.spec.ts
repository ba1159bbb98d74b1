import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { dependencies, peerDependencies } from '../package.json';
import { needDist, onDist } from './support/dist';
import { folderWith, root } from './support/files';
import { packTarball } from './support/tarball';

const PROGRAM = `
import { format } from 'winston';
import express from 'express';
import fastify from 'fastify';
import { type Policy, mask, patternLayout, replace } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { maskResponses } from 'winston-mask/express';
import { maskResponses as forFastify } from 'winston-mask/fastify';
import { encryptColumns } from 'winston-mask/kysely';
import { chaiMask } from 'winston-mask/testing';

const policy: Policy = {
  patterns: ['(a)', /b/],
  env: { test: { levels: { debug: { fields: [{ name: 'id', mask: [{ if: 'email', use: (value, { key }) => key ?? value }] }] } } } },
};
// @ts-expect-error: no such key
export const misspelt: Policy = { feilds: [] };
// @ts-expect-error: not a number
export const mistyped: Policy = { fields: [{ name: 'id', mask: { keepEnd: '4' } }] };

format.combine(patternLayout({ pattern: '%m' }), mask(policy), replace({ regex: 'a', replacement: 'b' }));
express().use(maskResponses((request) => (request.ip ? policy : undefined)));
void fastify().register(forFastify());
console.log(mask(policy).masker.text('a'), [createKeyring, encryptColumns, chaiMask].map((one) => typeof one).join());
`;

const SHARING = `
import { type Policy, createMasker, loadConfig } from 'winston-mask';

const team: Policy = { extends: '@example/policy', fields: ['row'] };
const policy: Policy = { extends: [team, loadConfig('gate.json'), { extends: [{ fields: ['deck'] }] }] };
// @ts-expect-error: no such key
export const misspelt: Policy = { extends: [{ feilds: [] }] };

console.error(createMasker(policy).text('seat=1 row=2 gate=3 deck=4 city=5'));
export default policy;
`;

describe('the packed tarball', () => {
  let cwd;
  const node = (...args) => spawnSync(process.execPath, args, { cwd, env: onDist, encoding: 'utf8' });
  const builtAt = () => statSync(join(root, 'dist/index.js')).mtimeMs;

  before(() => {
    needDist();
    const typeRoots = [join(root, 'node_modules/@types')];
    const compilerOptions = {
      strict: true,
      module: 'node20',
      skipLibCheck: true,
      types: ['node'],
      typeRoots,
    };
    cwd = folderWith({
      'required.cts': PROGRAM,
      'imported.mts': PROGRAM,
      'sharing.cts': SHARING,
      'sharing.mts': SHARING,
      'gate.json': { fields: ['gate'] },
      'seat.log': 'seat=1 city=5\n',
      'node_modules/@example/policy/package.json': { exports: './masking.json' },
      'node_modules/@example/policy/masking.json': { fields: ['seat'] },
      'tsconfig.json': { compilerOptions },
      'node_modules/winston-mask/.keep': '',
    });
    const built = builtAt();
    execFileSync('tar', ['xzf', packTarball(), '--strip-components=1', '-C', 'node_modules/winston-mask'], {
      cwd,
    });
    expect(builtAt(), 'packing must not rebuild the checkout').to.equal(built);
    // Only what the package declares, so that a missing dependency shows.
    for (const name of [...Object.keys({ ...dependencies, ...peerDependencies }), '@types/express']) {
      mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
      symlinkSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name));
    }
  });

  it('serves require and import, with types', () => {
    expect(node(require.resolve('typescript/bin/tsc'))).to.include({ stdout: '', status: 0 });
    for (const file of ['required.cjs', 'imported.mjs'])
      expect(node(file).stdout).to.equal('* function,function,function\n');
  });

  it('shares a policy through require and import, and with the command', () => {
    node(require.resolve('typescript/bin/tsc'), '--noCheck');
    for (const file of ['sharing.cjs', 'sharing.mjs']) {
      expect(node('node_modules/winston-mask/dist/cli/bin.js', 'scrub', 'seat.log', '-c', file)).to.include({
        stdout: 'seat=**** city=5\n',
        stderr: 'seat=**** row=**** gate=**** deck=**** city=5\n',
      });
    }
  });

  it('loads no other entry point for a logging user', () => {
    const { stdout } = node(
      '-p',
      "require('winston-mask').mask().masker.text('token=1'); Object.keys(require.cache).join()",
    );
    expect(stdout)
      .to.contain('dist/index.js')
      .and.not.match(/crypto|integrations|testing|cli\/|noble|kysely|yaml|commander/);
  });
});
