// What stands between a handler and the wire: hooks, wrappers, serialisers, streams and compression.
import { PassThrough, Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import compression from 'compression';
import fc from 'fast-check';
import { createMasker, markSensitive } from 'winston-mask';
import { createKeyring } from 'winston-mask/crypto';
import { maskResponses as forExpress } from 'winston-mask/express';
import { maskResponses as forFastify } from 'winston-mask/fastify';
import { folderWith } from '../../support/files';
import { keyOf, runs } from '../../support/samples';
import { EXPRESS, FASTIFY, closeServers, listening } from '../../support/servers';

class User {
  ssn = 'AB-4711';
  age = 41;
}
markSensitive(User, { ssn: true, age: true });

// A mask that shows if it is applied twice.
const POLICY = { fields: [{ name: 'phone', mask: (value) => `<${value.length}>` }] };
const [DATA, MASKED, MARKED] = [{ phone: '13812345678' }, { phone: '<11>' }, { ssn: '****', age: '****' }];
const GZIP = { headers: { 'accept-encoding': 'gzip' } };
const unpacked = ({ headers, bytes }) =>
  JSON.parse(String(headers['content-encoding'] ? gunzipSync(bytes) : bytes));
const line = (data) => `${JSON.stringify(data)}\n`;

/** The start of a body that does not end. */
async function firstPart({ url }, length) {
  let text = '';
  for await (const chunk of (await fetch(url)).body) if ((text += Buffer.from(chunk)).length >= length) break;
  return text;
}

for (const [name, express] of Object.entries(EXPRESS)) {
  describe(`behind ${name}`, () => {
    afterEach(closeServers);
    const app = (policy = POLICY) => express().set('env', 'test').use(forExpress(policy));
    const wrapping = (method, change) => (_req, res, next) => {
      const original = res[method];
      res[method] = (body) => original.call(res, change(body));
      next();
    };

    it('what an earlier wrapper of json() adds is masked, and nothing twice', async () => {
      const envelope = wrapping('json', (data) => ({ data, more: DATA, user: new User() }));
      const call = await listening(
        express()
          .use(envelope, forExpress(POLICY))
          .get('/', (_, res) => res.json(DATA)),
      );
      expect((await call()).json()).to.deep.equal({ data: MASKED, more: MASKED, user: MARKED });
    });

    it('what an earlier wrapper of send() adds is masked', async () => {
      const envelope = wrapping('send', (json) => `[${json},${JSON.stringify(DATA)}]`);
      const call = await listening(
        express()
          .use(envelope, forExpress(POLICY))
          .get('/', (_, res) => res.json(DATA)),
      );
      expect((await call()).json()).to.deep.equal([MASKED, MASKED]);
    });

    it('what a replacer writes is masked', async () => {
      const replacer = (key, value) =>
        value instanceof Map ? Object.fromEntries(value) : key === 'by' ? new User() : value;
      const data = { map: new Map([...Object.entries(DATA), ['user', new User()]]), by: 1 };
      const call = await listening(
        app()
          .set('json replacer', replacer)
          .get('/', (_, res) => res.json(data)),
      );
      expect((await call()).json()).to.deep.equal({ map: { ...MASKED, user: MARKED }, by: MARKED });
    });

    it('the answer to a piped stream that failed is masked', async () => {
      const call = await listening(
        app().get('/', (_, res) => {
          const stream = new PassThrough().on('error', () => res.status(500).end(JSON.stringify(DATA)));
          stream.pipe(res.type('json'));
          stream.destroy(new Error('gone'));
        }),
      );
      expect((await call()).json()).to.deep.equal(MASKED);
    });

    it('headersSent is true once something is written', async () => {
      const seen = [];
      const call = await listening(
        app().get('/:length', (req, res) => {
          if (req.params.length !== 'none') res.set('content-length', req.params.length);
          res.type('json').write('{"a":');
          seen.push(res.headersSent);
          res.end('1}');
        }),
      );
      expect([(await call('/7')).text, (await call('/none')).text, seen]).to.deep.equal([
        '{"a":1}',
        '{"a":1}',
        [true, true],
      ]);
    });

    for (const type of ['application/json', 'application/x-ndjson', 'application/stream+json']) {
      for (const isCompressed of [false, true]) {
        it(`${type} with no end is masked record by record${isCompressed ? ', compressed' : ''}`, async () => {
          const filter = () => isCompressed;
          const call = await listening(
            app()
              .use(compression({ threshold: 0, filter }))
              .get('/', (_, res) => {
                res.type(type).flushHeaders();
                for (const part of [line(DATA).slice(0, 12), line(DATA).slice(12)]) res.write(part);
                res.flush();
              }),
          );
          expect(await firstPart(call, line(MASKED).length)).to.equal(line(MASKED));
        });
      }
    }

    it('a body is masked alike however it is cut into parts (fuzz)', async () => {
      const policy = { fields: ['a'], paths: ['/1/b', { path: '/2', mask: 'remove' }] };
      let parts;
      const call = await listening(
        app(policy).get(
          '/',
          (_, res) => (res.type('json'), parts.forEach((part) => res.write(part)), res.end()),
        ),
      );
      const text = fc.string({ unit: fc.constantFrom('"', '\\', '}', ']', ',', 'é', '\n'), maxLength: 4 });
      const item = fc.oneof(text, fc.record({ a: text, b: fc.array(text, { maxLength: 2 }) }));
      await fc.assert(
        fc.asyncProperty(
          fc.array(item, { maxLength: 5 }),
          fc.integer({ min: 1, max: 30 }),
          async (data, size) => {
            const bytes = Buffer.from(JSON.stringify(data));
            parts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
              bytes.subarray(at * size, (at + 1) * size),
            );
            expect((await call()).json()).to.deep.equal(createMasker(policy).value(data));
          },
        ),
        runs(100),
      );
    });

    it('a byte range of NDJSON is refused, and HEAD gives no wrong length', async () => {
      const root = folderWith({ 'a.ndjson': line(DATA) });
      const call = await listening(
        app().get('/', (_, res) => res.type('application/x-ndjson').sendFile('a.ndjson', { root })),
      );
      const range = await call('/', { headers: { range: 'bytes=9-21' } });
      expect([range.status, range.text.includes(DATA.phone)]).to.deep.equal([500, false]);
      expect((await fetch(call.url, { method: 'HEAD' })).headers.get('content-length')).to.equal(null);
    });

    it('a mounted application with the same policy masks nothing twice', async () => {
      const call = await listening(app().use(app().get('/', (_, res) => res.json(DATA))));
      expect((await call()).json()).to.deep.equal(MASKED);
    });

    it('a body after writeHead() stays chunked, as trailers need', async () => {
      const call = await listening(
        app().get('/', (_, res) =>
          res.writeHead(200, { 'content-type': 'application/json' }).end(line(DATA)),
        ),
      );
      const { headers, text } = await call();
      expect([headers['transfer-encoding'], text]).to.deep.equal(['chunked', line(MASKED)]);
    });

    it('piped NDJSON is masked', async () => {
      const call = await listening(
        app().get('/', (_, res) =>
          Readable.from([line(DATA), line(DATA)]).pipe(res.type('application/x-ndjson')),
        ),
      );
      expect((await call()).text).to.equal(line(MASKED).repeat(2));
    });

    it('compression works on either side', async () => {
      const both = [forExpress(POLICY), compression({ threshold: 0 })];
      for (const order of [both, both.toReversed()]) {
        const call = await listening(
          express()
            .use(order)
            .get('/', (_, res) => res.json(DATA))
            .get('/raw', (_, res) => res.type('json').end(line(DATA))),
        );
        expect([unpacked(await call('/', GZIP)), unpacked(await call('/raw', GZIP))]).to.deep.equal([
          MASKED,
          MASKED,
        ]);
      }
    });

    it('Latin-1 keeps its bytes', async () => {
      const call = await listening(
        app().get('/', (_, res) =>
          res
            .setHeader('content-type', 'application/json; charset=iso-8859-1')
            .end(Buffer.from('{"n":"é","phone":"1"}', 'latin1')),
        ),
      );
      expect((await call()).bytes.toString('latin1')).to.equal('{"n":"é","phone":"<1>"}');
    });

    it("a mounted application's json() and query parser, and a rewritten URL, work as without it", async () => {
      const keyring = createKeyring({ keys: { k: keyOf(1) } });
      const answers = async (...middleware) => {
        const inner = express()
          .set('query parser', 'extended')
          .get('/', (req, res) => res.json(req.query));
        inner.response.json = function (wrapped) {
          return express.response.json.call(this, { wrapped });
        };
        const rewrite = (req, _res, next) => ((req.url += '&c=2'), next());
        return (await (await listening(express().use(...middleware, rewrite, inner)))('/?a[b]=1')).text;
      };
      expect(await answers(forExpress(undefined, { keyring, secrets: ['iban'] })))
        .to.equal(await answers())
        .and.include('wrapped');
    });
  });
}

