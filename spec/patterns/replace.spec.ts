import { expect } from 'chai';
import winston from 'winston';
import { replace } from 'winston-mask';
import { lineOf } from '../support/logging';

const { json, simple } = winston.format;

describe('replace()', () => {
  it('runs its rules in order, and keeps JSON valid', () => {
    const rules = [
      { regex: `(?<=firstName=')[^']+?(?=')|(?<="age":)\\d+(?=(,|\\s|}))`, replacement: '****' },
      { regex: '(?<key>first)Name', replacement: '${key}\\$$&' },
    ];
    expect(lineOf([json(), replace(rules)], "firstName='Jo'", { age: 41 })).to.equal(
      `{"age":"****","level":"info","message":"first$firstName='****'"}`,
    );
  });

  it('matches ^ and $ at the ends of each string of a JSON text', () => {
    const formats = [
      winston.format.printf(({ message }) => message),
      replace({ regex: '^A\\d+$', replacement: 'seat' }),
    ];
    expect(lineOf(formats, '{"a":"A12","b":"at A12"}')).to.equal('{"a":"seat","b":"at A12"}');
  });

  it('is not multiline unless it says so', () => {
    const lines = ['^b', '(?m)^b'].map((regex) =>
      lineOf([simple(), replace({ regex, replacement: '*' })], 'a\nb'),
    );
    expect(lines).to.deep.equal(['info: a\nb', 'info: a\n*']);
  });
});
