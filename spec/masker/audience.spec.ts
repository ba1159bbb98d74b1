import { expect } from 'chai';
import { ConfigError, createMasker, registerSecret } from 'winston-mask';

const masker = createMasker({ fields: [{ name: 'phone', mask: 'phone' }] });

describe("masker.value for 'responses'", () => {
  it('leaves a registered secret, and refuses an unknown audience', () => {
    const undo = registerSecret('Egret6Marsh');
    const both = [undefined, { for: 'responses' }].map(
      (options) => masker.value({ a: 'Egret6Marsh' }, options).a,
    );
    undo();
    expect(both).to.deep.equal(['****', 'Egret6Marsh']);
    expect(() => masker.value({}, { for: 'response' })).to.throw(ConfigError, 'responses');
  });
});