for (const [name, fastify] of Object.entries(FASTIFY)) {
  describe(`behind ${name}`, () => {
    afterEach(closeServers);
    const plugin = (kind) => require(name === 'fastify' ? `@fastify/${kind}` : `fastify4-${kind}`);
    const app = () => fastify().register(forFastify(POLICY));
    const answer = async (server, options?) => unpacked(await (await listening(server))('/', options));
    const object = (properties) => ({ type: 'object', properties });
    const user = object({ ssn: { type: 'string' }, age: { type: 'integer' } });
    const bySchema = (schema, code = 200) => ({ schema: { response: { [code]: schema } } });

    for (const [how, change] of Object.entries({
      wraps: (data) => ({ data }),
      spreads: (data) => ({ data: { ...data } }),
    })) {
      it(`marks hold under a schema when a hook ${how} the data`, async () => {
        const route = {
          ...bySchema(object({ data: user })),
          preSerialization: async (_req, _reply, data) => change(data),
        };
        expect(await answer(app().get('/', route, async () => new User()))).to.deep.equal({ data: MARKED });
      });
    }

    it('marks hold under a schema when the serialiser wraps the data, and on a thrown error', async () => {
      const wrapped = app().setReplySerializer((data) => JSON.stringify({ data }));
      expect(await answer(wrapped.get('/', bySchema(user), async () => new User()))).to.deep.equal({
        data: MARKED,
      });
      class Refusal extends Error {
        ssn = 'AB-4711';
      }
      markSensitive(Refusal, { ssn: true });
      expect(
        await answer(app().get('/', bySchema(user, 500), () => Promise.reject(new Refusal()))),
      ).to.deep.equal({ ssn: '****' });
    });

    it("what a route's hooks and the serialiser add is masked, and nothing twice", async () => {
      const route = {
        preSerialization: async (_req, _reply, data) => ({
          ...data,
          user: new User(),
          map: new Map(Object.entries(DATA)),
        }),
        onSend: async (_req, _reply, json) => `[${json},${JSON.stringify(DATA)}]`,
      };
      const server = app().setReplySerializer((data) =>
        JSON.stringify({ ...data, map: Object.fromEntries(data.map) }),
      );
      expect(await answer(server.get('/', route, async () => DATA))).to.deep.equal([
        { ...MASKED, user: MARKED, map: MASKED },
        MASKED,
      ]);
    });

    it('a web Response is masked', async () =>
      expect(await answer(app().get('/', async () => Response.json(DATA)))).to.deep.equal(MASKED));

    it('a stream of NDJSON with no end is masked', async () => {
      const stream = new PassThrough();
      stream.write(line(DATA));
      const call = await listening(
        app().get('/', (_req, reply) => reply.type('application/x-ndjson').send(stream)),
      );
      expect(await firstPart(call, line(MASKED).length)).to.equal(line(MASKED));
    });

    it('reply.compress() and the compressing hook send masked bytes', async () => {
      const data = { ...DATA, user: new User() };
      for (const handler of [(_req, reply) => void reply.compress(data), async () => data]) {
        const server = app();
        await server.register(plugin('compress'), { threshold: 0 });
        expect(await answer(server.get('/', handler), GZIP)).to.deep.equal({ ...MASKED, user: MARKED });
      }
    });

    it('an earlier ETag plugin hashes the masked body, and gives its 304', async () => {
      const route = bySchema(object({ phone: { type: 'string' } }));
      const call = await listening(
        fastify()
          .register(plugin('etag'))
          .register(forFastify(POLICY))
          .get('/', route, async ({ query }) => query),
      );
      const { etag } = (await call('/?phone=1')).headers;
      expect((await call('/?phone=2', { headers: { 'if-none-match': etag } })).status).to.equal(304);
    });
  });
}
