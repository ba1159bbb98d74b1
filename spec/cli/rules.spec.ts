import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { cli } from '../support/cli';
import { SAVED, read } from '../support/files';
import { PATTERNS } from '../support/samples';

describe('winston-mask', () => {
  it('exits with 2 on bad usage and on a bad policy, and with 0 on --help', () => {
    expect([cli(['scrab']), cli([]), cli(['--help'])].map(({ status }) => status)).to.deep.equal([2, 2, 0]);
    const { status, err } = cli(['check'], { 'masking.json': { paterns: [] } });
    expect(status).to.equal(2);
    expect(err).to.contain('masking.json:2').and.contain('did you mean "patterns"');
  });

  it('does not repeat a log line that it took for an option', () => {
    expect(cli(['explain', '--password=hunter2']).err)
      .to.contain('error')
      .and.not.contain('hunter2');
  });

  it('colours its reports only when that is wanted', () => {
    const hasColour = (env) => cli(['check'], {}, { env }).out.includes('\x1b[');
    expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasColour)).to.deep.equal([
      false,
      true,
      false,
    ]);
  });

  it('loads registered masks with --require', () => {
    const files = {
      'masks.cjs': `require(${JSON.stringify(require.resolve('winston-mask'))}).registerMask('size', (value) => value.length);`,
      'masking.json': { fields: [{ name: 'pin', mask: 'size' }] },
    };
    expect(cli(['scrub', '-r', 'masks.cjs'], files, { input: 'pin=98765' }).out).to.equal('pin=5');
  });
});

describe('winston-mask init', () => {
  it('writes a policy and a pair that pass test, check and scan', () => {
    const { cwd, out } = cli(['init']);
    expect(out).to.contain("mask('masking.json')");
    expect(JSON.parse(read(cwd, 'masking.json')).$schema).to.equal('./node_modules/winston-mask/schema.json');
    expect(read(cwd, 'fixtures/example.masked.log')).to.contain('CUST-******');
    for (const args of [['test'], ['check'], ['scan', 'fixtures/example.log']])
      expect(cli(args, cwd).status).to.equal(0);
  });

  it('overwrites nothing', () => {
    const { cwd, json } = cli(['init', '--json'], { 'masking.json': '{}', 'fixtures/example.log': 'mine' });
    expect(json().written).to.deep.equal([]);
    expect([read(cwd, 'masking.json'), read(cwd, 'fixtures/example.log')]).to.deep.equal(['{}', 'mine']);
  });
});

describe('winston-mask test', () => {
  const policy = { patterns: ['pin=(\\d+)', { name: 'unused', regex: 'tan=(\\d+)' }] };

  it('shows a diff, and the rules that no fixture exercises', () => {
    const { status, out } = cli(['test', 'f'], {
      'masking.json': policy,
      'f/a.log': 'pin: 12',
      'f/a.masked.log': 'pin: **',
    });
    expect(status).to.equal(1);
    expect(out)
      .to.contain('-pin: **')
      .and.contain('+pin: 12')
      .and.contain('No fixture exercises: patterns[0], unused');
  });

  it('fails a log with no twin, until --update writes it', () => {
    const { cwd, status } = cli(['test'], { 'masking.json': policy, 'fixtures/deep/a.log': 'pin=12\n' });
    expect([status, cli(['test', '--update'], cwd).status]).to.deep.equal([1, 0]);
    expect(read(cwd, 'fixtures/deep/a.masked.log')).to.equal('pin=**\n');
    expect(cli(['test', '--json'], cwd).json()).to.deep.include({
      passed: 1,
      failed: 0,
      unexercised: ['unused'],
    });
    writeFileSync(join(cwd, 'fixtures/orphan.masked.log'), '');
    expect(cli(['test', '--update'], cwd).status).to.equal(1);
  });

  it('fails a folder with no pair', () => {
    expect([
      cli(['test'], { 'fixtures/notes.txt': '' }).status,
      cli(['test', 'missing']).status,
    ]).to.deep.equal([1, 2]);
  });

  it('reads policies and fixtures however they were saved', () => {
    for (const [way, save] of Object.entries(SAVED)) {
      const files = {
        'masking.json': save('// règles\n{ "patterns": ["clé=(.+)"], }\n'),
        'fixtures/a.log': save('clé=été\nok\n'),
        'fixtures/a.masked.log': 'clé=***\nok\n',
      };
      expect(cli(['test'], files).status, way).to.equal(0);
    }
  });
});

