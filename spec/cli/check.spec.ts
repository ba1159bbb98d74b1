import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { cli } from '../support/cli';
import { PATTERNS } from '../support/samples';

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
