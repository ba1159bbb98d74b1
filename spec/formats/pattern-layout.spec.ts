import { expect } from 'chai';
import { mask, patternLayout } from 'winston-mask';
import { lineOf } from '../support/logging';

describe('%mask in patternLayout()', () => {
  it('hides what a path names, and leaves the rest of the line', () => {
    const layout = patternLayout({
      pattern: '%mask(%X{user}) %X{user}',
      policy: { paths: ['user.codes[0]'] },
    });
    expect(lineOf([layout], 'x', { user: { codes: [1] }, n: 1 })).to.equal(
      '{"codes":["****"]} {"codes":[1]}',
    );
  });

  it('tells onMask of what it hides, and of nothing else', async () => {
    const events = [];
    const policy = { fields: ['pin', 'unprinted'], onMask: ({ rule }) => events.push(rule) };
    const line = lineOf([patternLayout({ pattern: '%mask(%m)', policy })], 'pin=12', { unprinted: 'abc' });
    await null;
    expect([line, events]).to.deep.equal(['pin=****', ['field pin']]);
  });
});

describe('a word that changes its text', () => {
  const SECRET = 'Tom&Jerry-2024';
  for (const [layout, expected] of [
    ['%enc{%m}{HTML}', 'sent ****'],
    ['%maxLen{%m}{12}', 'sent ****'],
  ])
    it(`hides a secret that the message repeats, in ${layout}`, () => {
      expect(lineOf([mask({ layout, dialect: 'log4j2' })], `sent ${SECRET}`, { token: SECRET })).to.equal(
        expected,
      );
    });
});
