import { expect } from 'chai';

export const table = (masker, rows) => {
  for (const [input, output = input] of rows)
    it(`${JSON.stringify(input)}`, () => expect(masker.text(input)).to.equal(output));
};
