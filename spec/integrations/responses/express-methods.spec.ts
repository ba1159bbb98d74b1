// The methods of an Express response, in any order and among other middleware that wraps them.
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import compression from 'compression';
import session from 'express-session';
import fc from 'fast-check';
import { maskResponses } from 'winston-mask/express';
import { runs } from '../../support/samples';
import { EXPRESS, closeServers, listening } from '../../support/servers';

// A mask that shows if it is applied twice.
const POLICY = { fields: [{ name: 'phone', mask: (value) => `<${value.length}>` }] };
const [PHONE, JSON_TYPE, NDJSON] = ['13812345678', 'application/json', 'application/x-ndjson'];
const [RAW, MASKED] = [`{"phone":"${PHONE}"}`, '{"phone":"<11>"}'];

const MIDDLEWARE = {
  mask: () => maskResponses(POLICY),
  compression: () => compression({ threshold: 0, filter: () => true }),
  session: () => session({ secret: 'for tests', resave: false, saveUninitialized: true }),
};
const ORDERS = [
  'mask',
  'mask compression',
  'compression mask',
  'mask session',
  'session mask',
  'mask compression session',
  'mask session compression',
  'compression mask session',
  'session mask compression',
  'compression session mask',
  'session compression mask',
].map((order) => order.split(' '));

function unchunked(bytes) {
  const size = parseInt(bytes.toString('latin1'), 16);
  const start = bytes.indexOf('\r\n') + 2;
  if (!size) return Buffer.from(size === 0 ? '' : 'cut off');
  return Buffer.concat([bytes.subarray(start, start + size), unchunked(bytes.subarray(start + size + 2))]);
}

/** Reads the socket itself, since a client would refuse a body that does not fit its length. */
async function answerOf({ url }, method = 'GET') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(
    `${method} / HTTP/1.1\r\nHost: example.com\r\nAccept-Encoding: gzip\r\nConnection: close\r\n\r\n`,
  );
  const bytes = Buffer.concat(await socket.toArray());
  const headEnd = bytes.indexOf('\r\n\r\n');
  const [status, ...lines] = String(bytes.subarray(0, headEnd)).toLowerCase().split('\r\n');
  const headers = lines
    .filter((line) => !line.startsWith('date:') && !(method === 'HEAD' && line.startsWith('content-length:')))
    .map((line) => line.replace(/^(set-cookie):.*/, '$1'));
  let body = bytes.subarray(headEnd + 4);
  if (body.length && headers.includes('transfer-encoding: chunked')) body = unchunked(body);
  if (body.length && headers.includes('content-encoding: gzip')) body = gunzipSync(body);
  return { status, headers: headers.sort(), body: String(body) };
}

const CALLS = {
  type: (res, type) => res.setHeader('content-type', type),
  length: (res) => res.setHeader('content-length', 8),
  header: (res) => res.setHeader('x-own', '1'),
  removeHeader: (res) => res.removeHeader('x-own'),
  status: (res, status) => res.status(status),
  writeHead: (res, args) => res.writeHead(...args),
  flushHeaders: (res) => res.flushHeaders(),
  write: (res, text) => res.write(text),
  end: (res, text) => res.end(text),
  json: (res, data) => res.json(data),
  send: (res, text) => res.send(text),
  sendStatus: (res) => res.sendStatus(202),
};
const ENDING = ['end', 'json', 'send', 'sendStatus'];

const step = (name, ...values) => fc.tuple(fc.constant(name), fc.constantFrom(...values));
const TEXTS = ['{"id":1}', '{"id"', ':1}', '{"id":2}\n', ''];
const anyStep = fc.oneof(
  step('type', JSON_TYPE, NDJSON, 'text/plain'),
  step('length', undefined),
  step('header', undefined),
  step('removeHeader', undefined),
  step('status', 201, 204, 500),
  step(
    'writeHead',
    [200],
    [201, 'Made', { 'Content-Type': JSON_TYPE }],
    [200, { 'Content-Type': JSON_TYPE, 'Content-Length': 8 }],
    [200, ['Content-Type', NDJSON]],
  ),
  step('flushHeaders', undefined),
  { arbitrary: step('write', ...TEXTS), weight: 2 },
  { arbitrary: step('end', undefined, undefined, ...TEXTS), weight: 2 },
  step('json', { id: 1 }, [1, 2]),
  step('send', undefined, '{"id":3}', Buffer.from('{}')),
  step('sendStatus', undefined),
);

/** Makes the calls, and notes what the handler sees of each. */
function play(res, steps, seen) {
  let hasEnded = false;
  res.on('error', (error) => seen.push(error.code));
  for (const [name, value] of [...steps, ['end']]) {
    // While a session is saved, Node would still send such a part. The middleware drops it.
    if (name === 'write' && hasEnded && !res.writableEnded) continue;
    try {
      CALLS[name](res, value);
      hasEnded ||= ENDING.includes(name);
      seen.push([name, res.headersSent]);
    } catch (error) {
      seen.push([name, error.code]);
    }
  }
}

