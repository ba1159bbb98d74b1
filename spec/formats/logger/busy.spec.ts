// maskLogger() in a service that is busy or failing, and on streams that do not work as winston's own do.
import { spawnSync } from 'node:child_process';
import { setImmediate as turn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { MESSAGE } from 'triple-beam';
import winston from 'winston';
import { mask, maskLogger, registerSecret } from 'winston-mask';
import { root } from '../../support/files';
import { capture } from '../../support/logging';

const { Logger, Transport, createLogger, format } = winston;
const { combine, json, printf } = format;
const SECRET = 'Plum7Kettle';

function keeper({ Kind = Transport, isSlow = false, ...options } = {}) {
  const [lines, entries] = [[], []];
  const log = (info, done) => {
    lines.push(info[MESSAGE]);
    entries.push(info);
    if (isSlow) setImmediate(done);
    else done();
  };
  return Object.assign(new Kind({ log, ...options }), { lines, entries });
}

async function until(isDone) {
  for (let turns = 0; !isDone() && turns < 5000; turns++) await turn();
}

describe('maskLogger(), when the logger queues its entries', () => {
  const COUNT = 200;

  async function linesOfBurst(policy, logOne, after = () => {}) {
    const transports = [keeper({ isSlow: true }), keeper({ format: printf((info) => JSON.stringify(info)) })];
    const logger = maskLogger(createLogger({ transports }), policy);
    await turn();
    for (let index = 0; index < COUNT; index++) logOne(logger, `Heron5Meadow${1000 + index}`);
    expect(logger._writableState.length, 'queued entries').to.be.above(COUNT / 2);
    after(logger);
    await until(() => transports[0].lines.length === COUNT);
    const lines = transports.flatMap((transport) => transport.lines);
    expect(lines).to.have.length(2 * COUNT);
    return [
      ...new Set(lines.map((line) => JSON.stringify(JSON.parse(line), ['message', 'city', 'job', 'state']))),
    ];
  }

  it('hides a secret that was registered at the call', async () => {
    const lines = await linesOfBurst(undefined, (logger, secret) => {
      const undo = registerSecret(secret);
      logger.child({}).info(`${secret} is wrong`);
      undo();
    });
    expect(lines).to.deep.equal(['{"message":"**** is wrong"}']);
  });

  it('goes by the policy of the call', async () => {
    const lines = await linesOfBurst(
      { fields: ['city'] },
      (logger, city) => logger.info('x', { city }),
      (logger) => maskLogger(logger, { fields: ['seat'] }),
    );
    expect(lines).to.deep.equal(['{"message":"x","city":"****"}']);
  });

  it('writes an object as it was at the call', async () => {
    const lines = await linesOfBurst(undefined, (logger, secret) => {
      const job = { state: 'ok' };
      logger.info('x', { job });
      job.state = secret;
    });
    expect(lines).to.deep.equal(['{"message":"x","job":{"state":"ok"}}']);
  });

  it("masks what one transport's format adds in the entries that another still holds", () => {
    const batching = keeper({ format: json() });
    const adding = format((info) => ((info.user.tokens = [{ token: SECRET }]), info))();
    const transports = [batching, keeper({ format: combine(adding, json()) })];
    maskLogger(createLogger({ transports })).info('hi', { user: { id: 1 } });
    expect(inspect(batching.entries, { depth: null }))
      .to.contain('id: 1')
      .and.not.contain(SECRET);
  });
});

describe('maskLogger(), on a subclass', () => {
  const POLICY = { fields: ['password', 'apiKey'], patterns: ['user=(\\w+)'] };
  const text = printf(({ message, user, password, requestId, apiKey }) =>
    [message, `user=${user}`, password, requestId, apiKey].filter(Boolean).join(' '),
  );
  const EXTRA = { requestId: 'r1', apiKey: SECRET };

  class AddingInWrite extends Logger {
    write = (info) => super.write({ ...info, ...EXTRA });
  }
  class Adding extends Logger {
    _transform(info, ...rest) {
      super._transform(Object.assign(info, EXTRA), ...rest);
    }
  }
  class Copying extends Logger {
    _transform(info, ...rest) {
      super._transform({ ...info, ...EXTRA }, ...rest);
    }
  }
  class Deferring extends Logger {
    _transform(info, ...rest) {
      setImmediate(() => super._transform(Object.assign(info, EXTRA), ...rest));
    }
  }
  class DeferringTransport extends Transport {
    _write(...args) {
      setImmediate(() => super._write(...args));
    }
  }
  class BufferingTransport extends Transport {
    _write(info, encoding, done) {
      setImmediate(() => super._write(info, encoding, () => {}));
      done();
    }
  }

  async function expectLines(logger, { lines, entries }, line) {
    const events = [];
    maskLogger(logger, { ...POLICY, onMask: ({ path }) => events.push(path.join()) });
    for (let count = 0; count < 3; count++) logger.log('info', 'hi', { user: 'annika', password: SECRET });
    await until(() => lines.length === 3);
    expect(lines).to.deep.equal([line, line, line]);
    expect(inspect(entries)).to.not.contain(SECRET);
    expect(events.filter((path) => path === 'password')).to.have.length(3);
  }

  for (const Kind of [AddingInWrite, Adding, Copying, Deferring]) {
    it(`keeps and masks what ${Kind.name} adds`, () => {
      const transport = keeper();
      const logger = new Kind({ format: text, transports: [transport] });
      return expectLines(logger, transport, 'hi user=****** **** r1 ****');
    });
  }

  it('masks a value once when the subclass goes on with a copy', () => {
    const transport = keeper();
    const logger = new AddingInWrite({ format: printf(({ seat }) => seat), transports: [transport] });
    maskLogger(logger, { fields: [{ name: 'seat', mask: (value) => `seat of ${value.length}` }] });
    logger.log('info', 'hi', { seat: 'A12' });
    expect(transport.lines).to.deep.equal(['seat of 3']);
  });

  for (const Kind of [DeferringTransport, BufferingTransport]) {
    it(`searches the line of a ${Kind.name}`, () => {
      const transport = keeper({ Kind, format: text });
      return expectLines(createLogger({ transports: [transport] }), transport, 'hi user=****** ****');
    });
  }
});

describe('maskLogger(), when an entry is passed on to a second logger', () => {
  it("does not apply the first logger's rules to the second logger's line", () => {
    const first = capture([json()]);
    const second = capture([printf(({ message }) => `${message} user=relay`)]);
    maskLogger(first.logger, { patterns: ['user=(\\w+)'] });
    maskLogger(second.logger, { enabled: false });
    first.logger.info('user=annika');
    second.logger.log(first.entries[0]);
    expect(second.lines).to.deep.equal(['user=****** user=relay']);
  });
});

describe('an onError that logs', () => {
  // It works with no mask, and throws once `credentials` is "****".
  const failing = printf((info) => `${info.message} ${info.credentials.scopes.join()}`);
  const defaultMeta = { credentials: { scopes: ['read'], key: 'abc' } };
  const wirings = {
    'maskLogger()': (policy, transport) =>
      maskLogger(createLogger({ defaultMeta, format: failing, transports: [transport] }), policy),
    "maskLogger(), and a transport's format": (policy, transport) =>
      maskLogger(
        createLogger({ defaultMeta, transports: [Object.assign(transport, { format: failing })] }),
        policy,
      ),
    'a layout': (policy, transport) =>
      createLogger({ defaultMeta, format: mask({ ...policy, layout: failing }), transports: [transport] }),
  };

  for (const [wiring, make] of Object.entries(wirings)) {
    it(`comes to an end, and hears of each call, with ${wiring}`, async () => {
      const transport = keeper();
      let count = 0;
      const logger = make({ onError: () => ++count < 1000 && logger.warn('masking failed') }, transport);
      await turn();
      for (let calls = 0; calls < 10; calls++) logger.info('hello');
      await turn();
      expect(count).to.be.within(10, wiring === 'a layout' ? 14 : 10);
      expect(transport.lines).to.have.length(10 + count);
    });
  }

  it('comes to an end under maskLogger() while the logger is busy', async () => {
    const transport = keeper({ isSlow: true });
    const logger = wirings['maskLogger()']({ onError: () => logger.warn('masking failed') }, transport);
    for (let calls = 0; calls < 100; calls++) logger.info('hello');
    await until(() => transport.lines.length > 200);
    expect(transport.lines).to.have.length(200);
  });
});

describe('a crash under `only`', () => {
  for (const [handlers, crash] of [
    ['exceptionHandlers', 'setImmediate(() => { throw new Error("boom"); })'],
    ['rejectionHandlers', 'Promise.reject(new Error("boom"))'],
  ]) {
    it(`reaches the ${handlers} in each wiring`, () => {
      const input = `
        const { Transport, createLogger, format: { combine, json } } = require('winston');
        const { mask, maskLogger } = require('winston-mask');
        const policy = { only: ['id'], mask: 'remove' };
        const make = (name, format) => createLogger({ format, exitOnError: false, transports: [new Transport({ log: (_, done) => done() })],
          ${handlers}: [new Transport({ log: (info, done) => (console.log(name, /boom/.test(info.message), info.date), done()) })] });
        maskLogger(make('a'), policy);
        make('b', mask.json(policy));
        make('c', combine(json(), mask(policy)));
        make('d', combine(mask(policy), json()));
        ${crash}`;
      const { stdout } = spawnSync(process.execPath, ['-'], { cwd: root, input, encoding: 'utf8' });
      expect(stdout.trim().split('\n').sort()).to.deep.equal(
        [...'abcd'].map((name) => `${name} true undefined`),
      );
    });
  }

  it('still hides any other value of those keys', () => {
    const { logger, lines } = capture([mask.json({ only: ['id'] })]);
    logger.info('x', { exception: SECRET, rejection: [SECRET] });
    expect(lines[0]).to.not.contain(SECRET);
  });
});

describe('state that is masked when it is read', () => {
  const rows = (make) => Array.from({ length: 300 }, make);

  it('hides the secrets that were registered at the call', () => {
    const { logger, entries } = capture([mask.json()]);
    const undo = registerSecret('Heron5Meadow');
    const cause = rows(() => ({ said: 'Heron5Meadow' }));
    logger.info('x', { err: new Error('e', { cause }), byId: new Map(cause.entries()) });
    undo();
    const undoLater = registerSecret('Wren4Thicket');
    undoLater();
    expect(inspect(entries, { depth: null }))
      .to.contain("said: '****'")
      .and.not.contain('Heron');
    logger.info('Heron5Meadow');
    expect(entries[1].message).to.equal('Heron5Meadow');
  });

  it("runs a large error's toJSON only for a format that writes it", () => {
    let runs = 0;
    class HttpError extends Error {
      sockets = rows(() => ({ token: SECRET }));
      toJSON() {
        runs++;
        return { last: this.sockets.at(-1).token, password: SECRET };
      }
    }
    const err = new HttpError('failed');
    const text = capture([mask({ layout: printf(({ message }) => message) })]);
    text.logger.error('x', { err });
    text.logger.error('x %s', 1, err);
    expect(runs).to.equal(0);
    const { logger, lines } = capture([mask.json()]);
    logger.error('x', { err });
    for (const line of [lines[0], JSON.stringify(text.entries[0])])
      expect(JSON.parse(line).err).to.deep.equal({ last: '****', password: '****' });
  });
});
