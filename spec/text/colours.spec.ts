import { createMasker } from 'winston-mask';
import { table } from '../support/text-table';

describe('colour codes', () => {
  table(createMasker({ patterns: ['\\b(\\d{4})\\b', 'key=(\\w+)'] }), [
    ['\x1b[32m1234\x1b[39m', '\x1b[32m****\x1b[39m'],
    ['key=\x1b[1mab\x1b[0mcd', 'key=\x1b[1m**\x1b[0m**'],
  ]);
});
