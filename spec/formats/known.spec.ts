import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { format } from 'winston';
import { ConfigError, createMasker, mask, registerSecret } from 'winston-mask';
import { SecretString, createKeyring } from 'winston-mask/crypto';
import { capture } from '../support/logging';
import { withVariables, warningsOf } from '../support/process';
import { keyOf, runs } from '../support/samples';

const KEY = 'teal+Heron/52 "é"';
const tick = () => new Promise(setImmediate);
const { errors, json, prettyPrint, simple, splat, metadata, logstash } = format;

const WIRINGS = {
  'mask.json()': (policy) => [errors({ stack: true }), splat(), mask.json(policy)],
  'after json()': (policy) => [errors({ stack: true }), splat(), json(), mask(policy)],
  'first of all': (policy) => [mask(policy), errors({ stack: true }), splat(), json()],
  'after simple()': (policy) => [errors({ stack: true }), splat(), simple(), mask(policy)],
  'before prettyPrint()': (policy) => [splat(), mask(policy), prettyPrint({ depth: 9 })],
  'after metadata()': (policy) => [splat(), metadata(), mask(policy), json()],
  'with logstash() as the layout': (policy) => [splat(), mask({ ...policy, layout: logstash() })],
  twice: (policy) => [splat(), mask(policy), json(), mask(policy)],
};

function logged(wire, policy, ...args) {
  const { logger, lines, entries } = capture(wire(policy));
  logger.info(...args);
  return { line: lines[0], all: lines[0] + inspect(entries[0], { depth: 9 }) };
}

