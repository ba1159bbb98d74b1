import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ConfigError, createMasker, loadConfig, mask } from 'winston-mask';
import { folderWith } from '../support/files';
import { lineOf } from '../support/logging';

const LINE = 'seat=1 row=2 token=3';
const SEAT = { fields: ['seat'] };
const ONLY_SEAT = 'seat=**** row=2 token=3';

describe('extends', () => {
  const folder = folderWith({
    'node_modules/plain/package.json': { main: 'policy.yml' },
    'node_modules/plain/policy.yml': 'extends: seat.json',
    'node_modules/plain/seat.json': SEAT,
    'node_modules/@example/mapped/package.json': {
      exports: { '.': { types: './a.d.ts', default: './a.json' }, './strict': './a.json' },
    },
    'node_modules/@example/mapped/a.json': SEAT,
    'node_modules/script/index.js': 'throw new Error("ran")',
    'node_modules/secret/index.js': '',
    'node_modules/shadowed/seat.json': { fields: ['row'] },
    'app/shadowed/seat.json': SEAT,
    'store/node_modules/linked/index.json': { extends: 'inner' },
    'store/node_modules/inner/index.json': SEAT,
  });
  symlinkSync(join(folder, 'store/node_modules/linked'), join(folder, 'node_modules/linked'), 'junction');
  const cwd = process.cwd();
  beforeEach(() => process.chdir(join(folder, 'app')));
  afterEach(() => process.chdir(cwd));
  const masked = (base) => createMasker({ extends: [base] }).text(LINE);

  for (const name of [
    'plain',
    'plain/seat.json',
    '@example/mapped',
    '@example/mapped/strict',
    'linked',
    '../node_modules/linked/index.json',
    'shadowed/seat.json',
  ])
    it(`finds ${name}`, () => expect(masked(name)).to.equal(ONLY_SEAT));

  for (const [name, message] of Object.entries({
    script: /never runs code[^]*require\('script'\)/,
    '../node_modules/script/index.js': /is a script[^]*-c/,
    secret: /did you mean "secrets"/,
    util: /unknown preset/,
    '@example/absent': /install the package/,
    '@example/mapped/a.json': /"exports"/,
  }))
    it(`refuses ${name}`, () => expect(() => masked(name)).to.throw(ConfigError, message));

  it('takes objects, nested or loaded', () => {
    expect(masked({ extends: SEAT })).to.equal(ONLY_SEAT);
    expect(masked(loadConfig('../node_modules/plain/policy.yml'))).to.equal(ONLY_SEAT);
  });

  it('takes an object for a level', () => {
    const format = mask.json({ fields: [], levels: { info: { extends: [SEAT] } } });
    expect(lineOf([format], LINE)).to.contain(ONLY_SEAT);
  });

  it('names the place of a mistake in an object', () => {
    expect(() => masked({ extends: [{ patterns: ['('] }] })).to.throw(
      /^extends\[0].extends\[0].patterns\[0]: /,
    );
    expect(() => masked({ extends: 'defualts' })).to.throw(/^extends\[0].extends\[0]: unknown preset/);
    expect(() => masked({ env: { other: { extends: { feilds: [] } } } })).to.throw(
      /^extends\[0].env.other.extends\[0].feilds: /,
    );
  });

  it('refuses a circle of objects, and an object in a file', () => {
    const circle = { levels: { info: { extends: [] } } };
    circle.levels.info.extends.push({ extends: circle });
    expect(() => masked(circle)).to.throw(ConfigError, /extending itself/);
    const file = join(folderWith({ 'a.json': { extends: [SEAT] } }), 'a.json');
    expect(() => masked(file)).to.throw(ConfigError, /a\.json:\d+.*only a policy in code/);
  });
});
