import { createMasker } from 'winston-mask';
import { table } from '../../support/text-table';

describe('a JSON line', () => {
  table(
    createMasker({
      patterns: ['"SSN":"(.*?)"', '\\b(4\\d{15})\\b', 'pin=(.*)', '^(x\\d)$'],
      paths: ['/a/b', { path: 'gone', mask: 'remove' }],
    }),
    [
      [
        '{"z":1.50,"a":{ "b":[1] },"n":12345678901234567890123}',
        '{"z":1.50,"a":{ "b":"****" },"n":12345678901234567890123}',
      ],
      ['{"gone":1,"k":{"x":1,"gone":2}}', '{"k":{"x":1}}'],
      ['{"card":4111111111111111}', '{"card":"****************"}'],
      ['{"SSN":"a\\"b","k":1}', '{"SSN":"****","k":1}'],
      ['{"m":"pin=1","k":"kept"}', '{"m":"pin=*","k":"kept"}'],
      ['{"m":"{\\"SSN\\":\\"12\\"}"}', '{"m":"{\\"SSN\\":\\"**\\"}"}'],
      ['{"m":"a\\nx1"}', '{"m":"a\\n**"}'],
    ],
  );
});