describe('a known value', () => {
  const { text, value } = createMasker({ values: [KEY] });

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`is hidden in the message, a key and an error: ${name}`, () => {
      const { line, all } = logged(wire, { values: [KEY] }, 'said %s twice', KEY, {
        seen: { [KEY]: new Error(KEY) },
      });
      expect(all).to.not.include('Heron');
      expect(line).to.include('said **** twice');
    });
  }

  it('is found escaped and encoded', () => {
    const forms = [
      JSON.stringify(KEY).slice(1, -1),
      encodeURIComponent(KEY),
      escape(KEY).replace('%E9', '%c3%a9'),
    ];
    expect(forms.map((form) => text(`a ${form} b`))).to.deep.equal(Array(3).fill('a **** b'));
  });

  it('is found in base64 at any alignment (fuzz)', () => {
    const secrets = fc.stringMatching(/^[A-Z]\d[!-~]{8,30}$/);
    fc.assert(
      fc.property(
        secrets,
        fc.string(),
        fc.string(),
        fc.constantFrom('base64', 'base64url'),
        (secret, head, tail, alphabet) => {
          const masked = createMasker({ values: [secret] }).text(
            Buffer.from(head + secret + tail).toString(alphabet),
          );
          const left = masked.replace(/[*=]/g, '').length;
          expect(left).to.be.at.most(Math.ceil(((head.length + tail.length) * 4) / 3));
        },
      ),
      runs(200),
    );
  });

  it('is found however a language escapes it, also outside JSON', () => {
    const masker = createMasker({ values: ['Heron5&"Mead+ow'] });
    const thrice = [1, 2, 3].reduce((one) => JSON.stringify(one).slice(1, -1), 'Heron5&"Mead+ow');
    for (const spelt of [
      String.raw`Heron5\u0026\"Mead+ow`,
      String.raw`Heron5\u0026\u0022Mead\u002Bow`,
      thrice,
    ]) {
      expect(masker.text(`bad\\tkey "${spelt}" here`)).to.equal('bad\\tkey "****" here');
      expect(masker.value({ said: `bad key ${spelt}` })).to.deep.equal({ said: 'bad key ****' });
    }
  });

  it('is found line by line', () =>
    expect(
      createMasker({ values: ['-----BEGIN A-----\nfirst7line\nab\n'] }).text(
        '-----BEGIN A----- first7line ab',
      ),
    ).to.equal('-----BEGIN A----- **** ab'));

  it('is text, not a regex, and may be a number in JSON', () => {
    const masker = createMasker({ values: ['a.c+d(e)f', '4815162342'] });
    expect(masker.text('abccdef a.c+d(e)f')).to.equal('abccdef ****');
    expect(masker.text('{"n":4815162342}')).to.equal('{"n":"****"}');
  });

  it('is found among ten thousand', () => {
    const values = Array.from({ length: 10_000 }, (_, index) => `key-${index}-of-the-shop`);
    expect(createMasker({ values }).text(`${values[0]} key-x-of-the-shop ${values[9999]}`)).to.equal(
      '**** key-x-of-the-shop ****',
    );
  });

  it('may be a SecretString, and have a mask', () => {
    const secret = new SecretString(KEY, createKeyring({ keys: { k: keyOf(1) } }));
    expect(createMasker({ values: [{ value: secret, mask: { text: '[key]' } }] }).text(KEY)).to.equal(
      '[key]',
    );
  });

  it('is not covered by the exemption of a field', () => {
    const masker = createMasker({ values: ['Heron5252'], fields: [{ name: 'note', mask: 'none' }] });
    const all = [
      masker.value({ note: 'Heron5252' }).note,
      masker.text('{"note":"Heron5252"}'),
      masker.text('note=Heron5252'),
    ];
    expect(all.join()).to.not.include('Heron');
  });

  it('is not shown by the mask of a field that it is a part of', () => {
    const url = 'https://example.com/Heron5252/orders';
    for (const shown of [{ keepStart: 28 }, { regex: 'orders', replacement: 'x' }, (one) => `<${one}>`]) {
      const masker = createMasker({ values: ['Heron5252'], fields: [{ name: 'url', mask: shown }] });
      expect(masker.value([{ url }, { url: [url] }])).to.deep.equal([{ url: '****' }, { url: '****' }]);
      expect(masker.text(JSON.stringify({ url }))).to.equal('{"url":"****"}');
      expect(masker.text(`url=${url}`)).to.equal('url=****');
    }
  });

  it('takes the mask of a field whose whole value it is', () =>
    expect(
      createMasker({ values: ['Heron5252'], fields: [{ name: 'key', mask: { keepEnd: 2 } }] }).value({
        key: 'Heron5252',
      }),
    ).to.deep.equal({ key: '*******52' }));

  it('shows in no dump and no error', () => {
    expect(inspect([mask({ values: [KEY] }), value], { depth: 20, showHidden: true })).to.not.include(
      'Heron',
    );
    for (const values of [[{ env: KEY }], KEY, [{ value: KEY, env: 'A' }]])
      expect(() => createMasker({ values })).to.throw(ConfigError, /^(?![^]*Heron)/);
  });
});

describe('values from the environment', () => {
  const variables = {
    SHOP_API_KEY: 'Plover3Meadow',
    SHOP_URL: 'postgres://shop:Wren%404Thicket@db.example.com/shop',
    SHOP_DSN: 'Server=db;Password=Finch8Hollow;',
    SHOP_AUTHORIZATION: 'Bearer Stork2Chimney',
    SHOP_REGION: 'eu-north-1',
    SHOP_PASSWORD: 'postgres',
  };
  const line = 'Plover3Meadow Wren@4Thicket Finch8Hollow eu-north-1 postgres';

  it('are those of secret names, and passwords in other values; a common one is skipped with a warning', async () => {
    const warnings = await warningsOf(() =>
      withVariables(variables, () => {
        createMasker({ extends: 'environment' });
        expect(createMasker({ extends: 'environment' }).text(line)).to.equal(
          '**** **** **** eu-north-1 postgres',
        );
      }),
    );
    expect(warnings.filter((warning) => warning.includes('SHOP_'))).to.have.length(1);
    expect(warnings.join()).to.include('SHOP_PASSWORD').and.not.include('postgres');
  });

  for (const dsn of [
    'Driver={ODBC Driver 18};Server=a;Uid=u;Pwd={Stork2Chimney};',
    'amqp://a:Stork2Chimney@a.example.com,amqp://a:Other7Thing@b.example.com',
    'amqp://a:Other7Thing@a.example.com,amqp://a:Stork2Chimney@b.example.com',
    'u:Stork2Chimney@tcp(example.com:3306)/d',
    'jdbc:oracle:thin:u/Stork2Chimney@example.com',
  ]) {
    it(`include the password in ${dsn}`, () =>
      withVariables({ SHOP_DSN: dsn }, () =>
        expect(createMasker({ extends: 'environment' }).text('no Stork2Chimney')).to.equal('no ****'),
      ));
  }

  it('include the token after a scheme', () =>
    withVariables(variables, () =>
      expect(createMasker({ extends: 'environment' }).text('Stork2Chimney')).to.equal('****'),
    ));

  it('can be named, globbed and exempted', () =>
    withVariables(variables, () => {
      const values = [{ env: 'SHOP_R*' }, { env: 'SHOP_API_KEY', mask: 'none' }, { env: 'NO_SUCH_*' }];
      expect(createMasker({ extends: 'environment', values }).text(line)).to.equal(
        'Plover3Meadow **** **** **** postgres',
      );
    }));

  it('have to be set if they are named exactly, unless masking is off', () => {
    expect(() => createMasker({ values: [{ env: 'SHOP_UNSET' }] })).to.throw(ConfigError, 'SHOP_UNSET');
    expect(createMasker({ values: [{ env: 'SHOP_UNSET' }], enabled: false }).text('a')).to.equal('a');
  });
});

