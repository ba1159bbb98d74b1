import { expect } from 'chai';
import { format } from 'winston';
import { createMasker, mask, maskLogger } from 'winston-mask';
import { capture } from '../support/logging';

const { json } = format;
const whole = (made, policy) => (maskLogger(made.logger, policy), made);
const WIRINGS = {
  'mask.json()': (policy) => capture([mask.json(policy)]),
  'mask(), json()': (policy) => capture([mask(policy), json()]),
  'json(), mask()': (policy) => capture([json(), mask(policy)]),
  'json() as the layout': (policy) => capture([mask({ ...policy, layout: json() })]),
  'maskLogger()': (policy) => whole(capture([json()]), policy),
  'maskLogger(), json() on the transport': (policy) =>
    whole(capture([], { transport: { format: json() } }), policy),
};

const CARD = 4111111111111111;
const CASES = {
  detectors: [
    { mask: 'typed' },
    { to: 13912345678, paid: [CARD, BigInt(CARD)], text: `${CARD}`, body: `{"n":${CARD}}`, count: 7 },
    { to: 0, paid: [0, 0], text: '****', body: '{"n":0}', count: 7 },
  ],
  'a pattern that finds some digits': [
    { patterns: [{ regex: '(471)', mask: 'typed' }] },
    { once: -94712.5, twice: 4719471, text: 'a 4712', count: 7 },
    { once: 0, twice: 0, text: 'a ****2', count: 7 },
  ],
  'a pattern with the key': [
    { patterns: ['"pin":(\\d+)'], mask: 'typed' },
    { pin: 4712, count: 7 },
    { pin: 0, count: 7 },
  ],
  'a known value': [{ values: ['830571946205'], mask: 'typed' }, { n: 830571946205 }, { n: 0 }],
  'a rule with another mask': [
    { patterns: [{ regex: '(471)', mask: 'stars' }], mask: 'typed' },
    { n: 4712 },
    { n: '***2' },
  ],
};

for (const [name, [policy, data, expected]] of Object.entries(CASES))
  describe(`the mask "typed", with ${name}`, () => {
    it('masks data', () => expect(createMasker(policy).value(data)).to.eql(expected));

    for (const [wiring, make] of Object.entries(WIRINGS))
      it(`masks the line and the fields: ${wiring}`, () => {
        const { logger, lines, entries } = make(policy);
        logger.info('m', data);
        expect(JSON.parse(lines[0])).to.deep.include(expected);
        expect(entries[0]).to.deep.include(expected);
      });
  });
