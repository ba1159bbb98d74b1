import { setImmediate as tick } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { MESSAGE } from 'triple-beam';
import winston from 'winston';
import { mask } from 'winston-mask';
import cases from '../support/call-cases';
import { capture, lineOf } from '../support/logging';
import { filler } from '../support/samples';

const { combine, printf, simple } = winston.format;

async function outputOf({ logger: formats, transport, slow, log }) {
  const entries = [];
  const receive = (info, done) => {
    entries.push(info);
    if (slow) setImmediate(done);
    else done();
  };
  const { logger } = capture(formats(), {
    transport: { log: receive, format: transport && combine(...transport()) },
  });
  await tick();
  log(logger);
  for (let i = 0; i < 5; i++) await tick();
  expect(entries).to.not.be.empty;
  return { text: entries.map((info) => info[MESSAGE]).join('\n'), fields: inspect(entries, { depth: null }) };
}

describe('a log call', () => {
  before(() => (process.env.CALL_CASES_KEY = filler(40)));
  after(() => delete process.env.CALL_CASES_KEY);

  for (const [promise, calls] of Object.entries(cases)) {
    for (const { name, hide = [], keep = [], fieldsToo, sameAs, ...call } of calls) {
      it(`${promise}, given ${name}`, async () => {
        const { text, fields } = await outputOf(call);
        for (const secret of hide) expect(fieldsToo ? text + fields : text).to.not.contain(secret);
        for (const part of keep) expect(text).to.contain(part);
        if (sameAs) expect(text).to.equal((await outputOf({ ...sameAs, log: call.log })).text);
      });
    }
  }
});

describe('a log call under strain', () => {
  const SECRET = 'zq7hunterxv9kd';

  // There are a hundred million paths through these, so a walk has to visit objects and not paths.
  it('masks twelve objects that all point at each other', () => {
    const users = Array.from({ length: 12 }, (_, id) => ({ id, password: SECRET, peers: [] }));
    for (const user of users) user.peers = users.filter((other) => other !== user);
    const { logger, lines, entries } = capture([mask()], {
      transport: { format: printf((info) => info.message) },
    });
    logger.info('start', { user: users[0] });
    expect(lines).to.deep.equal(['start']);
    expect(inspect(entries[0].user, { depth: 4 })).to.not.contain(SECRET);
    expect(entries[0].user).to.include({ id: 0, password: '****' });
  });

  it('hides 5,000 values of many lengths in a line of simple()', () => {
    const rows = Array.from(
      { length: 5000 },
      (_, i) => `${' '.repeat(5 + (i % 200))}${SECRET}${i}@example.com`,
    );
    const line = lineOf([simple(), mask()], 'start', { rows });
    expect(line.includes(SECRET), 'a value is in the line').to.be.false;
    expect(JSON.parse(line.replace('info: start ', '')).rows).to.have.length(5000);
  });
});
