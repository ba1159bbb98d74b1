import { expect } from 'chai';
import { mask } from 'winston-mask';
import { lineOf } from '../support/logging';

describe('a pattern for a word that JSON writes itself', () => {
  const cycle = {};
  cycle.value = cycle;
  const DATA = { true: { value: true }, false: { value: false }, null: { value: null }, Circular: cycle };

  for (const [word, data] of Object.entries(DATA)) {
    it(`hides ${word} in the line of mask.json()`, () => {
      const { value } = JSON.parse(lineOf([mask.json({ patterns: [`(${word})`] })], 'saved', { data })).data;
      expect(String(value)).to.contain('****').and.not.contain(word);
    });
  }
});
