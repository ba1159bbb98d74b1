import { expect } from 'chai';
import winston from 'winston';
import { ConfigError, patternLayout } from 'winston-mask';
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
