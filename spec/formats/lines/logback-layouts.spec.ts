import { expect } from 'chai';
import { mask, patternLayout } from 'winston-mask';
import { lineOf } from '../../support/logging';

describe('mask({ layout })', () => {
  it('hides a field under %X even if its text is short, or stands in a harmless field too', () => {
    const line = (layout, meta) => lineOf([mask({ extends: ['defaults'], layout })], 'ok', meta);
    expect(line('%m %X{pin} %X', { pin: 1 })).to.equal('ok **** pin=****');
    expect(line('%m [%X{password}]', { password: 'swordfish', user: 'swordfish' })).to.equal('ok [****]');
  });

  it('masks a field under %X once, and leaves out one that is removed', () => {
    const fields = [
      { name: 'id', mask: (value) => `<${String(value).length}>` },
      { name: 'pin', mask: 'remove' },
    ];
    const format = mask({ fields, layout: 'id=%X{id} %X{pin:-none}' });
    expect(lineOf([format], 'ok', { id: 'abcde', pin: 1 })).to.equal('id=<5> none');
  });

  it('lets the rules see the final %n, and then drops it', () => {
    const policy = { layout: '%-5p %m%n', patterns: ['token=(.+?)\\s'] };
    expect(lineOf([mask(policy)], 'token=abc')).to.equal('INFO  token=***');
    expect(
      lineOf([patternLayout({ pattern: policy.layout }), mask({ patterns: policy.patterns })], 'token=abc'),
    ).to.equal('INFO  token=***');
  });

  it('takes the usual layouts of Logback users', () => {
    const layouts = [
      '%-5p [%d{ISO8601,UTC}] [%thread] %c: %m%n%rootException',
      '%d [%thread] %-5level %-50logger{40} - %mask(%msg) %n',
      '%yellow(%date{yyyy-MM-dd HH:mm:ss}) |%highlight(%-5level) |%blue(%thread) |%blue(%file:%line) |%green(%logger) |%cyan(%msg%n)',
    ];
    for (const layout of layouts)
      expect(lineOf([mask({ layout, patterns: ['\\b(\\d{9})\\b'] })], '786445563 ok'))
        .to.contain('INFO')
        .and.match(/[ m]\*{9} ok/)
        .and.not.contain('\n');
  });
});