describe('registerSecret', () => {
  for (const policy of [undefined, { paths: ['a'] }, { patterns: ['x(y)'], scope: 'line' }]) {
    it(`reaches a logger that has been logging the value, until it is undone: ${inspect(policy)}`, () => {
      const { logger, lines } = capture([mask.json(policy)]);
      const log = () => logger.info('m', { note: 'Egret6Marsh', Egret6Marsh: 1 }) && lines.at(-1);
      for (let i = 0; i < 600; i++) log();
      const [undo, again] = [registerSecret('Egret6Marsh'), registerSecret('Egret6Marsh')];
      undo();
      undo();
      expect(log()).to.not.include('Egret');
      again();
      expect(JSON.parse(log())).to.include({ note: 'Egret6Marsh', Egret6Marsh: 1 });
    });
  }

  it('refuses what is no secret', () =>
    expect(() => registerSecret(undefined)).to.throw(ConfigError, 'undefined'));
});

describe('only', () => {
  const policy = { only: ['orderId', 'note', 'req.method', '/cart'] };

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`hides all other values, and keeps their keys: ${name}`, () => {
      const meta = {
        orderId: 512,
        note: 'to ann@example.com',
        req: { method: 'POST', body: { hobby: 'falconry', born: new Date(0) } },
        cart: [{ sku: 'A-17' }],
        tags: ['left-handed'],
      };
      const { line, all } = logged(wire, policy, 'saved', meta);
      for (const part of ['saved', '512', 'POST', 'A-17', 'hobby', 'info']) expect(line).to.include(part);
      expect(all).to.not.match(/ann@|falconry|1970|left-handed/);
    });

    it(`takes the application's own metadata for a field like any other: ${name}`, () => {
      const own = {
        message: 'gift for Ann',
        level: 'gold-tier',
        timestamp: 'last-tuesday',
        cart: 'falconry',
      };
      expect(logged(wire, policy, 'paid', { metadata: own }).all).to.not.match(/gift|gold|tuesday|falconry/);
    });

    it(`hides arguments: ${name}`, () => {
      const { line, all } = logged(wire, policy, 'ann is %d, likes %s and %j', 4711, 'falconry', {
        orderId: 512,
        message: 'private',
      });
      expect(line).to.include('ann is ****, likes **** and').and.include('512');
      expect(all).to.not.match(/4711|falconry|private/);
    });
  }

  it("shows an error's name, message and stack", () => {
    const error = Object.assign(new TypeError('it broke'), { user: 'ann' });
    const { value } = createMasker(policy);
    expect(value({ error }).error).to.include({
      name: 'TypeError',
      message: 'it broke',
      stack: error.stack,
      user: '****',
    });
    expect(value({ dev: { name: 'Ann', stack: 'MERN' } }).dev).to.deep.equal({ name: '****', stack: '****' });
  });

  it('beats a partial mask and an exemption, and reaches into toJSON', () => {
    const masker = createMasker({
      only: [],
      fields: [
        { name: 'a', mask: { keepEnd: 2 } },
        { name: 'b', mask: 'none' },
      ],
    });
    const data = { a: 'abcd', b: 'abcd', c: { toJSON: () => 'abcd' }, d: Buffer.from('a'), e: null };
    const expected = '{"a":"****","b":"****","c":"****","d":"****","e":"****"}';
    expect(JSON.stringify(masker.value(data))).to.equal(expected);
    expect(masker.text(JSON.stringify({ ...data, d: 1 }))).to.equal(expected);
  });

  it('hides an instance that prints its private state', () => {
    class Badge {
      #text = 'falconry';
      toString() {
        return `badge ${this.#text}`;
      }
    }
    for (const wire of Object.values(WIRINGS))
      expect(logged(wire, policy, 'x %s', new Badge()).all).to.not.include('falconry');
  });

  it('finds a boxed string and a URL in a line that was inspected, and leaves the brackets of others', () => {
    const meta = { a: new String('falconry club'), b: new URL('https://example.com/falconry') };
    const { line } = logged(() => [prettyPrint(), mask(policy)], policy, 'm', meta);
    expect(line).to.not.include('falconry');
    expect(line).to.match(/\n}$/);
  });

  it('leaves an allowed value that equals a hidden one', () => {
    for (const wire of Object.values(WIRINGS))
      expect(
        logged(wire, policy, 'm', { orderId: 'ord-12345678', ref: 'ord-12345678' }).line.split('ord-1'),
      ).to.have.length(2);
  });

  it('hides a field that is added after the mask', () =>
    expect(logged(() => [mask(policy), format.label({ label: 'new' }), json()], policy, 'm').line).to.equal(
      '{"label":"****","level":"info","message":"m"}',
    ));
});

