// A line that holds only what the walk has read is not searched. These lines look like that, and hold more.
import { expect } from 'chai';
import { format } from 'winston';
import { mask, maskLogger } from 'winston-mask';
import { capture } from '../../support/logging';

const { combine, json, printf, simple } = format;
const SECRET = 'Plum7Kettle';
const usual = printf(({ level, message, ...rest }) => `${level}: ${message} ${JSON.stringify(rest)}`);
const changing = (change) => format((info) => (change(info), info))();

function linesOf(layout, args, policy = { extends: ['defaults'] }) {
  const whole = capture([layout]);
  maskLogger(whole.logger, policy);
  return [whole, capture([mask({ ...policy, layout })])].map(
    ({ logger, lines }) => (logger.info(...args), lines[0]),
  );
}

describe('the search of a line that a format writes from masked fields', () => {
  const CASES = {
    'a name before the message': [printf(({ level, message }) => `${level}: password=${message}`), [SECRET]],
    'a name before the level': [
      printf(({ level, message }) => `token=${SECRET} ${level}: ${message}`),
      ['x'],
    ],
    'a word before a number': [printf(({ message }) => `phone ${message}`), ['555 0142'], '0142'],
    'a message that names the JSON': [usual, ['password:', { a: SECRET }]],
    'a message that names the next field': [
      printf((info) => `${info.message} ${info.a}`),
      ['token:', { a: SECRET }],
    ],
    'text after the JSON': [printf((info) => `${info.message} {"a":1} token=${SECRET}`), ['x', { a: 1 }]],
    'a member that is no field': [
      printf((info) => `${info.message} {"a":1,"token":"${SECRET}"}`),
      ['x', { a: 1 }],
    ],
    'a field under another key': [
      printf((info) => `x {"token":${JSON.stringify(info.a)}}`),
      ['x', { a: SECRET }],
    ],
    'a change inside printf()': [
      printf((info) => `${info.message} ${JSON.stringify({ a: Object.assign(info.a, { token: SECRET }) })}`),
      ['x', { a: {} }],
    ],
    "a partly masked field that is copied under a secret's name": [
      combine(
        changing((info) => ([info.token, info.a] = [info.a, 1])),
        simple(),
      ),
      ['x', { a: `${SECRET} for ann@example.com` }],
    ],
    'a number after a word in a list': [json(), ['x', { a: ['phone', '5550142'] }], '5550142'],
    'a level': [
      combine(
        changing((info) => (info.level = `token=${SECRET}`)),
        json(),
      ),
      ['x'],
    ],
    'a timestamp': [
      combine(
        changing((info) => (info.timestamp = `token=${SECRET}`)),
        simple(),
      ),
      ['x'],
    ],
    'a toJSON': [
      combine(
        changing((info) => Object.defineProperty(info, 'toJSON', { value: () => ({ token: SECRET }) })),
        json(),
      ),
      ['x'],
    ],
    'a replacer': [
      json({ replacer: (key, value) => (key === 'a' ? `token=${SECRET}` : value) }),
      ['x', { a: 1 }],
    ],
  };
  for (const [name, [layout, args, secret = SECRET]] of Object.entries(CASES)) {
    it(`finds ${name}`, () => {
      for (const line of linesOf(layout, args)) expect(line).to.contain('***').and.not.contain(secret);
    });
  }

  it('finds a pattern across the parts, and a path in a message that is the line', () => {
    const policy = { extends: ['defaults'], patterns: ['info: (\\w+)'] };
    expect(linesOf(usual, ['annika'], policy)).to.deep.equal(Array(2).fill('info: ****** {}'));
    const bare = printf(({ message }) => message);
    expect(linesOf(bare, ['[{"a":"x"}]'], { paths: ['[*].a'] })).to.deep.equal(
      Array(2).fill('[{"a":"****"}]'),
    );
  });

  it('finds a pattern across the parts when a colour code stands between them', () => {
    const green = printf(({ level, message }) => `\x1b[32m${level}\x1b[39m: ${message}`);
    expect(linesOf(green, ['for annika'], { patterns: ['info: for (\\w+)'] })).to.deep.equal(
      Array(2).fill('\x1b[32minfo\x1b[39m: for ******'),
    );
  });

  it('withholds a line that the format has made longer than limits.lineLength', () => {
    const policy = { extends: ['defaults'], limits: { lineLength: 200 }, onError() {} };
    const padded = (length) =>
      linesOf(
        printf(({ message }) => message.padEnd(length, '.')),
        ['saved'],
        policy,
      );
    expect(padded(200)).to.deep.equal(Array(2).fill('saved'.padEnd(200, '.')));
    for (const line of padded(201)) expect(line).to.contain('lineLength').and.not.contain('saved');
  });

  it('reads a value once', () => {
    for (const layout of [json(), usual, simple()]) {
      let count = 0;
      const detect = [{ name: 'ids', regex: /\bM\d{6}\b/, validate: () => (count++, false) }];
      linesOf(layout, ['saw M700007', { deep: { note: 'M700008' } }], { detect });
      expect(count).to.equal(2 * 2);
    }
  });
});
