import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { AssertionError, expect, use } from 'chai';
import { MESSAGE } from 'triple-beam';
import newest from 'winston';
import oldest from 'winston-oldest';
import { mask, maskLogger } from 'winston-mask';
import { captureLogs, chaiMask } from 'winston-mask/testing';
import { folderWith, root } from '../support/files';
import { warningsOf } from '../support/process';

use(chaiMask);
const SECRET = 'Plum7Kettle';
const USER = { patterns: ['user=(\\w+)'] };
const { Transport, format } = newest;
const { combine, json, printf } = format;
const withUser = printf(({ message, user }) => `${message} user=${user}`);

/** A transport that keeps the lines that it sends. `finish` gets the callback of each. */
function keeper({ Kind = Transport, finish = (done) => done(), ...options } = {}) {
  const lines = [];
  const log = (info, done) => (lines.push(info[MESSAGE]), finish(done));
  return Object.assign(new Kind({ log, ...options }), { lines });
}

const failureOf = (check) => {
  try {
    check();
  } catch (error) {
    expect(error).to.be.instanceOf(AssertionError);
    return error.message;
  }
  throw new Error('the check passed');
};

for (const winston of [newest, oldest]) {
  describe(`captureLogs() on winston ${winston.version}`, () => {
    const loggerOf = (transports, options) => winston.createLogger({ transports, ...options });

    it("gives each transport's line and fields, by its level, and sends none", async () => {
      const transports = [keeper(), keeper({ format: withUser }), keeper({ level: 'error' })];
      const logger = maskLogger(loggerOf(transports), USER);
      const { lines, entries } = await captureLogs(logger.child({}), async () => {
        await turn();
        logger.child({ user: 'annika' }).info('in');
      });
      expect(lines).to.deep.equal(['{"level":"info","message":"in","user":"annika"}', 'in user=******']);
      expect(entries[1].fields).to.deep.equal({ level: 'info', message: 'in', user: '******' });
      expect(transports.flatMap((one) => one.lines)).to.deep.equal([]);
    });

    it('leaves the logger as it was, also if the function throws', async () => {
      const transport = keeper();
      const logger = maskLogger(loggerOf([transport], { format: format.simple() }));
      const state = () =>
        [logger, transport].map((one) =>
          ['write', 'emit', 'log'].map((key) => Object.getOwnPropertyDescriptor(one, key)),
        );
      const before = state();
      const failed = captureLogs(logger, () => (logger.info('lost'), expect.fail('boom')));
      expect(await failed.catch(({ message }) => message)).to.equal('boom');
      expect(state()).to.deep.equal(before);
      logger.info(`token=${SECRET}`);
      expect(transport.lines).to.deep.equal(['info: token=****']);
    });

    it('misses nothing behind a transport that is stuck, which later sends only what came before', async () => {
      const waiting = [];
      let isStuck = true;
      const transport = keeper({ finish: (done) => (isStuck ? waiting.push(done) : done()) });
      const logger = loggerOf([transport], { format: printf(({ message }) => message) });
      const earlier = Array.from({ length: 100 }, (_, index) => `earlier ${index}`);
      for (const message of earlier) logger.info(message);
      await turn();
      const { lines } = await captureLogs(logger, () => {
        for (let index = 0; index < 500; index++) logger.info(`during ${index}`);
      });
      expect(lines).to.deep.equal(Array.from({ length: 500 }, (_, index) => `during ${index}`));
      isStuck = false;
      waiting[0]();
      logger.info('later');
      for (let turns = 0; turns < 5; turns++) await turn();
      expect(transport.lines).to.deep.equal([...earlier, 'later']);
    });
  });
}

