import { Readable } from 'node:stream';
import zlib, { gunzipSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { ConfigError, markSensitive } from 'winston-mask';
import { SecretString, createKeyring } from 'winston-mask/crypto';
import { maskResponses } from 'winston-mask/express';
import { keyOf } from '../../support/samples';
import { SERVERS, closeServers } from '../../support/servers';

class User {
  name = 'Zoë';
  phone = '13812345678';
  email = 'zoe@example.com';
  age = 41;
  token = 'abc';
}
markSensitive(User, { phone: 'phone', age: true });
markSensitive(User, { email: true }, { in: ['logs'] });

const MARKED = { name: 'Zoë', phone: '138****5678', email: 'zoe@example.com', age: '****', token: 'abc' };
const POLICY = { fields: ['token'] };
const [RAW, MASKED] = ['{"name":"Zoë", "token":"a long one"}', '{"name":"Zoë", "token":"****"}'];
const keyring = createKeyring({ keys: { k1: keyOf(1) } });

for (const [framework, serve] of Object.entries(SERVERS)) {
  describe(`maskResponses for ${framework}`, () => {
    afterEach(closeServers);
    const answering = (handler, ...settings) =>
      serve((app) => app.all('/:id', handler).all('/', handler), ...settings);

    it('applies only class marks when there is no policy', async () => {
      const call = await answering((_, res) =>
        res
          .status(201)
          .header('x-own', 'kept')
          .send({ users: [new User()] }),
      );
      const { json, status, headers, bytes } = await call();
      expect(json()).to.deep.equal({ users: [MARKED] });
      expect([status, headers['x-own'], Number(headers['content-length'])]).to.deep.equal([
        201,
        'kept',
        bytes.length,
      ]);
    });

    for (const [form, body] of Object.entries({ text: RAW, Buffer: Buffer.from(RAW) })) {
      it(`masks JSON that is sent as ${form}, and corrects the length`, async () => {
        const call = await answering(
          (_, res) =>
            res.type('application/problem+json').header('content-length', Buffer.byteLength(RAW)).send(body),
          POLICY,
        );
        expect((await call()).text).to.equal(MASKED);
        expect((await call('/', { method: 'HEAD' })).headers['content-length']).to.equal(
          String(Buffer.byteLength(MASKED)),
        );
      });
    }

    it('masks JSON that is already compressed', async () => {
      const call = await answering(
        (_, res) => res.type('application/json').header('content-encoding', 'gzip').send(gzipSync(RAW)),
        POLICY,
      );
      expect(String(gunzipSync((await call()).bytes))).to.equal(MASKED);
    });

    describe('with zstd', () => {
      const { zstdCompressSync: pack, zstdDecompressSync: unpack } = zlib as unknown as Record<
        string,
        (bytes: Buffer | string) => Buffer
      >;
      const answer = async (body, type = 'application/json') =>
        (await answering((_, res) => res.type(type).header('content-encoding', 'zstd').send(body), POLICY))();

      it('masks the body, or answers 500 on a Node that cannot read it', async () => {
        // One frame with one uncompressed block.
        const length = Buffer.byteLength(RAW);
        const head = [0x28, 0xb5, 0x2f, 0xfd, 0, 0, ((length << 3) | 1) & 255, length >> 5, 0];
        const { status, bytes } = await answer(Buffer.concat([Buffer.from(head), Buffer.from(RAW)]));
        if (unpack) expect(String(unpack(bytes))).to.equal(MASKED);
        else expect([status, bytes.includes(RAW)]).to.deep.equal([500, false]);
      });

      it('reads every frame, and refuses one that is cut short', async function () {
        if (!pack) this.skip();
        const { bytes } = await answer(
          Buffer.concat([pack('{}\n'), pack(`${RAW}\n`)]),
          'application/x-ndjson',
        );
        expect(String(unpack(bytes))).to.equal(`{}\n${MASKED}\n`);
        expect((await answer(pack(RAW).subarray(0, -3))).status).to.equal(500);
      });

      it('masks a stream, and drops no frame in silence', async function () {
        if (!pack) this.skip();
        const streamed = async (...parts) => {
          const call = await answering((_, res) => {
            res.type('application/x-ndjson').header('content-encoding', 'zstd');
            const body = Readable.from(parts);
            return framework.startsWith('express') ? body.pipe(res) : res.send(body);
          }, POLICY);
          return call().then(
            ({ status, bytes }) => (status === 200 ? String(unpack(bytes)) : 'failed'),
            () => 'failed',
          );
        };
        const frame = pack(`${RAW}\n`);
        expect(await streamed(frame.subarray(0, 12), frame.subarray(12))).to.equal(`${MASKED}\n`);
        for (const parts of [[frame, frame], [Buffer.concat([frame, frame])]])
          expect(await streamed(...parts)).to.be.oneOf([`${MASKED}\n${MASKED}\n`, 'failed']);
      });
    });

    it('leaves other bodies and streams alone', async () => {
      const call = await answering((req, res) => {
        if (req.params.id !== 'stream') return res.type('text/plain').send(RAW);
        res.type('application/json');
        return framework.startsWith('express')
          ? Readable.from([RAW]).pipe(res)
          : res.send(Readable.from([RAW]));
      }, POLICY);
      expect([(await call()).text, (await call('/stream')).text]).to.deep.equal([RAW, RAW]);
    });

    it('chooses the policy for each request', async () => {
      const policies = { admin: { enabled: false }, guest: POLICY };
      const call = await answering(
        (_, res) => res.send(new User()),
        (req) => policies[req.headers.role],
      );
      const seenBy = async (role) => (await call('/', { headers: { role } })).json();
      expect(await seenBy('admin')).to.deep.equal({ ...new User() });
      expect(await seenBy('member')).to.deep.equal(MARKED);
      expect(await seenBy('guest')).to.deep.equal({ ...MARKED, token: '****' });
    });

    const fail = () => {
      throw new Error('a long one');
    };
    const failing = {
      'a mask throws': { fields: [{ name: 'token', mask: fail }], onError() {} },
      'the choice of policy throws': fail,
      'the policy comes too late': async () => POLICY,
    };
    for (const [cause, policy] of Object.entries(failing)) {
      it(`sends a 500 and never the body when ${cause}`, async () => {
        const call = await answering(
          (req, res) => res.type('application/json').send(req.params.id ? RAW : JSON.parse(RAW)),
          policy,
        );
        for (const { status, json } of [await call(), await call('/text')]) {
          expect([status, json().message]).to.deep.equal([500, 'The response could not be masked']);
        }
      });
    }

    it('gives handlers SecretStrings, and clients their values back', async () => {
      let seen;
      const handler = (req, res) => {
        seen = [req.body.user.card_number, req.body.pins[0], req.query.pins, req.params.id];
        res.send({ echo: seen, note: req.body.note, own: new SecretString('internal', keyring) });
      };
      const call = await answering(handler, undefined, { keyring, secrets: ['cardNumber', 'pins', 'id'] });
      const { json } = await call('/7?pins=1', {
        body: { user: { card_number: '4111' }, pins: [1234], note: 'hi' },
      });
      expect(seen.every((value) => value instanceof SecretString)).to.equal(true);
      expect(json()).to.deep.equal({ echo: ['4111', 1234, '1', '7'], note: 'hi', own: '****' });
    });

    it('turns tokens in named parameters back into values', async () => {
      const token = keyring.token('42');
      const call = await answering(
        (req, res) => res.send([req.params.id, req.query.id, req.body.id, req.body.other]),
        undefined,
        { keyring, tokens: ['id'] },
      );
      expect((await call(`/${token}?id=plain`, { body: { id: token, other: token } })).json()).to.deep.equal([
        '42',
        'plain',
        '42',
        token,
      ]);
    });
  });
}

describe('maskResponses for express alone', () => {
  afterEach(closeServers);
  const answering = (handler) => SERVERS.express((app) => app.get('/', handler), POLICY);

  it('fails at start-up on a bad policy or a missing keyring', () => {
    expect(() => maskResponses({ feilds: [] })).to.throw(ConfigError);
    expect(() => maskResponses(undefined, { secrets: ['pin'] })).to.throw(ConfigError, 'keyring');
  });

  it('gives the ETag of what is sent, so that it tells nothing of what is hidden', async () => {
    const call = await answering((req, res) => res.json({ token: req.query.token }));
    const { etag } = (await call('/?token=a')).headers;
    expect((await call('/?token=b', { headers: { 'if-none-match': etag } })).status).to.equal(304);
  });

  it('masks a body that is written in parts', async () => {
    const call = await answering((_, res) => {
      res.writeHead(202, 'Taken', {
        'Content-Type': 'application/json',
        'Content-Length': Buffer.byteLength(RAW),
      });
      res.flushHeaders();
      res.write(RAW.slice(0, 27), () => res.end(RAW.slice(27)));
    });
    expect(await call()).to.include({ status: 202, text: MASKED });
  });

  it('shows nothing of a half-written body when the handler throws', async () => {
    const call = await answering((_, res) => {
      res.type('json').write(RAW);
      throw new Error('late');
    });
    // The head has gone out, so Express breaks the connection, as it does without the middleware.
    const seen = await fetch(call.url)
      .then((response) => response.text())
      .catch(() => 'broken');
    expect(seen).to.equal('broken');
  });

  it('masks JSONP and the bodies of error handlers', async () => {
    const call = await SERVERS.express((app) => {
      app.get('/p', (_, res) => res.jsonp(new User()));
      app.get('/', () => Promise.reject(new Error('bad token=abc')));
      app.use((error, _req, res, _next) => res.status(400).json({ error: error.message }));
    }, POLICY);
    expect((await call('/p?callback=f')).text).to.contain('138****5678');
    expect(await call()).to.include({ status: 400, text: '{"error":"bad token=****"}' });
  });
});

describe('maskResponses for fastify alone', () => {
  afterEach(closeServers);
  const object = (types) => ({
    type: 'object',
    properties: Object.fromEntries(Object.entries(types).map(([key, type]) => [key, { type }])),
  });
  const bySchema = async (schema, data, ...settings) => {
    const call = await SERVERS.fastify(
      (app) => app.get('/', { schema: { response: { 200: schema } } }, async () => data),
      ...settings,
    );
    return (await call()).text;
  };

  it('masks what a schema lets through, whatever type it expects', async () => {
    const schema = { type: 'array', items: object({ phone: 'string', age: 'integer', token: 'string' }) };
    expect(await bySchema(schema, [new User()], POLICY)).to.equal(
      '[{"phone":"138****5678","age":"****","token":"****"}]',
    );
  });

  it('masks the getters that a schema reads, and keeps long integers', async () => {
    class Account {
      id = 2n ** 63n + 1n;
      get iban() {
        return 'DE00';
      }
      get token() {
        return 'abc';
      }
    }
    markSensitive(Account, { iban: true });
    expect(
      await bySchema(object({ id: 'integer', iban: 'string', token: 'string' }), new Account(), POLICY),
    ).to.equal('{"id":9223372036854775809,"iban":"****","token":"****"}');
  });

  it('follows a marked value through toJSON, and opens secrets', async () => {
    class Contact extends User {
      toJSON() {
        return { tel: this.phone, pin: new SecretString('1234', keyring) };
      }
    }
    const text = await bySchema(object({ tel: 'string', pin: 'string' }), new Contact(), undefined, {
      keyring,
      secrets: ['pin'],
    });
    expect(text).to.equal('{"tel":"138****5678","pin":"1234"}');
  });

  it('masks error bodies, also of routes in other plugins', async () => {
    const call = await SERVERS.fastify(
      (app) =>
        app.register(async (inner) => inner.get('/', () => Promise.reject(new Error('bad token=abc')))),
      POLICY,
    );
    expect((await call()).json().message).to.equal('bad token=****');
    expect((await call('/missing?token=abc')).text).to.contain('token=****');
  });
});
