import { expect } from 'chai';
import { createMasker, mask } from 'winston-mask';
import { Budget } from '../../lib/regex/search/budget';
import { lineOf } from '../support/logging';

const LIMIT = 100;
/** The clock goes on and the thread does not run, as under a CPU quota. */
const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1.5 * LIMIT);

/** Pauses the process once, when a regex is about to find the second card of a text. */
function withPauseInSearch(work) {
  const { exec } = RegExp.prototype;
  let pauses = 0;
  RegExp.prototype.exec = function (text) {
    const match = exec.call(this, text);
    if (match?.[0] === '<card>2222</card>' && !pauses++) pause();
    return match;
  };
  try {
    return work();
  } finally {
    RegExp.prototype.exec = exec;
    expect(pauses).to.be.above(0);
  }
}

describe('the time limit', () => {
  const policy = { patterns: ['<card>(.*?)</card>', '<pin>(.*?)</pin>'], limits: { timeoutMs: LIMIT } };

  for (const [kind, length] of [
    ['brief', 200],
    ['interruptible', 5000],
  ] as const)
    it(`does not count a pause in a search that is ${kind}`, () => {
      const row = `<pin>7777</pin><card>1111</card><pin>8888</pin><card>2222</card>${'.'.repeat(length)}`;
      const line = withPauseInSearch(() => lineOf([mask.json(policy)], 'm', { rows: [row, `${row}!`] }));
      const masked = row.replace(/\d/g, '*');
      expect(JSON.parse(line).rows).to.eql([masked, `${masked}!`]);
    });

  it('stops a slow regex that was paused, and leaves time for the next search', () => {
    const budget = new Budget(LIMIT);
    let attempts = 0;
    const slow = () => (attempts++ || pause(), /^(a+)+$/.test(`${'a'.repeat(60)}!`));
    expect(() => budget.run(Infinity, slow, () => 'slow'))
      .to.throw()
      .with.property('code', 'timeout');
    expect(attempts).to.be.within(2, 4);
    expect(
      budget.run(
        1,
        () => 'done',
        () => 'next',
      ),
    ).to.equal('done');
  });

  it('adds up brief searches', () => {
    const { value } = createMasker({
      patterns: ['^((a+)+)$|(a.*b)'],
      limits: { timeoutMs: 1 },
      onError() {},
    });
    expect(value(Array(5000).fill(`${'a'.repeat(10)}!`)).at(-1)).to.include('out of time');
  });
});
