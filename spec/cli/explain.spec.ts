import { expect } from 'chai';
import { cli } from '../support/cli';

describe('winston-mask explain', () => {
  const files = {
    'masking.json': { patterns: [{ name: 'order', regex: 'order (\\d+)' }], fields: ['password'] },
  };
  const line = '订单 order 4711 password=hunter2';

  it('marks each span with its rule, and shows no value', () => {
    expect(cli(['explain', line], files).out.split('\n')).to.deep.equal([
      '订单 order **** password=*******',
      '           ^^^^ pattern order',
      '                         ^^^^^^^ field password',
      '',
      'Logged as: 订单 order **** password=****',
      '',
    ]);
  });

  it('reads standard input, and reports as JSON', () => {
    expect(cli(['explain', '-', '--json'], files, { input: `${line}\r\n` }).json().spans).to.deep.equal([
      { start: 9, end: 13, rule: 'order', kind: 'pattern' },
      { start: 23, end: 30, rule: 'field password', kind: 'field' },
    ]);
  });
});
