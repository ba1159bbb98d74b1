// A text is decoded three times at most, so that layers of encoding cannot multiply the cost of a search.
import { expect } from 'chai';
import { inEachWiring } from '../support/line-wirings';

const repeated = (encode, times, text) => (times ? repeated(encode, times - 1, encode(text)) : text);

function expectLines(policy, message, expected) {
  for (const { wiring, line } of inEachWiring(policy)(message)) expect(line, wiring).to.equal(expected);
}

describe('the count of decodings', () => {
  it('is three for percent escapes', () => {
    const message = (times, value) => `got ${repeated(encodeURIComponent, times, `{"seat":"${value}"}`)}`;
    const policy = { fields: ['seat'] };
    for (const times of [1, 2, 3]) expectLines(policy, message(times, 'A12'), message(times, '****'));
    expectLines(policy, message(4, 'A12'), message(4, 'A12'));
  });

  it('is three for the escapes in a known value', () => {
    const policy = { values: [{ value: 'Finch&Hollow8' }] };
    const message = (times) => `got Finch\\${'u005c'.repeat(times - 1)}u0026Hollow8 back`;
    for (const times of [1, 2, 3]) expectLines(policy, message(times), 'got **** back');
    expectLines(policy, message(4), message(4));
  });
});
