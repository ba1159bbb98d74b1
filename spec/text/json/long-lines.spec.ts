import { expect } from 'chai';
import { createMasker } from 'winston-mask';

describe('a long line of JSON', () => {
  it('hides a secret key in every row, and a value that equals a harmless key', () => {
    const rows = (address, word) => Array.from({ length: 200 }, (_, id) => ({ id, [address]: 1, pwd: word }));
    const masked = createMasker().text(JSON.stringify(rows('ann@example.com', 'id')));
    expect(masked).to.equal(JSON.stringify(rows('***************', '****')));
  });
});
