// The answers in fixtures/java are those of Java 17, Logback 1.2.11 and Log4j 2.19.
import { expect } from 'chai';
import { LEVEL, MESSAGE } from 'triple-beam';
import { ConfigError, createMasker, patternLayout } from 'winston-mask';
import { readJson } from '../support/files';

function answersAsJava(file, compile) {
  for (const vector of readJson('java', file)) {
    it(vector.id, () => {
      if (vector.refused) return expect(() => compile(vector)).to.throw(ConfigError);
      let run;
      try {
        run = compile(vector);
      } catch (error) {
        // A corner that JavaScript's engine cannot follow may be refused, or hide more. It may never hide less.
        return expect(vector.loose && error instanceof ConfigError, error.message).to.equal(true);
      }
      const [actual, expected] = run();
      const lenient = (text) => text.replace(/[^]/g, (char, at) => (actual[at] === '*' ? '*' : char));
      expect(actual).to.equal(vector.loose ? lenient(expected) : expected);
    });
  }
}

describe('mask patterns, beside MaskingPatternLayout', () => {
  answersAsJava('mask.json', ({ patterns, input, expected, overlapAll }) => {
    const [first, all] = ['first', 'all'].map((overlap) => createMasker({ patterns, overlap }));
    if (overlapAll) expect(all.text(input)).to.equal(overlapAll);
    return () => [first.text(input), expected];
  });

  it('gives the answers of Java on generated patterns', () => {
    const { mask, replace } = readJson('java', 'generated.json');
    for (const { pattern, input, expected } of mask)
      expect(createMasker({ patterns: [pattern] }).text(input), pattern).to.equal(expected);
    for (const { pattern, input, expected } of replace)
      expect(
        createMasker({ replace: { regex: pattern, replacement: '<$0|$1>' } }).text(input),
        pattern,
      ).to.equal(expected);
  });

  it('does not split a CRLF between two rounds of \\R', () => {
    expect(createMasker({ patterns: ['\\R{2}(\\w+)'] }).text('a\r\nb\r\n\r\nc')).to.equal('a\r\nb\r\n\r\n*');
  });

  it('refuses by name what it cannot honour', () => {
    const names = {
      '\\G(a)': '\\G',
      '(\\X)': '\\X',
      '\\b{g}(a)': '\\b{g}',
      '(\\p{Nope})': 'Nope',
      '(?<=(?>a))(b)': 'lookbehind',
      '(a*?)+': 'empty text',
    };
    for (const [pattern, name] of Object.entries(names))
      expect(() => createMasker({ patterns: [pattern] })).to.throw(ConfigError, name);
  });
});

describe('replace rules, beside Matcher.replaceAll', () => {
  answersAsJava('replace.json', ({ regex, replacement, input, expected }) => {
    const masker = createMasker({ replace: { regex, replacement } });
    return () => [masker.text(input), expected];
  });
});

describe('layouts, beside Logback and Log4j2', () => {
  answersAsJava('layout.json', ({ pattern, dialect, event: { level, mdc, ...event }, expected }) => {
    const format = patternLayout({ pattern, dialect });
    const info = { ...mdc, ...event, level: level.toLowerCase(), [LEVEL]: level.toLowerCase() };
    return () => [format.transform(info)[MESSAGE], expected.replace(/\n(?=(?:\x1b\[[\d;]*m)*$)/, '')];
  });
});
