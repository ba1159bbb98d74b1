// The promises, on whole generated calls in generated wirings.
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { stringify } from '../../lib/stringify/stringify';
import { SPLAT } from 'triple-beam';
import * as product from 'winston-mask';
import { SECRET } from '../support/call-scope';
import { SECRET_TOKEN, boxedCall, brokenCall, exemptCall, harmlessCall, secretCall } from '../support/calls';
import { runs } from '../support/samples';
import { WIRINGS, extraRules, maskedBy, stopped, unmasked } from '../support/wirings';

const masked = maskedBy(product);
const dump = (data) => inspect(data, { depth: null, getters: true, maxStringLength: null });

/**
 * logstash() takes the message out of the entry, and with it the template of `password=%s` and the marks of its
 * objects.
 */
function losesMessage({ logger, transport = [] }, { args }) {
  return (
    /logstash.*mask/.test([...logger, ...transport].join()) &&
    (SECRET_TOKEN.test(args) || /Person/.test(args))
  );
}

/**
 * An entry is a snapshot. util.inspect tells that from the original by a getter, which has become its value, and by
 * the way it numbers cycles.
 */
function showsSnapshot({ logger, transport = [] }, call) {
  const source = Object.values(call).join();
  const inspects = /prettyPrint/.test([...logger, ...transport].join()) || /%[soO]/.test(source);
  return inspects && /inGetter|cyclic/.test(source);
}

/** All that a transport can get at, whether it inspects the entry or serializes it. */
const exposed = ({ lines, entries }) =>
  [...lines, dump(entries), stringify(entries.map((entry) => [entry, entry[SPLAT]]))].join('\n');

function showsNoSecret(output, bare) {
  expect(output.lines).to.have.length(1);
  expect(output.lines[0]).to.be.a('string').and.not.contain('[withheld');
  expect(/info/i.test(output.lines[0]), 'the level is shown').to.equal(/info/i.test(bare.lines[0]));
  expect(exposed(output)).to.not.contain(SECRET);
}

describe('mask.json() alone (fuzz)', () => {
  it('writes JSON even for the calls on which json() throws', () => {
    fc.assert(
      fc.property(brokenCall, (call) => {
        // The logger itself can throw, as it assigns defaultMeta, before any format runs.
        fc.pre(!stopped({ logger: ['mask.json'] }, call).thrown);
        const { lines, thrown } = masked({ logger: ['mask.json'] }, call);
        if (thrown) throw thrown;
        expect(lines[0]).to.not.contain(SECRET);
        JSON.parse(lines[0]);
      }),
      runs(500),
    );
  });
});

for (const [place, wirings] of Object.entries(WIRINGS)) {
  describe(`${place} (fuzz)`, () => {
    /** winston's own formats throw on some data, such as a BigInt for `%j`. Those calls are left out. */
    const holds = (
      calls,
      check,
      isBeyondLimits = (_wiring, _call) => false,
      ruleNames = fc.constant('none'),
    ) =>
      fc.assert(
        fc.property(wirings, calls, ruleNames, (formats, call, rules) => {
          const wiring = { ...formats, rules };
          fc.pre(!isBeyondLimits(wiring, call));
          const bare = unmasked(wiring, call);
          fc.pre(!bare.thrown);
          const output = masked(wiring, call);
          if (output.thrown) throw output.thrown;
          check(output, bare, () => stopped(wiring, call));
        }),
        runs(150),
      );

    it('logs every call that winston logs, even with data that cannot be read', () => {
      holds(
        brokenCall,
        ({ lines }) => {
          expect(lines).to.have.length(1);
          expect(lines[0]).to.be.a('string').and.not.contain(SECRET);
        },
        losesMessage,
      );
    });

    it('lets no secret reach the line, the fields or the arguments', () => {
      holds(secretCall, showsNoSecret, losesMessage);
    });

    it('lets no further rule uncover a secret', () => {
      holds(secretCall, showsNoSecret, losesMessage, extraRules);
    });

    it('reads a boxed string of another realm', () => {
      holds(boxedCall, showsNoSecret);
    });

    it('hides a secret that equals an exempt value', () => {
      const check = (output) => {
        expect(output.lines[0]).to.match(/info/i);
        expect(exposed(output)).to.not.match(new RegExp(`password\\W{1,4}${SECRET}`));
      };
      holds(exemptCall, check, losesMessage, fc.constant('exemption'));
    });

    it('prints a harmless entry as winston does', () => {
      holds(harmlessCall, ({ lines }, bare) => expect(lines).to.deep.equal(bare.lines), showsSnapshot);
    });

    it("changes nothing in the caller's data", () => {
      // winston and its formats write to an entry that is the caller's own, and that much is allowed.
      holds(secretCall, ({ input }, bare, untilMask) =>
        expect(dump(input)).to.be.oneOf([dump(untilMask().input), dump(bare.input)]),
      );
    });
  });
}
