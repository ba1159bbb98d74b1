import { expect } from 'chai';
import { inEachWiring } from '../support/line-wirings';

describe('the mask "none" on a pattern', () => {
  const SHOWN = { regex: 'ref=(\\S+)', mask: 'none' };

  function expectLines(policy, message, expected) {
    for (const { wiring, line } of inEachWiring(policy)(message)) expect(line, wiring).to.equal(expected);
  }

  it('keeps its match from a later pattern', () => {
    expectLines({ patterns: [SHOWN, '(\\d{4})'] }, 'ref=1234 pin 5678', 'ref=1234 pin ****');
  });

  it('does not keep its match from a later pattern with overlap: "all"', () => {
    expectLines({ patterns: [SHOWN, '(\\d{4})'], overlap: 'all' }, 'ref=1234 pin 5678', 'ref=**** pin ****');
  });

  it('does not keep its match from a detector', () => {
    const card = '4111'.padEnd(16, '1');
    expectLines(
      { patterns: [SHOWN], detect: ['creditCard'] },
      `ref=${card} ref=7`,
      `ref=${'*'.repeat(16)} ref=7`,
    );
  });

  it('is not reported to onMask', () => {
    const events = [];
    expectLines({ patterns: [SHOWN], onMask: (event) => events.push(event) }, 'ref=1234', 'ref=1234');
    expect(events).to.deep.equal([]);
  });
});
