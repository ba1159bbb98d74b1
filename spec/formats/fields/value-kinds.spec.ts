// Every kind of value, in every way of logging it, has to come out as its twin with the secret already hidden does.
import { inspect } from 'node:util';
import { expect } from 'chai';
import winston from 'winston';
import { mask } from 'winston-mask';
import { capture } from '../../support/logging';

const { errors, json, metadata, prettyPrint, printf, simple, splat } = winston.format;
const SECRET = 'zq7hunterxv9kd';

const errorOf = (message, options?, Class = Error) =>
  Object.assign(new Class(message, options), { stack: `Error: ${message}\n    at here` });
class Plain {
  kept = 1;
  constructor(readonly password) {}
}
class Hidden {
  #password;
  constructor(password) {
    this.#password = password;
  }
  toJSON() {
    return { password: this.#password };
  }
}

const VALUES = {
  text: (secret) => `a password=${secret.slice(0, 4)} b`,
  'an object': (password) => ({ password, kept: [1] }),
  'an object with a message': (secret) => ({ message: `password=${secret}`, kept: 1 }),
  'a bare object': (password) => Object.assign(Object.create(null), { password }),
  'an object with toJSON': (password) =>
    Object.defineProperty({ message: 'hi' }, 'toJSON', { value: () => ({ password }) }),
  'an array': (password) => [1, { password }],
  'an instance': (password) => new Plain(password),
  'an instance with a message': (password) => Object.assign(new Plain(password), { message: 'hi' }),
  'private state': (password) => Object.assign(new Hidden(password), { message: 'hi' }),
  'a URL': (secret) => new URL(`https://example.com/?password=${secret}`),
  'a Date': () => new Date(0),
  'a Buffer': () => Buffer.from('hi'),
  'a Map': (password) => new Map([['password', password]]),
  'a Set with a symbol': (secret) =>
    Object.assign(new Set([`password=${secret}`]), { [Symbol.for('kept')]: 1 }),
  "an error's message": (secret) => errorOf(`bad password=${secret}`),
  "an error's field": (password) =>
    Object.assign(errorOf('bad', undefined, class Own extends TypeError {}), { password }),
  "an error's cause": (secret) => errorOf('bad', { cause: errorOf(`password=${secret}`) }),
};

const CALLS = {
  'info(value)': (logger, value) => logger.info(value),
  'info(text, value)': (logger, value) => logger.info('hi', value),
  'info(text, { value })': (logger, value) => logger.info('hi', { value }),
  'info(text, {}, value)': (logger, value) => logger.info('hi', { a: 1 }, value),
  'info(%j, value)': (logger, value) => logger.info('got %j', value),
  'info(%O, value)': (logger, value) => logger.info('got %O', value),
  'log(level, value)': (logger, value) => logger.log('info', value),
  'log({ message })': (logger, value) => logger.log({ level: 'info', message: value }),
  'child.info(value)': (logger, value) => logger.child({ a: 1 }).info(value),
  'child({ value })': (logger, value) => logger.child({ value }).info('hi'),
};

const template = () =>
  printf((info) => `${info.level} ${inspect(info.message)} ${info.stack} ${info.password}`);
const CHAINS = {
  json: () => [json()],
  simple: () => [simple()],
  prettyPrint: () => [prettyPrint({ depth: 9 })],
  'errors, splat, json': () => [errors({ stack: true, cause: true }), splat(), json()],
  'errors, printf': () => [errors({ stack: true }), template()],
  'metadata, json': () => [metadata(), json()],
};

/** util.inspect breaks lines by the length of the values. */
const squeezed = (lines) => lines.map((line) => line.replace(/\s+/g, ' '));

describe('mask() on every shape of entry', () => {
  const format = mask({ fields: ['password'] });
  function linesOf(formats, call, value) {
    const { logger, lines } = capture(formats);
    try {
      call(logger, value);
    } catch {
      // winston's own formats cannot print everything.
      return ['thrown'];
    }
    return squeezed(lines);
  }

  for (const [kind, make] of Object.entries(VALUES)) {
    it(`holds for ${kind}`, () => {
      const wrong = [];
      for (const [way, call] of Object.entries(CALLS)) {
        for (const [chain, formats] of Object.entries(CHAINS)) {
          const expected = linesOf(formats(), call, make('****'));
          if (expected[0] === 'thrown') continue;
          for (let place = 0; place <= formats().length; place++) {
            const actual = linesOf(formats().toSpliced(place, 0, format), call, make(SECRET));
            if (String(actual) !== String(expected) || !actual.length)
              wrong.push(`${way}, ${chain}, at ${place}: ${actual} for ${expected}`);
          }
        }
      }
      expect(wrong).to.deep.equal([]);
    });
  }
});
