// What only the search of the line found is hidden in the fields too. These are the parts that have to stay.
import { expect } from 'chai';
import { format } from 'winston';
import { mask } from 'winston-mask';
import { capture } from '../support/logging';

const { combine, printf, splat } = format;

describe('a find in the line', () => {
  it('is hidden in its field, and not in a timestamp with the same text', () => {
    const DAY = '2026-03-04';
    const layout = printf(({ born }) => `born=${born}`);
    const { logger, entries } = capture([layout, mask({ patterns: ['born=(\\S+)'] })]);
    logger.info('admitted', { born: DAY, timestamp: DAY });
    expect(entries[0]).to.include({ born: '**********', timestamp: DAY });
  });

  it('leaves the %s of a template for a later splat()', () => {
    const text = printf(({ message }) => message);
    const { logger, lines } = capture([text, mask({ patterns: ['seat=(\\S+)'] })], {
      transport: { format: combine(splat(), text) },
    });
    logger.info('seat=%s in row %s', 'A12', 'nine');
    expect(lines).to.deep.equal(['seat=*** in row nine']);
  });
});
