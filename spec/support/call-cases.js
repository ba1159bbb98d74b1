// Ordinary log calls, each in a wiring where it is easy to get wrong. `logger` and `transport` give lists of
// formats. `hide` must not be in the line, nor with `fieldsToo` in what the transport receives. `keep` must be
// in the line. `sameAs` is another wiring that has to give the same lines. A `slow` transport is a busy one.
const { format: f } = require('winston');
const { markSensitive, mask, patternLayout, replace } = require('winston-mask');

const SPLAT = Symbol.for('splat');
const S = 'Plum7Kettle';

const message = f.printf((info) => `${info.level}: ${info.message}`);
const stamp = f((info) => Object.assign(info, { timestamp: '2026-03-04T05:06:07Z' }))();
const hashed = { fields: [{ name: 'uid', mask: { hash: { keyEnv: 'CALL_CASES_KEY' } } }] };
const numbered = { replace: [{ regex: 'ORD-(\\d+)', replacement: 'ref:ORD-$1' }] };
const worded = { extends: ['defaults'], replace: [{ regex: '\\*{4,}', replacement: '[hidden]' }] };
class AppError extends Error {
  toJSON() {
    return { ...this, message: this.message };
  }
}
class Person {
  nick = S;
}
markSensitive(Person, { nick: true });

const bracketed = { scope: 'line', replace: { regex: '(\\d+)', replacement: '<$1>' } };
const adding = (fields) => f((info) => Object.assign(info, fields))();

// A private field, as compilers write it for ES2020.
const names = new WeakMap();
class Account {
  password = S;
  constructor() {
    names.set(this, 'ann');
  }
  name() {
    if (!names.has(this)) throw new TypeError('no private member');
    return names.get(this);
  }
}

