// The tuned search and the prefilter may change the cost of an answer, and never the answer.
import { Script, createContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { ConfigError, createMasker } from 'winston-mask';
import { starGroups } from '../../bench/straight-port';
import { javaLine, javaPattern, sharedLine, sharedPattern } from '../support/generators';
import { PATTERNS, filler, jwt, pem, runs } from '../support/samples';

function maskerOf(policy) {
  try {
    return createMasker({ limits: { timeoutMs: 3000 }, ...policy });
  } catch (error) {
    return fc.pre(!(error instanceof ConfigError));
  }
}

const [script, context] = [new Script('work()'), createContext()];

/** Skips a case on which the plain regex would backtrack for hours. */
function inTime(work) {
  try {
    return script.runInContext(Object.assign(context, { work }), { timeout: 100 });
  } catch (error) {
    fc.pre(error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT');
    throw error;
  }
}

/** The prefilter is built once a masker has seen a few hundred texts. */
function warmed(masker) {
  for (let i = 0; i < 250; i++) masker.value(['~']);
  return masker;
}

describe('the tuned search (fuzz)', () => {
  const lines = (line) => fc.array(line, { minLength: 8, maxLength: 8 });
  const several = (pattern) => fc.array(pattern, { minLength: 1, maxLength: 3 });

  it('equals the plain joined regex that the masker exposes', () => {
    fc.assert(
      fc.property(
        several(javaPattern.filter((pattern) => !/\(\?>|\(\?=.*\((?!\?)|[)RE][*+?]\+|\?\+/.test(pattern))),
        lines(javaLine),
        (patterns, texts) => {
          const masker = maskerOf({ patterns });
          const whole = texts.map((line) => line.replaceAll('😀', 'x'));
          const expected = inTime(() => whole.map(starGroups(masker.regex)));
          expect(whole.map(masker.text)).to.deep.equal(expected);
        },
      ),
      runs(400),
    );
  });

  it('equals a regex that was never parsed by us, on short lines and long', () => {
    // A group under a quantifier is where Java and JavaScript differ.
    const plain = sharedPattern.filter((pattern) => !/\)[*+?{]/.test(pattern));
    fc.assert(
      fc.property(several(plain), lines(sharedLine), (patterns, texts) => {
        const [masker, port] = [maskerOf({ patterns }), starGroups(new RegExp(patterns.join('|'), 'gm'))];
        // In Java, ^ does not match at the very end.
        const all = [...texts, texts[0] + '~'.repeat(600) + texts[1]].map((line) => `${line}.`);
        const expected = inTime(() => all.map(port));
        expect(all.map(masker.text)).to.deep.equal(expected);
      }),
      runs(400),
    );
  });

  it('equals the port on the common patterns, however they are spelt', () => {
    const parts = [
      '"SSN"',
      '"taxId"',
      '"address"',
      ':',
      ' ',
      '"',
      '12',
      '.',
      '10.0.0.1',
      'a-b',
      '@',
      'x.io',
      '\n',
    ];
    for (const patterns of [
      PATTERNS,
      ['((?:\\d{1,3}\\.){3}\\d{1,3})', '"(?:SSN|taxId)":"([^"]*)"', '(\\S+)@'],
    ]) {
      const [masker, port] = [createMasker({ patterns }), starGroups(new RegExp(patterns.join('|'), 'gm'))];
      const line = fc.string({ unit: fc.constantFrom(...parts), maxLength: 30, size: 'max' });
      fc.assert(
        fc.property(line, (text) => masker.text(text) === port(text)),
        runs(2000),
      );
    }
  });
});

describe('the prefilter (fuzz)', () => {
  // A few patterns share one regex, and more share an automaton.
  for (const count of [0, 3, 8]) {
    it(`lets through every value in which a pattern matches, beside ${count} others`, () => {
      const others = Array.from({ length: count }, (_, index) => `#${index}#(.)`);
      fc.assert(
        fc.property(javaPattern, fc.array(javaLine, { minLength: 8, maxLength: 8 }), (pattern, texts) => {
          const data = [...texts, `${'~'.repeat(40)}${texts[0]}${'~'.repeat(45)}`];
          const [cold, warm] = [1, 2].map(() => maskerOf({ patterns: [pattern, ...others] }));
          inTime(() => data.map(starGroups(cold.regex)));
          expect(warmed(warm).value(data)).to.deep.equal(cold.value(data));
        }),
        runs(200),
      );
    });
  }

  it('lets through what a lone detector finds at either end of a value', () => {
    const samples = { ssn: '536-22-8726', creditCard: '4111111111111111', phone: '+44 20 7946 0958' };
    for (const [name, secret] of Object.entries(samples))
      expect(warmed(createMasker({ detect: [name] })).value([secret]), name).not.to.include(secret);
  });

  it('counts as a RegExp without the u flag does', () => {
    expect(warmed(createMasker({ patterns: [/#([\u0080-\uffff]{2})#/] })).value(['#😀#'])).to.deep.equal([
      '#**#',
    ]);
  });

  it('lets through all that the detectors and field names find', () => {
    const secrets = [
      jwt,
      pem,
      'bob@example.com',
      '4111 1111 1111 1111',
      '4111111111111111',
      '536-22-8726',
      '+44 20 7946 0958',
      'call 555 0134',
      '(212) 555-0134',
      '11010519491231002X',
    ];
    const more = [
      'DE89370400440532013000',
      'Bearer a1b2c3d4',
      `ghp_${filler(36)}`,
      `aws_secret_key=${filler(40)}`,
      'db://u:p@h',
      '10.0.0.1',
      'fe80::1',
      'X-Api-Key: a',
      '"pass_word" : 1',
      '<pin>1</pin>',
      '电话：1234567',
    ];
    const glue = ['', ' ', '\n', '"', '=', '-', '1', 'a', '张', '😀', '~'.repeat(37)];
    const policy = { extends: ['defaults', 'personal'] };
    const warm = warmed(createMasker(policy));
    const line = fc.string({
      unit: fc.constantFrom(...secrets, ...more, ...glue, ...glue, ...glue),
      maxLength: 7,
    });
    fc.assert(
      fc.property(fc.array(line, { minLength: 10, maxLength: 10 }), (texts) => {
        expect(texts.map(warm.text)).to.deep.equal(texts.map(createMasker(policy).text));
      }),
      runs(200),
    );
  });
});