describe('winston-mask check', () => {
  const findings = (policy) => cli(['check', '--json'], { 'masking.json': policy }).json().findings;

  it('passes sound patterns', () => {
    const patterns = [
      ...PATTERNS,
      'password=(\\S+)',
      'Authorization:\\s*(.*)',
      '(?i)(?:pin|tan)=(\\d{4})',
      '(\\d{3})-\\d{4}',
      '(hunter2)',
    ];
    expect(findings({ patterns })).to.deep.equal([]);
  });

  it('finds each kind of mistake, at its line', () => {
    const mistakes = {
      'password=\\S+': 'noGroup',
      'Authorization:\\s*(.*?)': 'emptyGroup',
      'token=.*(.*)': 'emptyGroup',
      'secret=(.+?)': 'shortGroup',
      '(password)=\\S+': 'keyGroup',
      '(?i)\\"(ssn|tin)\\"\\s*:\\s*\\"[^"]*\\"': 'keyGroup',
      '(pwd=)\\w+': 'keyGroup',
    };
    const found = findings({ patterns: Object.keys(mistakes) }).filter(({ code }) => code !== 'slow');
    expect(found.map(({ code, line }) => [code, line])).to.deep.equal(
      Object.values(mistakes).map((code, at) => [code, at + 3]),
    );
  });

  it('finds duplicates, however they are spelt, and looks into levels', () => {
    const policy = {
      patterns: ['id=(\\d+)'],
      fields: ['a', 'a'],
      levels: { debug: { patterns: ['id=([0-9]+)'] } },
    };
    expect(findings(policy).map(({ rule, code }) => `${rule} ${code}`)).to.have.members([
      'fields[1] duplicate',
      'levels.debug.patterns[0] duplicate',
    ]);
  });

  it('gives a slow pattern a safer spelling that hides the same', () => {
    const slow = {
      'id=((a+)+);': 'id=aaa;',
      'name=((\\w+\\s?)+);': 'name=ab cd;',
      '.*pin=(\\d+).*!': 'x pin=12 !',
    };
    const found = findings({ patterns: Object.keys(slow) });
    expect(found.map(({ message }) => /exponential|quadratic/.exec(message)[0])).to.deep.equal([
      'exponential',
      'exponential',
      'quadratic',
    ]);
    Object.entries(slow)
      .slice(0, 2)
      .forEach(([regex, line], at) => {
        const patterns = [found[at].suggestion];
        expect(createMasker({ patterns }).text(line)).to.equal(
          createMasker({ patterns: [regex] }).text(line),
        );
        expect(findings({ patterns }).filter(({ message }) => message.includes('exponential'))).to.deep.equal(
          [],
        );
      });
    expect(cli(['check'], { 'masking.json': { patterns: Object.keys(slow) } }).status).to.equal(1);
  });
});

describe('winston-mask explain', () => {
  const files = {
    'masking.json': { patterns: [{ name: 'order', regex: 'order (\\d+)' }], fields: ['password'] },
  };
  const line = '订单 order 4711 password=hunter2';

  it('marks each span with its rule, and shows no value', () => {
    expect(cli(['explain', line], files).out.split('\n')).to.deep.equal([
      '订单 order **** password=*******',
      '           ^^^^ pattern order',
      '                         ^^^^^^^ field password',
      '',
      'Logged as: 订单 order **** password=****',
      '',
    ]);
  });

  it('reads standard input, and reports as JSON', () => {
    expect(cli(['explain', '-', '--json'], files, { input: `${line}\r\n` }).json().spans).to.deep.equal([
      { start: 9, end: 13, rule: 'order', kind: 'pattern' },
      { start: 23, end: 30, rule: 'field password', kind: 'field' },
    ]);
  });
});
