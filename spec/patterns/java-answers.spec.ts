// The answers in fixtures/java are those of Java 17, Logback 1.2.11 and Log4j 2.19.
import { expect } from 'chai';
import { ConfigError, createMasker } from 'winston-mask';
import { readJson } from '../support/files';
import { answersAsJava } from '../support/java-answers';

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