describe('captureLogs()', () => {
  const text = printf(({ message }) => message);

  it('keeps the earlier lines of a busy File transport, and adds none', async () => {
    const filename = join(folderWith(), 'app.log');
    const file = new newest.transports.File({ filename });
    const logger = newest.createLogger({ format: text, transports: [file] });
    for (let index = 0; index < 3000; index++) logger.info('earlier');
    const { lines } = await captureLogs(logger, async () => {
      for (let index = 0; index < 50; index++) await turn(logger.info('during'));
    });
    await new Promise((resolve) => file.on('finish', resolve) && logger.end());
    expect(lines).to.deep.equal(Array(50).fill('during'));
    expect(readFileSync(filename, 'utf8').trim().split(/\r?\n/)).to.deep.equal(Array(3000).fill('earlier'));
  });

  it('takes transports that defer, come late or are streams and loggers, and leaves another logger alone', async () => {
    class Buffering extends Transport {
      _write(info, encoding, done) {
        setImmediate(() => super._write(info, encoding, () => {}));
        done();
      }
    }
    const [shared, late, inner, buffering, piped] = [
      keeper(),
      keeper(),
      keeper(),
      keeper({ Kind: Buffering }),
      [],
    ];
    const other = newest.createLogger({ format: text, transports: [shared] });
    const nested = newest.createLogger({ format: text, transports: [inner] });
    const logger = newest.createLogger({ format: text, transports: [shared, buffering, nested] });
    logger.pipe(new Writable({ objectMode: true, write: (info, _, done) => (piped.push(info), done()) }));
    const { lines } = await captureLogs(logger, () => {
      logger.add(late).info('ours');
      other.info('theirs');
    });
    expect(lines).to.deep.equal(Array(5).fill('ours'));
    expect([shared, late, inner, buffering].flatMap((one) => one.lines).concat(piped)).to.deep.equal([
      'theirs',
    ]);
  });

  it('refuses what is no logger', async () =>
    expect(await captureLogs(console, () => {}).catch(({ name }) => name)).to.equal('ConfigError'));

  for (const [runner, args, head] of [
    ['node:test', ['--test', 'a.test.js'], "const { test } = require('node:test');"],
    ['Vitest', [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--globals'], ''],
  ]) {
    it(`works under ${runner}`, () => {
      const load = (name) => `require(${JSON.stringify(require.resolve(name))})`;
      const cwd = folderWith({
        'a.test.js': `${head} const winston = ${load('winston')};
          test('captures', async () => {
            const logger = winston.createLogger({ format: winston.format.simple(), transports: [new winston.transports.Console()] });
            const { lines } = await ${load('winston-mask/testing')}.captureLogs(logger, () => logger.info('hello'));
            require('node:fs').writeFileSync('lines', lines.join());
          });`,
      });
      const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      expect([status, readFileSync(join(cwd, 'lines'), 'utf8')]).to.deep.equal([0, 'info: hello']);
      expect(stdout).to.not.contain('info: hello');
    });
  }
});

describe('hide and keep, on captured logs', () => {
  const logsOf = (logger, ...args) => captureLogs(logger, () => logger.info(...args));
  const loggerOf = (own, ...formats) =>
    newest.createLogger({ format: own, transports: formats.map((one) => keeper({ format: one })) });

  it('names the transport that leaks, shows its line, and suggests maskLogger()', async () => {
    const logs = await logsOf(loggerOf(mask({ ...USER, layout: format.cli() }), withUser), 'in', {
      user: SECRET,
    });
    expect(failureOf(() => expect(logs).to.hide(SECRET)))
      .to.contain('transport 1')
      .and.contain(`in user=${SECRET}`)
      .and.contain('maskLogger(');
  });

  it('does not suggest maskLogger() where a rule is missing', async () => {
    for (const logger of [maskLogger(loggerOf(json(), withUser)), loggerOf(mask.json(), withUser)]) {
      const logs = await logsOf(logger, 'in', { user: SECRET });
      expect(failureOf(() => expect(logs).to.hide(SECRET))).to.not.contain('maskLogger');
    }
  });

  it('looks in the fields, behind escapes and in bytes', async () => {
    const logger = loggerOf(
      printf(({ message }) => message),
      undefined,
    );
    for (const note of [`a "${SECRET}"`, Buffer.from(`a "${SECRET}"`), new Error(`a "${SECRET}"`)]) {
      const logs = await logsOf(logger, 'in', { deep: [{ note }] });
      expect(failureOf(() => expect(logs).to.hide(`"${SECRET}"`))).to.contain('in the fields');
    }
  });

  it("passes for a wiring that holds, also with a format of the user's", async () => {
    const own = format((info) => ({ ...info, password: 'x' }))();
    for (const logger of [
      maskLogger(loggerOf(json(), undefined, withUser)),
      loggerOf(combine(own, json()), undefined),
    ])
      expect(await logsOf(logger, 'in', { user: 'annika', password: SECRET }))
        .to.hide(SECRET)
        .and.keep('annika');
  });

  it('knows a text that a format added, and refuses one that was never logged', async () => {
    const adding = format((info) => Object.assign(info, { token: SECRET }))();
    const logs = await logsOf(loggerOf(combine(adding, mask.json()), undefined), 'in');
    expect(logs).to.hide(SECRET);
    for (const verb of ['hide', 'keep'])
      expect(() => expect(logs).to[verb]('Plum8')).to.throw('nothing is tested');
  });

  it('does not count a text at a level that is off', async () => {
    const logger = loggerOf(json(), undefined);
    const logs = await captureLogs(logger, () => logger.debug(SECRET).info('ok'));
    expect(() => expect(logs).to.hide(SECRET)).to.throw('nothing is tested');
    expect(() => expect(logs).to.keep('ok', 'more')).to.throw('takes one text');
  });

  it('wants all of a value hidden, and a kept one at each transport', async () => {
    const partly = await logsOf(loggerOf(mask.json({ patterns: ['pw=(.)'] }), undefined), 'pw=hunter2');
    expect(failureOf(() => expect(partly).to.hide('hunter2'))).to.contain('its part "unter2"');
    const logs = await logsOf(maskLogger(loggerOf(json(), undefined, withUser), USER), 'in', {
      user: 'annika',
    });
    expect(failureOf(() => expect(logs).to.keep('annika'))).to.contain('transport 2');
  });
});

describe('maskLogger() on a child', () => {
  it('warns once if it drops the policy of the whole logger', async () => {
    const logger = newest.createLogger();
    expect(
      await warningsOf(() =>
        [logger.child({}), logger.child({})].forEach((one) => maskLogger(one, { ...USER })),
      ),
    ).to.deep.equal([]);
    expect(await warningsOf(() => maskLogger(logger, { fields: ['a'] }))).to.deep.equal([]);
    const warnings = await warningsOf(() =>
      ['b', 'c'].forEach((name) => maskLogger(logger.child({}), { fields: [name] })),
    );
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('whole logger');
  });
});
