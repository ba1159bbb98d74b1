import { expect } from 'chai';
import winston from 'winston';
import { ConfigError, mask, patternLayout } from 'winston-mask';
import { lineOf } from '../support/logging';

const render = (pattern, ...args) =>
  lineOf([patternLayout(typeof pattern === 'string' ? { pattern } : pattern)], ...args);
const error = Object.assign(
  new Error('outer', { cause: Object.assign(new Error('inner'), { stack: 'Error: inner\n    at b' }) }),
  {
    stack: 'Error: outer\n    at a',
  },
);

describe('patternLayout()', () => {
  it('reads the time, logger, thread and metadata from the entry', () => {
    const meta = { timestamp: '2024-01-31T12:00:00.005Z', service: 'shop', id: 7, user: { a: 1 } };
    expect(render('%d{ISO8601,UTC} [%t] %c %X%n', 'hi', meta)).to.equal(
      '2024-01-31 12:00:00,005 [main] shop id=7, user={"a":1}',
    );
    expect(render('%c %t', 'hi', { label: 'b', service: 'c', thread: 'w1' })).to.equal('b w1');
  });

  it('never reads a message as a pattern', () =>
    expect(render('%m', '%d %replace($1) ${x}')).to.equal('%d %replace($1) ${x}'));

  it('appends a stack with its causes, unless a word has its place', () => {
    expect(render('%m%n', 'hi', { error })).to.equal(
      'hi\nError: outer\n    at a\nCaused by: Error: inner\n    at b',
    );
    expect(render('%rootException|%m', 'hi', { error })).to.equal(
      'Error: inner\n    at b\nWrapped by: Error: outer\n    at a\n|hi',
    );
    expect(render('%m%nopex', 'hi', { error })).to.equal('hi');
  });

  it('names the caller', () => {
    const lines = [];
    const transport = new winston.Transport({
      log: (info, done) => done(void lines.push(info[Symbol.for('message')])),
    });
    (function checkout() {
      winston
        .createLogger({ format: patternLayout({ pattern: '%file:%line %method' }), transports: [transport] })
        .info('hi');
    })();
    expect(lines[0]).to.match(/^layout\.spec\.ts:\d+ checkout$/);
  });

  it('masks a part before it is cut', () => {
    expect(render('%.12mask(%m) %X{note}', 'mail bob@example.com', { note: 'a@example.com' })).to.equal(
      '************ a@example.com',
    );
    expect(render({ pattern: '%mask{%m}', dialect: 'log4j2', policy: { fields: ['id'] } }, 'id=7')).to.equal(
      'id=****',
    );
  });

  it("takes users' own words, and points at an unknown one", () => {
    const converters = { shout: (info, [mark], body) => body.toUpperCase() + mark + info.level };
    expect(render({ pattern: '%shout(%m){!}', converters }, 'hi')).to.equal('HI!info');
    expect(() => patternLayout({ pattern: '%p %mesage' })).to.throw(
      ConfigError,
      /%p %mesage\n {7}\^\n.*"message"/,
    );
  });
});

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