module.exports = {
  'does not throw': [
    {
      name: 'an Error whose toJSON spreads itself',
      logger: () => [mask(), f.json()],
      log: (l) => l.error(new AppError('boom')),
      keep: ['boom'],
    },
    {
      name: 'a toJSON that throws, in data that nobody prints',
      logger: () => [mask({ scope: 'line' })],
      transport: () => [message],
      log: (l) =>
        l.info('saved', {
          o: {
            toJSON() {
              throw new Error('no');
            },
          },
        }),
      keep: ['info: saved'],
    },
  ],
  'applies every rule of every policy': [
    {
      name: 'overlap all, with a pattern that finds nothing',
      logger: () => [
        f.json(),
        mask({ overlap: 'all', patterns: ['user=(\\w+)', 'pin=(\\d+)', '(\\w+@\\w+\\.\\w+)'] }),
      ],
      log: (l) => l.info('user=bob@example.com'),
      hide: ['example.com'],
    },
    {
      name: 'replace() before mask()',
      logger: () => [replace({ regex: 'https?://[^/]+(/\\S*)', replacement: '$1' }), mask(), f.json()],
      log: (l) => l.info(`GET https://example.com/reset?token=${S}&to=ann@example.com`),
      hide: [S, 'ann@'],
      keep: ['GET /reset'],
    },
    {
      name: "one policy's exemption, and another's rule",
      logger: () => [mask({ extends: ['defaults'], fields: [{ name: 'email', mask: 'none' }] })],
      transport: () => [mask(), f.json()],
      log: (l) => l.info('x', { email: 'ann@example.com', password: S }),
      hide: ['ann@'],
    },
    {
      name: 'a path into a URL',
      logger: () => [mask({ paths: ['*.password'] }), f.json()],
      log: (l) => l.info('connect', { url: new URL(`https://ops:${S}@example.com/`) }),
      hide: [S],
      keep: ['example.com'],
    },
  ],
  'masks a value once': [
    {
      name: 'one policy on the logger and on the transport',
      logger: () => [mask(hashed)],
      transport: () => [mask(hashed), f.json()],
      log: (l) => l.info({ message: 'x', uid: 'u1' }),
      sameAs: { logger: () => [mask(hashed), f.json()] },
    },
    {
      name: 'seventy replacements',
      logger: () => [mask(numbered), f.json()],
      log: (l) => l.info('x', { o: Array.from({ length: 70 }, (_, i) => `ORD-${100 + i}`) }),
      hide: ['ref:ref:'],
      keep: ['"ref:ORD-169"'],
    },
    {
      name: 'a replacement of stars',
      logger: () => [mask(worded), f.json()],
      log: (l) => l.info('x', { password: S }),
      keep: ['[hidden]'],
      sameAs: { logger: () => [f.json(), mask(worded)] },
    },
    {
      name: 'the quote after a masked value',
      logger: () => [mask(), f.prettyPrint()],
      log: (l) => l.info(`open '/x/password=${S}'`),
      hide: [S],
      keep: ["****'"],
    },
  ],
  'masks arguments by their place': [
    {
      name: 'an argument that splat() has used',
      logger: () => [f.splat(), mask(), f.json()],
      log: (l) => l.info('password=%s', S),
      hide: [S],
      fieldsToo: true,
    },
    {
      name: 'arguments under the key splat',
      logger: () => [mask(), f.splat(), message],
      log: (l) => l.log({ level: 'info', message: 'token=%s user=%s', splat: [S, 'bob'] }),
      hide: [S],
      keep: ['user=bob'],
    },
    {
      name: 'a percent sign in an argument',
      logger: () => [mask(), f.splat(), f.json()],
      log: (l) => l.info('token=%s url=%s', S, '/caf%c3%a9', { reqId: 7 }),
      hide: [S],
      keep: ['/caf%c3%a9', '"reqId":7'],
    },
    {
      name: 'a percent sign with no splat()',
      logger: () => [mask(), f.json()],
      log: (l) => l.info('disk 90%full, attempt 1', { pin: 1 }),
      keep: ['disk 90%full'],
    },
    {
      name: 'a BigInt argument with no splat()',
      logger: () => [f.json(), mask()],
      log: (l) => l.info('id %j', 5n),
      keep: ['id %j'],
    },
  ],
  'leaves harmless text alone': [
    {
      name: 'a pattern that finds a field of an Error in the message',
      logger: () => [f.splat(), f.simple(), mask({ fields: ['password'], patterns: ['"SSN":"(.*?)"'] })],
      log: (l) => l.info('%s password=%s', Object.assign(new Error('boom'), { SSN: '786445563' }), S),
      hide: [S, '786445563'],
      keep: ['Error: boom'],
    },
    {
      name: 'a secret equal to the level',
      logger: () => [f.logstash(), mask()],
      log: (l) => l.info('x', { token: 'info' }),
      keep: ['"level":"info"', '"token":"****"'],
    },
    {
      name: 'a secret equal to its key',
      logger: () => [f.simple(), mask()],
      log: (l) => l.info('x', { password: 'password' }),
      keep: ['"password":"****"'],
    },
    {
      name: 'a short secret equal to a word of the message',
      logger: () => [message, mask()],
      log: (l) => l.info('attempt 1 of 3', { pin: 1 }),
      keep: ['attempt 1 of 3'],
    },
    {
      name: 'a short secret equal to another field',
      logger: () => [f.metadata({ key: 'meta' }), mask(), f.json()],
      log: (l) => l.info('x', { pin: 1, count: 1 }),
      keep: ['"count":1'],
    },
    {
      name: 'a secret equal to the year',
      logger: () => [stamp, f.splat(), mask(), f.json()],
      log: (l) => l.info('card %j', { pin: 2026 }),
      keep: ['2026-03-04'],
    },
    {
      name: "another library's state under a symbol",
      logger: () => [f.simple(), mask()],
      log: (l) =>
        l.info('cache entry has-expired', {
          [Symbol.for('tracer')]: { spans: [{ attributes: { 'auth.token': 'has-expired' } }] },
        }),
      keep: ['cache entry has-expired'],
    },
    {
      name: 'the name of a header that Node stores as a pair',
      logger: () => [
        f.printf(
          (info) => `${info.message} ${JSON.stringify({ 'set-cookie': info.res.stored['set-cookie'][1] })}`,
        ),
        mask(),
      ],
      log: (l) => l.info('sent', { res: { stored: { 'set-cookie': ['set-cookie', `s=${S}`] } } }),
      hide: [S],
      keep: ['{"set-cookie":'],
    },
  ],
  'finds a hidden value in a line that was rendered first': [
    {
      name: 'a short secret printed with no key',
      logger: () => [f.printf((info) => [info.message, info.amount, info.cvv].join()), mask()],
      log: (l) => l.info('paid', { amount: 42, cvv: '737' }),
      hide: ['737'],
      keep: ['paid,42,'],
    },
    {
      name: 'a marked field printed with no key',
      logger: () => [f.printf((info) => `${info.message} ${info.who.nick}`), mask()],
      log: (l) => l.info('hello', { who: new Person() }),
      hide: [S],
      fieldsToo: true,
    },
  ],
  "keeps apart from the caller's objects": [
    {
      name: "an entry of the caller's own with splat arguments",
      logger: () => [
        mask({ patterns: ['user=(\\w+)'] }),
        f.printf((info) => `${info.message} user=${info.user}`),
      ],
      log: (l) => {
        const entry = { level: 'info', message: 'x', user: 'ann', [SPLAT]: [] };
        l.log(entry);
        l.info(`caller has ${entry.user}`);
      },
      keep: ['caller has ann'],
    },
    {
      name: 'an object changed after the call, before a busy transport renders it',
      logger: () => [mask()],
      transport: () => [f.json()],
      slow: true,
      log: (l) => {
        const user = {};
        l.info('a');
        l.info('b', { user });
        user.password = S;
      },
      hide: [S],
      keep: ['"message":"b"'],
    },
  ],
  'writes the line itself': [
    {
      name: 'mask.json() after errors()',
      logger: () => [f.errors({ stack: true }), stamp, mask.json()],
      sameAs: { logger: () => [f.errors({ stack: true }), stamp, f.json(), mask()] },
      log: (l) => l.error(Object.assign(new Error(`token=${S}`), { stack: `Error: token=${S}\n    at f` })),
      hide: [S],
      keep: ['at f'],
      fieldsToo: true,
    },
    {
      name: 'mask.json() and a stale line',
      logger: () => [mask.json()],
      log: (l) => l.info({ message: 'x', n: 2, [Symbol.for('message')]: 'info: x {"n":1}' }),
      keep: ['"n":2'],
    },
    {
      name: 'layout: patterns see the line',
      logger: () => [
        f.errors(),
        mask({ patterns: ['user=(\\w+)'], layout: f.printf((info) => `${info.message} user=${info.user}`) }),
      ],
      log: (l) => l.error(Object.assign(new Error('boom'), { user: 'ann' })),
      keep: ['boom user=***'],
    },
    {
      name: 'layout: a finalizer that changes the value',
      logger: () => [
        mask({
          extends: ['defaults'],
          layout: f.printf((info) => `${info.message} ${info.password} ${info.n}`.toUpperCase()),
        }),
      ],
      log: (l) => l.info('x', { password: S, n: 1, pin: 1 }),
      keep: ['X **** 1'],
    },
  ],
  'lets no rule open what another hides': [
    {
      name: 'an exempt value that equals a secret, after json()',
      logger: () => [f.json(), mask({ fields: ['password', { name: 'user', mask: 'none' }] })],
      log: (l) => l.info('hi', { user: S, password: S }),
      keep: [`"password":"****","user":"${S}"`],
    },
    {
      name: 'an unlisted argument that equals a member of another',
      logger: () => [f.splat(), f.simple(), mask({ only: ['id'] })],
      log: (l) => l.info('hi %s %j', 'Zed', { n: 'Zed' }),
      hide: ['Zed'],
      keep: ['hi ****'],
      fieldsToo: true,
    },
    {
      name: 'an exempt name whose value seems to run on',
      logger: () => [mask.json({ extends: ['defaults'], fields: [{ name: 'user', mask: 'none' }] })],
      log: (l) => l.info('User: ann@example.com, mail bob@example.com'),
      hide: ['bob@'],
      keep: ['User: ann@example.com, mail ***'],
    },
    {
      name: 'an exempt value that equals a secret',
      logger: () => [mask.json({ fields: ['password', { name: 'user', mask: 'none' }] })],
      log: (l) => l.info('password=admin1', { user: 'admin1' }, {}),
      keep: ['password=****', '"user":"admin1"'],
    },
    {
      name: 'a function that keeps the start of a field',
      logger: () => [
        mask.json({ extends: ['defaults'], fields: [{ name: 'body', mask: (value) => value.slice(0, 40) }] }),
      ],
      log: (l) => l.info('x', { body: `mail ann@example.org password=${S} and so on` }),
      hide: ['ann@', 'Plum'],
      fieldsToo: true,
    },
    {
      name: 'a partial mask on a value that is one find',
      logger: () => [mask.json({ extends: ['defaults'], fields: [{ name: 'to', mask: { keepEnd: 13 } }] })],
      log: (l) => l.info('x', { to: 'annabel@example.org' }),
      keep: ['"******l@example.org"'],
    },
    {
      name: 'two policies that differ in one setting',
      logger: () => [
        mask({ fields: ['pin'] }),
        mask({ fields: ['pin'], caseSensitive: true }),
        f.printf((info) => `PIN=${info.a}`),
      ],
      log: (l) => l.info('x', { a: '4711' }),
      hide: ['4711'],
    },
    {
      name: 'the line alone, twice',
      logger: () => [mask(bracketed), f.simple(), mask(bracketed)],
      log: (l) => l.info('order 12'),
      keep: ['order <12>'],
    },
    {
      name: 'an anchored replacement and the level',
      logger: () => [mask.json({ replace: { regex: '(?s)^(.{20}).+', replacement: '$1...' } })],
      log: (l) => l.info('x', { body: 'a'.repeat(40) }),
      keep: ['"level":"info"'],
    },
    {
      name: 'masked keys that collide',
      logger: () => [mask.json()],
      log: (l) =>
        l.info('x', { m: { 'ann@example.com': 71, 'bob@example.com': 72, '***************~2': 73 } }),
      keep: ['71', '72', '73'],
    },
    {
      name: 'a pattern for a word that JSON writes',
      logger: () => [mask.json({ patterns: ['(true)'] })],
      log: (l) => l.info('x', { a: true }),
      hide: ['true'],
    },
  ],
  'hides in a Logback pattern what it hides in the fields': [
    {
      name: '%X and a list that is not allowed',
      logger: () => [mask({ only: ['n'], layout: '%m %X' })],
      log: (l) => l.info('hi', { n: 42, o: { vip: true, flags: [true] } }),
      hide: ['true'],
      keep: ['n=42'],
    },
    {
      name: '%X and a path to a short value',
      logger: () => [mask({ paths: ['user.codes[0]'], layout: '%m %X{user}' })],
      log: (l) => l.info('hi', { retries: 4821, user: { codes: [4821] } }),
      hide: ['4821'],
    },
    {
      name: '%enc of a hidden value',
      logger: () => [mask({ paths: ['u.note'], dialect: 'log4j2', layout: '%enc{%X{u}}{HTML}' })],
      log: (l) => l.info('x', { u: { note: 'Tom&Jerry-2024' } }),
      hide: ['Jerry'],
    },
    {
      name: 'patternLayout() and levels',
      logger: () => [
        patternLayout({
          pattern: '%mask(%m)',
          policy: { fields: ['pin'], levels: { error: { fields: ['id'] } } },
        }),
      ],
      log: (l) => l.error('id=2'),
      keep: ['id=****'],
    },
    {
      name: 'patternLayout() and a getter that throws',
      logger: () => [patternLayout({ pattern: '%p %mask(%m)', policy: { onError() {} } })],
      log: (l) =>
        l.log({
          level: 'info',
          message: 'x',
          get metadata() {
            throw new Error('no');
          },
        }),
      keep: ['withheld'],
    },
  ],
  "works with other people's formats": [
    {
      name: 'a format that wraps the entry',
      logger: () => [mask(), f((info) => new Proxy(info, {}))(), f.simple()],
      log: (l) => l.info('hi', { password: S }),
      hide: [S],
      keep: ['info: hi'],
    },
    {
      name: 'a method that reads private state',
      logger: () => [mask(), f.printf((info) => info.account.name())],
      log: (l) => l.info('x', { account: new Account() }),
      keep: ['ann'],
    },
    {
      name: 'layout: a field that is added inside it',
      logger: () => [
        mask({
          layout: f.combine(
            adding({ token: S }),
            f.printf((info) => `[${info.token}] ${info.message}`),
          ),
        }),
      ],
      log: (l) => l.info('hello'),
      hide: [S],
      keep: ['hello'],
      fieldsToo: true,
    },
    {
      name: 'layout: a format that only edits the line',
      logger: () => [f.simple(), mask({ layout: f.uncolorize() })],
      log: (l) => l.info('ready', { port: 80, password: S }),
      hide: [S],
      keep: ['info: ready {"'],
    },
    {
      name: 'layout: a format that throws costs no message',
      logger: () => [
        mask({
          extends: ['defaults'],
          onError() {},
          layout: f.printf((info) => info.credentials.map((one) => one.id).join()),
        }),
      ],
      log: (l) => l.info('loaded two', { credentials: [{ id: 1, value: S }] }),
      hide: [S],
      keep: ['loaded two'],
    },

    {
      name: 'layout: a field that is added deep inside',
      logger: () => [
        mask({
          layout: f.combine(
            f((info) => ((info.ctx.token = S), info))(),
            f.printf((info) => `${info.message} ${info.ctx.token}`),
          ),
        }),
      ],
      log: (l) => l.info('hello', { ctx: { id: 1 } }),
      hide: [S],
      keep: ['hello ****'],
      fieldsToo: true,
    },
    {
      name: 'layout: the same policy inside it',
      logger: () => [mask({ ...hashed, layout: f.combine(adding({ uid: 'u1' }), mask(hashed), f.simple()) })],
      log: (l) => l.info('hello'),
      hide: ['u1'],
      sameAs: { logger: () => [adding({ uid: 'u1' }), mask(hashed), f.simple()] },
    },
    {
      name: 'a format that inherits from the entry',
      logger: () => [mask({ patterns: ['info: (\\w+)'] }), f((info) => Object.create(info))(), message],
      log: (l) => l.info('hi'),
      keep: ['info: **'],
    },
  ],
};
