import { expect } from 'chai';
import { createMasker } from 'winston-mask';

describe('a masker', () => {
  it('says that explain() takes text', () => {
    expect(() => createMasker().explain({ pin: 1 })).to.throw('pass JSON.stringify(data)');
  });

  const masker = createMasker({
    patterns: ['user=(\\w+)', /(\d+)X/i],
    replace: { regex: 'end', replacement: 'E' },
    detect: ['email'],
  });

  it('exposes its patterns as one multiline regex', () => {
    expect(masker.regex.multiline).to.equal(true);
    expect('user=a 1x'.match(masker.regex)).to.deep.equal(['user=a', '1x']);
  });

  it('explains each span by its place in the original line', () => {
    const spans = masker
      .explain('12x a@example.com end')
      .map(({ start, end, rule, kind }) => [start, end, rule, kind]);
    expect(spans).to.deep.equal([
      [0, 2, 'patterns[1]', 'pattern'],
      [4, 17, 'email', 'detector'],
      [18, 21, 'replace[0]', 'replace'],
    ]);
  });

  it('lets detectors see what a pattern has consumed', () =>
    expect(masker.text('user=bob@example.com')).to.equal('user=***************'));
});
