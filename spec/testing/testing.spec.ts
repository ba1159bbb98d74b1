import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { AssertionError, expect, use } from 'chai';
import { createMasker, mask } from 'winston-mask';
import { chaiMask, describeFixtures } from 'winston-mask/testing';
import { fixture, folderWith, root } from '../support/files';

const policy = fixture('logs', 'masking.json');
use(chaiMask);

describeFixtures(fixture('logs'), policy);

describe('describeFixtures', () => {
  function mocha(files) {
    const spec = `require(${JSON.stringify(require.resolve('winston-mask/testing'))}).describeFixtures('logs', { fields: ['pin'] });`;
    const cwd = folderWith({ ...files, 'spec.js': spec });
    return spawnSync(process.execPath, [require.resolve('mocha/bin/mocha.js'), '--no-color', 'spec.js'], {
      cwd,
      encoding: 'utf8',
    });
  }

  it('fails a pair that differs, with a diff, and a log with no twin', () => {
    const { stdout } = mocha({
      'logs/a.log': 'pin=1',
      'logs/a.masked.log': 'pin=****',
      'logs/b.log': 'tan=1',
      'logs/b.masked.log': 'tan=*',
      'logs/c.log': '',
    });
    expect(stdout)
      .to.contain('1 passing')
      .and.contain('2 failing')
      .and.match(/-tan=\*\n\s*\+tan=1/)
      .and.contain('c.log has no twin');
  });

  const RUNNERS = {
    'node:test': [['--test', '--test-reporter=tap', 'a.test.js'], /# pass 1\n# fail 1/],
    Vitest: [[join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--no-color'], /1 failed \| 1 passed/],
  };
  for (const [runner, [args, counts]] of Object.entries(RUNNERS)) {
    it(`works under ${runner}`, () => {
      const cwd = folderWith({
        'a.test.js': `require(${JSON.stringify(require.resolve('winston-mask/testing'))}).describeFixtures('logs');`,
        'logs/a.log': 'pin=1',
        'logs/a.masked.log': 'pin=****',
        'logs/b.log': 'tan=1',
        'logs/b.masked.log': 'tan=*',
      });
      expect(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout).to.match(counts);
    });
  }

  it('fails a folder with no pair', () =>
    expect(mocha({}).stdout).to.contain('1 failing').and.contain('holds no fixture'));
});

describe('the chai plugin', () => {
  const line = '{"SSN":"786445563","city":"Chicago"}';

  it('asserts on a policy, a masker or a format, for a line or for data', () => {
    for (const subject of [policy, createMasker(policy), mask(policy)]) {
      expect(subject).to.hide('786445563', line).and.keep('Chicago', line).and.hide('jo@example.com');
      expect(subject).to.hide('hunter2', { password: 'hunter2' }).and.not.hide('Chicago', line);
    }
  });

  it('wants all of the value hidden, as its mask intends', () => {
    expect({ patterns: ['pw=(.)'] })
      .to.not.hide('hunter2', 'pw=hunter2')
      .and.not.hide('hunter2', { a: 'pw=hunter2' });
    expect({ fields: [{ name: 'pw', mask: { keepEnd: 4 } }] }).to.hide('hunter2', 'pw=hunter2');
  });

  it('fails when it should, also for a text that was never there', () => {
    expect(() => expect(policy).to.hide('Chicago', line)).to.throw(AssertionError, 'to hide "Chicago"');
    expect(() => expect(policy).to.keep('786445563', line)).to.throw(AssertionError);
    expect(() => expect(policy).to.hide('typo', line)).to.throw('nothing is tested');
  });
});
