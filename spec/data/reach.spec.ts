import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { inspect } from 'node:util';
import axios from 'axios';
import { expect } from 'chai';
import { format } from 'winston';
import { createMasker, markSensitive, mask, maskLogger } from 'winston-mask';
import { capture } from '../support/logging';

const SECRET = 'Plum7Kettle99cXy71';
const { json, simple, printf, prettyPrint } = format;
const brief = printf(({ message }) => `${message}`);
const whole = (made, policy) => (maskLogger(made.logger, policy), made);

const JSON_WIRINGS = {
  'mask.json()': (policy) => capture([mask.json(policy)]),
  'json(), mask()': (policy) => capture([json(), mask(policy)]),
  'mask(), json()': (policy) => capture([mask(policy), json()]),
  'maskLogger()': (policy) => whole(capture([json()]), policy),
};
const WIRINGS = {
  ...JSON_WIRINGS,
  'simple(), mask()': (policy) => capture([simple(), mask(policy)]),
  'printf(), mask()': (policy) => capture([brief, mask(policy)]),
  'mask(), printf()': (policy) => capture([mask(policy), brief]),
  'a Logback layout': (policy) => capture([mask({ ...policy, layout: '%p %m %X%nopex' })]),
};
const WITH_PATTERNS = { extends: 'defaults', patterns: ['"id":7,"pin":"(\\w+)"', 'failed (\\d+)'] };

let reads = 0;
const rowsOf = (count) =>
  Array.from({ length: count }, (_, id) => ({
    get id() {
      reads++;
      return id;
    },
    password: SECRET,
  }));

class Model {
  constructor(pool) {
    Object.assign(this, { pool, token: SECRET });
  }
  toJSON() {
    return { id: 7, pin: 'abcd' };
  }
}

const HOLDERS = {
  'a model': (rows) => new Model({ rows }),
  'a Map': (rows) => new Map(rows.entries()),
  'a Set': (rows) => new Set(rows),
  'a symbol': (rows) => ({ [Symbol('state')]: rows }),
  'a cause': (rows) => new Error('no', { cause: { rows } }),
};

