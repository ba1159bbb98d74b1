// Our own parsers give a result or a ConfigError, whatever they are fed.
import { expect } from 'chai';
import fc from 'fast-check';
import { ConfigError, createMasker, patternLayout } from 'winston-mask';
import { lineOf } from './support/logging';
import { runs } from './support/samples';

const soup = (parts, maxLength = 12) =>
  fc.string({ unit: fc.constantFrom(...parts), maxLength, size: 'max' });
const onError = (error) => errors.push(error.message);
let errors = [];

function survives(input, use, usual = 1500) {
  let results = 0;
  fc.assert(
    fc.property(input, (text) => {
      errors = [];
      try {
        use(text);
        results++;
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
      }
      expect(errors).to.deep.equal([]);
    }),
    runs(usual),
  );
  expect(results).to.be.above(usual / 20);
}

describe('parsers (fuzz)', () => {
  it('of regexes', () => {
    const parts = [
      ...'()[]{}^$|*+?.\\-&,#<>=!: aQEpkx019张😀',
      '(?',
      '(?<n>',
      '(?i)',
      '(?x)',
      '\\p{',
      '\\k<n>',
      '{2,',
      '[^',
      '&&',
      '\\u',
      '(a)',
      '\ud83d',
    ];
    survives(soup(parts, 8), (regex) =>
      createMasker({ patterns: [regex], replace: { regex, replacement: '$0' }, onError }).text('a1 (a) 张😀'),
    );
  });

  it('of layouts', () => {
    const parts = [
      ...'%(){}\\\'",.-5 ',
      '%m',
      '%d',
      '%c',
      '%X',
      '%ex',
      '%replace',
      '%mask',
      '%red',
      '%highlight',
      '%equals',
      '%style',
      'yyyy',
      'UTC',
      '{%m}',
      '(%m)',
    ];
    for (const dialect of ['logback', 'log4j2'])
      survives(soup(parts, 7), (pattern) =>
        expect(
          lineOf([patternLayout({ pattern, dialect, policy: { patterns: [], onError } })], 'hi'),
        ).to.be.a('string'),
      );
  });

  it('of paths', () => {
    const parts = [...'/.[]*"\'~01a ', '__proto__', '["a"]'];
    survives(soup(parts, 6), (path) => createMasker({ paths: [path], onError }).value({ a: [{ a: 1 }] }));
  });

  it('of key=value text', () => {
    const masker = createMasker({ extends: 'defaults', onError });
    const parts = [
      ...'=:"\'`\\{}[]()<>/,;& \n：a1',
      'token',
      'token=',
      '"token":',
      '<token>',
      '</token>',
      '\\"',
      '%3D',
      '=>',
      '\x1b[1m',
      'null',
      'a@b.io',
    ];
    survives(soup(parts, 16), (text) => expect(masker.text(`${text}\n"\n pin=4711`)).to.be.a('string'), 5000);
  });

  it('of JSON lines, which stay JSON', () => {
    const policy = {
      patterns: ['a(.*?)b', '"k":(.{3})', '(\\d)\\d', '(\\\\)', { regex: 'b(..)', mask: { text: '"\\' } }],
      replace: { regex: 'ka.', replacement: '"' },
      fields: ['token', { name: 'b', mask: 'remove' }],
      paths: ['a[0]'],
      onError,
    };
    const masker = createMasker(policy);
    const text = soup([...'abk"\\\n12,:{}😀', 'token=', '{"token":1}'], 6);
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.double(),
        fc.constantFrom(null, true, 12),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(fc.oneof(text, fc.constantFrom('a', 'b', 'k', 'token')), tie('value'), { maxKeys: 3 }),
      ),
    }));
    survives(
      fc.tuple(value, fc.nat(1)),
      ([data, indent]) => JSON.parse(masker.text(JSON.stringify([data], null, indent))),
      3000,
    );
  });
});
