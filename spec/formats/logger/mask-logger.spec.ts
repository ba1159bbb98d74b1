import { spawnSync } from 'node:child_process';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { LEVEL, MESSAGE } from 'triple-beam';
import newest from 'winston';
import oldest from 'winston-oldest';
import { createMasker, mask, maskLogger } from 'winston-mask';
import { root } from '../../support/files';

const SECRET = 'Plum7Kettle';
const { combine, colorize, errors, json, printf, simple, splat, uncolorize } = newest.format;
const adding = (fields) => newest.format((info) => Object.assign(info, fields))();
const USER = { patterns: ['user=(\\w+)'] };
const withUser = printf(({ message, user }) => `${message} user=${user}`);

/** A transport that keeps what it gets. With `isSlow`, it is busy until the next turn of the event loop. */
function keeper({ isSlow = false, ...options } = {}) {
  const [lines, entries] = [[], []];
  const log = (info, done) => {
    lines.push(info[MESSAGE]);
    entries.push(info);
    if (isSlow) global.setImmediate(done);
    else done();
  };
  return Object.assign(new newest.Transport({ log, ...options }), { lines, entries });
}

const settle = async () => {
  for (let turn = 0; turn < 5; turn++) await setImmediate();
};

for (const winston of [newest, oldest]) {
  describe(`maskLogger() on winston ${winston.version}`, () => {
    const loggerOf = (policy, transports, options = {}) =>
      maskLogger(winston.createLogger({ transports, ...options }), policy);

    it('leaves harmless lines as they are', () => {
      const linesOf = (wire) => {
        const transports = [keeper(), keeper({ format: uncolorize() }), keeper({ format: json() })];
        const format = combine(errors(), splat(), colorize({ all: true }), simple());
        const logger = wire(winston.createLogger({ format, transports }));
        logger.info('retry %d of %s', 2, 'five');
        logger.child({ requestId: 'r1' }).warn('slow', { ms: 30, tags: ['a'] });
        logger.error(new Error('disk full'));
        return transports.flatMap(({ lines }) => lines);
      };
      expect(linesOf(maskLogger))
        .to.have.length(9)
        .and.deep.equal(linesOf((logger) => logger));
    });

    it('writes no line where no format does', () => {
      const transport = keeper();
      loggerOf(undefined, [transport], { format: splat() }).info('x', { password: SECRET });
      expect(transport.entries[0].password).to.equal('****');
      expect(MESSAGE in transport.entries[0]).to.equal(false);
    });

    it("searches each transport's own line", () => {
      const [own, buffer] = [keeper({ format: withUser }), keeper({ format: printf((i) => `${i.message}`) })];
      loggerOf(USER, [own]).info('in', { user: 'ann' });
      loggerOf(undefined, [buffer]).error(Buffer.from(`fatal: password=${SECRET}`));
      expect([...own.lines, ...buffer.lines]).to.deep.equal(['in user=***', 'fatal: password=****']);
    });

    it('gives the formats masked values, and masks what they add', () => {
      const cutting = printf(({ password, token }) => `${password.slice(0, 6)} [${token}]`);
      const transport = keeper({ format: combine(adding({ token: SECRET }), cutting) });
      loggerOf(undefined, [transport]).info('in', { password: SECRET });
      expect(transport.lines).to.deep.equal(['**** [****]']);
      expect(inspect(transport.entries)).to.not.contain(SECRET);
    });

    it("masks for every transport what one transport's format adds to a nested object", () => {
      const nesting = newest.format((info) => ((info.user.pin = 4711), info))();
      const transports = [
        keeper({ format: combine(nesting, json()) }),
        keeper(),
        keeper({ format: printf((i) => i.user.pin) }),
      ];
      loggerOf(undefined, transports).info('in', { user: { name: 'Jo' } });
      expect(transports[2].lines).to.deep.equal(['****']);
      expect(
        inspect(
          transports.map(({ entries }) => entries),
          { depth: null },
        ),
      ).to.not.contain('4711');
    });

    it('loses no message to a format that throws', () => {
      const throwing = printf(({ password }) => password.map(({ name }) => name).join());
      const [first, second, failures] = [keeper(), keeper({ format: throwing }), []];
      const policy = { extends: ['defaults'], onError: (error) => failures.push(error.code) };
      loggerOf(policy, [first, second], { format: throwing }).info('loaded', {
        password: [{ name: 'db', value: SECRET }],
      });
      for (const { lines } of [first, second]) expect(lines[0]).to.match(/^info: loaded \[withheld/);
      expect(failures).to.deep.equal(['unreadable', 'unreadable']);
    });

    it('lets a format drop an entry', () => {
      const dropping = newest.format((info) => info.message !== 'a' && info)();
      const [first, second] = [keeper(), keeper({ format: dropping })];
      loggerOf(undefined, [first], { format: combine(dropping, simple()) })
        .info('a')
        .info('b');
      loggerOf(undefined, [second], { format: simple() }).info('a').info('b');
      expect([first.lines, second.lines]).to.deep.equal([['info: b'], ['info: b']]);
    });

    it('hashes and counts a value once, also beside a mask() with the same policy', async () => {
      process.env.LOGGER_KEY = 'an invented key, long enough for a hash';
      const rules = { ...USER, fields: [{ name: 'uid', mask: { hash: { keyEnv: 'LOGGER_KEY' } } }] };
      const events = [];
      const policy = { ...rules, onMask: ({ kind }) => events.push(kind) };
      const line = printf(({ uid, user }) => `${uid} user=${user}`);
      const transports = [line, combine(mask(policy), line), combine(line, mask(policy))].map((format) =>
        keeper({ format }),
      );
      loggerOf(policy, transports, { format: combine(json(), mask(policy)) }).info('x', {
        uid: 'u1',
        user: 'ann',
      });
      await settle();
      const { uid } = createMasker(rules).value({ uid: 'u1' });
      expect(transports.flatMap(({ lines }) => lines)).to.deep.equal(Array(3).fill(`${uid} user=***`));
      expect(events).to.deep.equal(['field', 'pattern']);
    });

    it('holds for a busy transport, which gets its entries in a batch', async () => {
      const transport = keeper({ format: withUser, isSlow: true });
      const logger = loggerOf(USER, [transport]);
      for (const user of ['a', 'bo', 'cyd', 'dora']) logger.info('in', { user });
      await settle();
      expect(transport.lines).to.deep.equal(['*', '**', '***', '****'].map((stars) => `in user=${stars}`));
    });

    it('holds for formats and transports that are set later, and after configure()', async () => {
      const [first, second, third] = [keeper(), keeper({ format: withUser }), keeper({ format: withUser })];
      const logger = loggerOf(USER, [first]);
      logger.format = withUser;
      logger.add(second);
      logger.info('a', { user: 'ann' });
      logger.configure({ format: json(), transports: [third] });
      await settle();
      logger.info('b', { user: 'ann' });
      expect([first, second, third].flatMap(({ lines }) => lines)).to.deep.equal([
        'a user=***',
        'a user=***',
        'b user=***',
      ]);
    });

    it("leaves the application's formats in their places", () => {
      const [format, seen] = [json(), []];
      const transport = new newest.Transport({
        format: withUser,
        log: (_, done) => (seen.push(logger.format, transport.format), done()),
      });
      const logger = loggerOf(undefined, [transport], { format });
      logger.info('x').debug('y');
      expect([...seen, logger.format, transport.format]).to.have.ordered.members([
        format,
        withUser,
        format,
        withUser,
      ]);
    });

    it('takes a child for its root and all its children', () => {
      const transport = keeper();
      const logger = winston.createLogger({ format: withUser, transports: [transport] });
      const child = logger.child({}).child({});
      expect(maskLogger(child, USER)).to.equal(child);
      logger.child({ user: 'ann' }).info('in');
      expect(transport.lines).to.deep.equal(['in user=***']);
    });

    it('leaves alone another logger that shares a transport', () => {
      const transport = keeper({ format: withUser });
      loggerOf(USER, [transport]).info('masked', { user: 'ann' });
      winston.createLogger({ transports: [transport] }).info('bare', { user: 'ann' });
      expect(transport.lines).to.deep.equal(['masked user=***', 'bare user=ann']);
    });

    it('replaces the policy on a second call, unless the new one is bad', () => {
      const transport = keeper({ format: printf(({ city, hobby }) => `${city} ${hobby}`) });
      const logger = loggerOf({ fields: ['city'] }, [transport]);
      const log = () => logger.info('x', { city: 'Ulm', hobby: 'chess' });
      expect(() => maskLogger(logger, { feilds: [] })).to.throw('did you mean "fields"');
      log();
      maskLogger(logger, { fields: ['hobby'] });
      log();
      expect(transport.lines).to.deep.equal(['**** chess', 'Ulm ****']);
    });

    it('applies the rules of the level that a format has moved the entry to', () => {
      const transport = keeper();
      const format = combine(adding({ level: 'error', [LEVEL]: 'error' }), simple());
      const policy = { extends: ['defaults'], levels: { info: { enabled: false } } };
      loggerOf(policy, [transport], { format }).info('x', { password: SECRET });
      expect(transport.lines).to.deep.equal(['error: x {"password":"****"}']);
    });

    describe('with a level that is switched off', () => {
      const counting = () => {
        const masked = [];
        return { masked, policy: { fields: [{ name: 'pin', mask: (pin) => (masked.push(pin), '#') }] } };
      };

      it('masks nothing, even while a transport is busy', async () => {
        const [{ masked, policy }, transport] = [counting(), keeper({ isSlow: true })];
        const logger = loggerOf(policy, [transport], { format: simple(), exceptionHandlers: [keeper()] });
        logger.exceptions.unhandle();
        logger.debug('a', { pin: '1' }).info('b').debug('c', { pin: '2' });
        await settle();
        expect([masked, transport.lines]).to.deep.equal([[], ['info: b']]);
      });

      it('masks for a busy transport whose level is lowered before it writes', async () => {
        const transport = keeper({ isSlow: true });
        const logger = loggerOf(undefined, [transport], { format: combine(splat(), simple()) });
        logger.info('a').debug('token=%s', SECRET);
        logger.level = 'debug';
        await settle();
        expect(transport.lines).to.deep.equal(['info: a', 'debug: token=****']);
      });

      it('masks for a listener, and for a transport that is added later', async () => {
        const [seen, late] = [[], keeper({ level: 'debug' })];
        loggerOf(undefined, [keeper()])
          .on('data', ({ password }) => seen.push(password))
          .debug('x', { password: SECRET });
        const { stderr } = inChild(
          `maskLogger(winston.createLogger()).info('x', { password: process.argv[3] })`,
        );
        const logger = loggerOf(undefined, [keeper()], { format: simple() }).pause();
        logger.debug('x', { password: SECRET }).add(late);
        await settle();
        expect([seen, late.lines]).to.deep.equal([['****'], ['debug: x {"password":"****"}']]);
        expect(stderr).to.contain('no transports').and.contain('"password":"****"');
      });

      it('shows masked values to a format that raises the level', () => {
        const transport = keeper();
        const format = combine(
          splat(),
          adding({ level: 'error', [LEVEL]: 'error' }),
          printf((i) => `${i.level} ${i.message.slice(0, 10)}`),
        );
        loggerOf(undefined, [transport], { format }).debug('token=%s', SECRET);
        expect(transport.lines).to.deep.equal(['error token=****']);
      });

      it('runs such a format once on a harmless entry', () => {
        const transport = keeper();
        let count = 0;
        const everyThird = newest.format((info) =>
          ++count % 3 ? info : Object.assign(info, { level: 'warn', [LEVEL]: 'warn' }),
        )();
        const logger = loggerOf(undefined, [transport], { format: combine(everyThird, simple()) });
        for (let attempt = 1; attempt <= 6; attempt++) logger.debug(`retry ${attempt}`);
        expect(transport.lines).to.deep.equal(['warn: retry 3', 'warn: retry 6']);
      });

      it('loses no message to a format that raises the level and then throws', () => {
        const transport = keeper();
        const format = combine(
          adding({ level: 'error', [LEVEL]: 'error' }),
          printf(({ user }) => user.name),
        );
        loggerOf({ extends: ['defaults'], onError() {} }, [transport], { format }).debug(`token=${SECRET}`);
        expect(transport.lines[0]).to.match(/^error: token=\*{4} \[withheld/);
      });

      it('loses no entry whose level a format raises only once', () => {
        const [transport, seen] = [keeper(), new Set()];
        const once = newest.format((info) => !seen.has(info.message) && seen.add(info.message) && info)();
        const format = combine(once, adding({ [LEVEL]: 'error' }), simple());
        loggerOf(undefined, [transport], { format }).debug('x', { password: SECRET });
        expect(transport.lines).to.deep.equal(['debug: x {"password":"****"}']);
      });
    });
  });
}

function inChild(body) {
  const input = `const winston = require('winston'); const { maskLogger } = require('winston-mask'); ${body}`;
  return spawnSync(process.execPath, ['-', '--password', SECRET], { cwd: root, input, encoding: 'utf8' });
}

describe('maskLogger()', () => {
  it('takes the winston module for its default logger, however it was imported', () => {
    for (const given of ['winston', "await import('winston')"]) {
      const { stdout } = inChild(`(async () => {
        maskLogger(${given});
        winston.add(new winston.transports.Console({ format: winston.format.simple() }));
        winston.info('x', { password: process.argv[3] });
      })()`);
      expect(stdout).to.equal('info: x {"password":"****"}\n');
    }
  });

  for (const [handlers, crash] of [
    ['exceptionHandlers', 'setImmediate(() => { throw error; })'],
    ['rejectionHandlers', 'Promise.reject(error)'],
  ]) {
    it(`masks for ${handlers}`, () => {
      const { stdout } = inChild(`
        maskLogger(winston.createLogger({ level: 'warn', exitOnError: false, ${handlers}: [new winston.transports.Console()] }));
        const error = new Error('no login with token=' + process.argv[3]);
        ${crash}`);
      expect(stdout).to.contain('no login with token=****').and.not.contain(SECRET);
    });
  }

  it('refuses a format, and a further argument', () => {
    expect(() => maskLogger(newest.createLogger(), json())).to.throw('give the format to the logger');
    expect(() => maskLogger(newest.createLogger(), 'masking.json', { extends: ['defaults'] })).to.throw(
      "maskLogger(logger, { ...options, extends: ['masking.json', options.extends].flat() })",
    );
  });

  it('refuses what is no winston logger', () => {
    for (const given of [console, undefined, 'masking.json', new newest.Transport(), newest.loggers])
      expect(() => maskLogger(given)).to.throw('not a winston logger');
  });
});