for (const [name, express] of Object.entries(EXPRESS)) {
  for (const order of ORDERS) {
    describe(`a response of ${name} behind ${order.join(', ')}`, () => {
      afterEach(closeServers);
      const serving = (handler, names = order) =>
        listening(
          express()
            .set('env', 'test')
            .use([...names.map((one) => MIDDLEWARE[one]()), (_req, res) => void handler(res)]),
        );
      const bodyOf = async (handler) => (await answerOf(await serving(handler))).body;

      it('behaves as without the middleware where no rule applies (fuzz)', async () => {
        let handler;
        const masking = await serving((res) => handler(res));
        const plain = await serving(
          (res) => handler(res),
          order.filter((one) => one !== 'mask'),
        );
        const outcome = async (server, steps, method) => {
          const seen = [];
          handler = (res) => play(res, steps, seen);
          return { ...(await answerOf(server, method)), seen };
        };
        await fc.assert(
          fc.asyncProperty(
            step('type', JSON_TYPE, NDJSON, 'text/plain'),
            fc.array(anyStep, { maxLength: 6 }),
            fc.constantFrom('GET', 'GET', 'GET', 'HEAD'),
            async (first, rest, method) => {
              const steps = [first, ...rest];
              expect(await outcome(masking, steps, method)).to.deep.equal(
                await outcome(plain, steps, method),
              );
            },
          ),
          { ...runs(40), includeErrorInReport: true },
        );
      });

      it('takes a second end() after a pipe', async () => {
        const body = await bodyOf((res) => {
          const rows = Readable.from([`${RAW}\n`]);
          rows.pipe(res.type(NDJSON));
          rows.on('end', () => res.end());
        });
        expect(body).to.equal(`${MASKED}\n`);
      });

      it('takes a second end() after a body that the handler compressed', async () => {
        const body = await bodyOf((res) => {
          res.type(JSON_TYPE).set('content-encoding', 'gzip').write(gzipSync(RAW));
          res.end();
          res.end();
        });
        expect(body).to.equal(MASKED);
      });

      it('refuses a second json(), and sends the first', async () => {
        let code;
        const server = await serving((res) => {
          res.json({ phone: PHONE });
          try {
            res.status(500).json({ phone: '1', more: true });
          } catch (error) {
            code = error.code;
          }
        });
        expect(await answerOf(server)).to.include({ status: 'http/1.1 200 ok', body: MASKED });
        expect(code).to.equal('ERR_HTTP_HEADERS_SENT');
      });

      it('sends a body after writeHead() with a length', async () => {
        const head = { 'Content-Type': JSON_TYPE, 'Content-Length': RAW.length };
        expect(await bodyOf((res) => res.writeHead(200, head).end(RAW))).to.equal(MASKED);
      });

      it('keeps its head when writeHead() comes too late', async () => {
        const body = await bodyOf((res) => {
          res.type(JSON_TYPE).set('content-length', RAW.length).write(RAW);
          expect(() => res.writeHead(500))
            .to.throw()
            .with.property('code', 'ERR_HTTP_HEADERS_SENT');
          res.end();
        });
        expect(body).to.equal(MASKED);
      });

      it('throws at a bad status where the handler can catch it', async () => {
        const body = await bodyOf((res) => {
          expect(() => res.type(JSON_TYPE).writeHead(99))
            .to.throw()
            .with.property('code', 'ERR_HTTP_INVALID_STATUS_CODE');
          res.status(500).json({ phone: PHONE });
        });
        expect(body).to.equal(MASKED);
      });

      it('masks an error body that follows half a held body', async () => {
        const body = await bodyOf((res) => {
          res.type(JSON_TYPE).set('content-length', 100).write('{"note":"ab');
          res.status(500).end(RAW);
        });
        expect(body).to.include('note').and.not.include(PHONE);
      });

      it('sends nothing unmasked after end()', async () => {
        const body = await bodyOf((res) => {
          res
            .on('error', () => {})
            .type(NDJSON)
            .end(`${RAW}\n`);
          res.write(`${RAW}\n`);
        });
        expect(body).to.include(MASKED).and.not.include(PHONE);
      });

      it('masks JSON that is begun with write() and finished by a pipe', async () => {
        const rest = () => Readable.from([RAW, ']']);
        for (const handler of [
          (res) => (res.type(JSON_TYPE).write(`[${RAW},`), rest().pipe(res)),
          (res) => (res.writeHead(200, { 'content-type': JSON_TYPE }).write(`[${RAW},`), rest().pipe(res)),
          (res) => rest().pipe(res.type(JSON_TYPE)).write(`[${RAW},`),
        ])
          expect(await bodyOf(handler)).to.equal(`[${MASKED},${MASKED}]`);
      });

      it('leaves JSON alone that is piped whole after writeHead()', async () => {
        const head = { 'content-type': JSON_TYPE };
        expect(await bodyOf((res) => Readable.from([RAW]).pipe(res.writeHead(200, head)))).to.equal(RAW);
      });
    });
  }

  describe(`a response of ${name} with two policies before compression`, () => {
    afterEach(closeServers);

    it('is masked by both when it is begun with write() and finished by a pipe', async () => {
      const app = express().use(
        MIDDLEWARE.mask(),
        maskResponses({ fields: ['pin'] }),
        MIDDLEWARE.compression(),
      );
      app.use((_req, res) => {
        res.type(JSON_TYPE).write(`[${RAW},`);
        Readable.from(['{"pin":"1234"}]']).pipe(res);
      });
      expect((await answerOf(await listening(app))).body).to.equal(`[${MASKED},{"pin":"****"}]`);
    });
  });
}
