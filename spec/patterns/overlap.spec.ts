import { expect } from 'chai';
import fc from 'fast-check';
import { createMasker } from 'winston-mask';
import { starGroups } from '../../bench/straight-port';
import { runs } from '../support/samples';

// They take text from each other, and on any one line several of them find nothing.
const PATTERNS = [
  'user=(\\w+)',
  'pin=(\\d+)',
  '(\\w+@\\w+\\.\\w+)',
  '(\\d+)\\.(\\d+)',
  '=(\\S{2})',
  '(a)b',
  'b(\\w*)',
  '^(\\w)',
  '(?<=@)(\\w+)',
  '(\\d) \\w',
  'never=(\\w+)',
];
const UNITS = ['user=', 'pin=', 'bob', 'ab', '@', '@example.com', '12', '.', ' ', '\n'];

const patterns = fc.shuffledSubarray(PATTERNS, { minLength: 2, maxLength: 5 });
const lines = fc.array(fc.string({ unit: fc.constantFrom(...UNITS), maxLength: 10 }), { minLength: 8 });

function union(sources, line) {
  const starred = sources.map((source) => starGroups(new RegExp(source, 'gm'))(line));
  return line.replace(/[^]/g, (character, at) => (starred.some((one) => one[at] === '*') ? '*' : character));
}

describe('overlap: "all" (fuzz)', () => {
  it('hides the union of what the joined regex and each pattern alone hide', () => {
    fc.assert(
      fc.property(patterns, lines, (sources, texts) => {
        const masker = createMasker({ patterns: sources, overlap: 'all' });
        const expected = texts.map((line) => union([sources.join('|'), ...sources], line));
        expect(texts.map(masker.text)).to.deep.equal(expected);
        expect(masker.value(texts)).to.deep.equal(expected);
      }),
      runs(300),
    );
  });
});
