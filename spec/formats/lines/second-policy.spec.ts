import { expect } from 'chai';
import { format } from 'winston';
import { mask } from 'winston-mask';
import { capture } from '../../support/logging';

describe('a line that a second policy writes', () => {
  const first = { patterns: ['user=(\\w+)'] };
  const other = { fields: ['other'] };
  const printf = format.printf(({ message, who }) => `${message} user=${who}`);

  for (const [kind, layout] of Object.entries({ format: printf, pattern: '%m user=%X{who}' })) {
    it(`with a ${kind} is searched by the first`, () => {
      const { logger, lines, entries } = capture([mask(first), mask({ ...other, layout })]);
      logger.info('hi', { who: 'annsmith' });
      expect([lines[0], entries[0].who]).to.eql(['hi user=********', '********']);
    });
  }
});