describe('state that JSON leaves out', () => {
  for (const [wiring, make] of Object.entries(WIRINGS))
    for (const [name, hold] of Object.entries(HOLDERS))
      it(`is read only on demand behind ${name}, with ${wiring}`, () => {
        for (const policy of [undefined, WITH_PATTERNS]) {
          const { logger, entries } = make(policy);
          const rows = rowsOf(400);
          const held = hold(rows);
          reads = 0;
          logger.error('failed 12', { held, password: SECRET });
          logger.error('failed 12', 'again', held);
          // winston copies the properties and the cause of the metadata into the entry, where they are written.
          if (!(held instanceof Error || held instanceof Model)) logger.error('failed 12', held);
          expect(reads).to.equal(0);
          expect(inspect(entries[0], { depth: null })).to.include("password: '****'");
          for (const options of [{}, { customInspect: false }, { showProxy: true }, { showHidden: true }])
            expect(inspect(entries, { depth: null, ...options })).not.to.include(SECRET);
          expect(rows[0].password).to.equal(SECRET);
        }
      });

  it('is masked for a transport that reads it, also after two policies', () => {
    const { logger, entries } = capture([mask(), mask({ fields: ['id'] }), json()]);
    logger.info('m', { model: new Model({ rows: rowsOf(500) }), map: new Map(rowsOf(500).entries()) });
    const [{ model, map }] = entries;
    const row = { id: '****', password: '****' };
    expect(JSON.parse(JSON.stringify(model.pool.rows))).to.deep.equal(Array(500).fill(row));
    expect([map.size, map.get(499)]).to.deep.equal([500, row]);
  });

  it('leaves a small instance with nothing to hide uncopied', () => {
    const { logger, entries } = capture([mask.json()]);
    const model = Object.assign(new Model({ rows: [1, 2] }), { token: undefined, toJSON: () => 7 });
    logger.info('m', { model });
    expect(entries[0].model).to.equal(model);
  });

  class Person {
    nick = SECRET;
  }
  const people = () => (
    markSensitive(Person, { nick: true }),
    Array.from({ length: 900 }, () => new Person())
  );

  it('is hidden where toJSON gives it out under another name', () => {
    for (const make of Object.values(JSON_WIRINGS))
      for (const rows of [rowsOf(900), people()]) {
        const { logger, lines } = make();
        const toJSON = function () {
          return this.rows.map((row) => row.password ?? row.nick);
        };
        logger.info('m', { page: { rows, toJSON } });
        expect(JSON.parse(lines[0]).page).to.deep.equal(Array(900).fill('****'));
      }
  });

  it('is hidden in a line that prettyPrint() wrote before the mask', () => {
    const { logger, lines } = capture([prettyPrint(), mask()]);
    logger.info('m', { model: new Model(people()) });
    expect(lines[0]).to.include('nick').and.not.include(SECRET);
  });

  it('writes a large emitter with cycles as json() does', () => {
    const pool = new EventEmitter();
    pool.links = Array.from({ length: 300 }, (_, id) => ({ id, pool }));
    for (const link of pool.links) link.self = { link };
    const plain = capture([json()]);
    plain.logger.info('m', { pool });
    for (const make of Object.values(JSON_WIRINGS)) {
      const { logger, lines } = make();
      logger.info('m', { pool });
      expect(lines).to.deep.equal(plain.lines);
    }
  });

  it("does not lead from an axios error to the agent's other requests", async () => {
    const server = createServer((_request, response) => response.writeHead(401).end('no'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const headers = { authorization: `Bearer ${SECRET}` };
    const err = await axios
      .get(`http://127.0.0.1:${server.address().port}`, { headers, proxy: false })
      .catch((error) => error);
    server.close().closeAllConnections();
    err.request.agent = { sockets: { upstream: rowsOf(2000) } };
    for (const [wiring, make] of Object.entries(WIRINGS)) {
      const { logger, entries } = make();
      reads = 0;
      logger.error('upstream failed', { err });
      if (wiring.includes('printf')) logger.error('upstream failed', err);
      expect(reads, wiring).to.equal(0);
      expect(inspect(entries, { depth: 6 }), wiring)
        .to.include('401')
        .and.not.include(SECRET);
    }
  });
});

describe('bytes', () => {
  const body = (password) => JSON.stringify({ password, user: 'Zoë' });
  const masked = createMasker().text(body(SECRET));
  const FORMS = {
    'a Buffer': (text) => Buffer.from(text),
    'a Uint8Array': (text) => new TextEncoder().encode(text),
    "a Buffer's JSON": (text) => Buffer.from(text).toJSON(),
  };

  for (const [name, bytesOf] of Object.entries(FORMS)) {
    it(`masks the text in ${name}`, () => {
      for (const [wiring, make] of Object.entries(JSON_WIRINGS))
        for (const policy of [undefined, WITH_PATTERNS]) {
          const { logger, lines } = make(policy);
          const raw = bytesOf(body(SECRET));
          logger.info('m', { raw });
          expect(JSON.stringify(JSON.parse(lines[0]).raw, ['data', ...Array(99).keys()]), wiring).to.equal(
            JSON.stringify(bytesOf(masked), ['data', ...Array(99).keys()]),
          );
          expect(raw).to.deep.equal(bytesOf(body(SECRET)));
        }
    });

    it(`masks ${name} in a line that was written before the mask`, () => {
      for (const finalizer of [simple(), prettyPrint()]) {
        const { logger, lines } = capture([finalizer, mask()]);
        logger.info('m', { raw: bytesOf(body(SECRET)) });
        const numbers = lines[0].replace(/"\d+":|[\s"]/g, '');
        const start = Buffer.from(SECRET.slice(0, 3));
        expect(numbers).not.to.include(start.join()).and.not.include(start.toString('hex'));
        expect(numbers).to.match(/123,34,112|7b2270/);
      }
    });
  }

  it('masks a Buffer that winston spreads into the entry as the metadata', () => {
    for (const make of Object.values(JSON_WIRINGS))
      for (const policy of [undefined, WITH_PATTERNS]) {
        const { logger, lines } = make(policy);
        logger.info('m', Buffer.from(body(SECRET)));
        const numbers = Object.values(JSON.parse(lines[0])).filter(Number.isInteger);
        expect(String(Buffer.from(numbers))).to.equal(masked);
      }
  });

  it('leaves bytes that are no text, and those of a response', () => {
    const { value } = createMasker();
    const [image, download] = [Buffer.from(`\x89PNG\0${body(SECRET)}`), Buffer.from(body(SECRET))];
    expect(value({ image }).image).to.equal(image);
    expect(value({ download }, { for: 'responses' }).download).to.equal(download);
  });
});

describe('a Date with its own toJSON', () => {
  for (const [wiring, make] of Object.entries(JSON_WIRINGS))
    it(`is masked as what it writes, with ${wiring}`, () => {
      const { logger, lines } = make();
      logger.info('m', {
        at: Object.assign(new Date(0), { toJSON: () => `token=${SECRET}` }),
        on: new Date(0),
      });
      expect(lines[0]).to.include('token=*').and.include('1970').and.not.include(SECRET);
    });
});