describe('onMask', () => {
  const hearing = (policy) => {
    const heard = [];
    return [
      heard,
      { ...policy, onMask: ({ kind, rule, path }) => heard.push(`${kind}: ${rule} at ${path.join('.')}`) },
    ];
  };

  for (const [name, wire] of Object.entries(WIRINGS)) {
    it(`hears once of each value: ${name}`, async () => {
      const [heard, policy] = hearing({ fields: ['password'], detect: ['email'] });
      logged(wire, policy, 'to ann@example.com', {
        users: [{ password: 'Heron5252' }, { password: 'Heron5252' }],
      });
      await tick();
      expect(heard.map((event) => event.replace('metadata.', ''))).to.have.members([
        'detector: email at message',
        'field: field password at users.0.password',
        'field: field password at users.1.password',
      ]);
    });
  }

  it('hears of what only the line shows', async () => {
    const [heard, policy] = hearing({ patterns: ['info: (\\w+)'] });
    logged(() => [mask(policy), simple()], policy, 'hello');
    await tick();
    expect(heard).to.deep.equal(['pattern: patterns[0] at message']);
  });

  it('gives the path in a line of JSON, without a secret key', () => {
    const [heard, policy] = hearing({ fields: ['password'], detect: ['email'] });
    createMasker(policy).text('{"ann@example.com":[1,{"password":{"a":1}}],"to":"bo@example.com"}');
    expect(heard).to.deep.equal([
      'detector: email at ',
      'field: field password at ***************.1.password',
      'detector: email at to',
    ]);
  });

  it('may throw, and may log secrets to the same logger', async () => {
    const onMask = () => {
      logger.warn('heard', { password: 'again' });
      throw new Error('oops');
    };
    const { logger, lines } = capture([mask.json({ onMask })]);
    await warningsOf(() => logger.info('first', { password: 'hunter2' }));
    expect(lines.map((line) => JSON.parse(line).message + JSON.parse(line).password)).to.deep.equal([
      'first****',
      'heard****',
    ]);
  });
});
