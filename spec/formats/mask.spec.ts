import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import winston from 'winston';
import { mask } from 'winston-mask';
import { capture, lineOf } from '../support/logging';
import { PATTERNS, runs } from '../support/samples';

const { json, metadata, prettyPrint, printf, simple, splat } = winston.format;

describe('mask()', () => {
  const user = { SSN: '786445563', city: 'Chicago', ip: '192.168.1.1' };
  const line = '{"SSN":"*********","city":"Chicago","ip":"***********","level":"info","message":"hi"}';

  it('gives the same line after the finalizer, before it and alone, in either scope', () => {
    for (const scope of ['all', 'line']) {
      const format = mask({ patterns: PATTERNS, scope });
      for (const formats of [[json(), format], [format, json()], [format]])
        expect(lineOf(formats, 'hi', user)).to.equal(line);
    }
  });

  it('leaves the fields alone with scope "line", and everything when it is off', () => {
    const { logger, entries } = capture([json(), mask({ patterns: PATTERNS, scope: 'line' })]);
    logger.info('hi', user);
    expect(entries[0].SSN).to.equal(user.SSN);
    expect(lineOf([json(), mask({ patterns: PATTERNS, enabled: false })], 'hi', user)).to.equal(
      lineOf([json()], 'hi', user),
    );
  });

  it('does to an entry of the caller\'s, with scope "line", only what json() does', () => {
    const entries = [[], [mask({ patterns: PATTERNS, scope: 'line' })]].map((rest) => {
      const entry = { level: 'info', message: 'hi %j', SSN: user.SSN, [Symbol.for('splat')]: [{ id: 1 }] };
      capture([json(), ...rest]).logger.log(entry);
      return Object.getOwnPropertyDescriptors(entry);
    });
    expect(entries[1]).to.deep.equal(entries[0]);
  });

  it('hands on what a format has put under a hidden symbol, with scope "line", and does not print it', () => {
    const STATE = Symbol('state');
    const hide = winston.format((info) => Object.defineProperty(info, STATE, { value: 'kept' }))();
    for (const args of [['hi'], ['hi', user]]) {
      const { logger, entries } = capture([hide, json(), mask({ patterns: PATTERNS, scope: 'line' })]);
      logger.info(...args);
      expect(Object.getOwnPropertyDescriptor(entries[0], STATE)).to.include({
        value: 'kept',
        enumerable: false,
      });
    }
  });

  it('masks a line that a later finalizer writes again', () => {
    const again = printf(({ id }) => `user=${id}`);
    expect(
      lineOf([json(), mask({ patterns: ['user=(\\w+)'], scope: 'line' }), again], 'hi', { id: 'bob' }),
    ).to.equal('user=***');
  });

  for (const [pattern, given, masked] of [
    [/CORP\\\\(\w+)/, 'CORP\\ann', 'CORP\\***'],
    [
      /CORP\\\\x(\w{4})/,
      'signed in as CORP\\xannabel at the gate',
      'signed in as CORP\\x****bel at the gate',
    ],
    [/a\\nb(\d)/, 'a\nb1 a\nb2', 'a\nb* a\nb*'],
    [/\\t(\d)/, '\t1', '\t*'],
    [/\\u0001(\d)/, `say "${'\x01'.repeat(30)}1"`, `say "${'\x01'.repeat(30)}*"`],
    [/\\t(\d)/, '\t1'.repeat(40), '\t*'.repeat(40)],
    ['"value":(true|false)', true, '****'],
    ['"value":(true|false)', false, '*****'],
  ]) {
    it(`hides in the fields what ${pattern} finds in JSON's spelling of ${JSON.stringify(given)}`, () => {
      const policy = { patterns: [pattern] };
      for (const formats of [[mask.json(policy)], [json(), mask(policy)], [mask(policy), json()]]) {
        const { logger, lines, entries } = capture(formats);
        logger.info('hi', { deep: { value: given }, other: 'planned 12', isOn: true });
        for (const shown of [JSON.parse(lines[0]), entries[0]])
          expect(shown).to.deep.include({ deep: { value: masked }, other: 'planned 12', isOn: true });
      }
    });
  }

  it('hides in one field what a pattern finds by its escapes, and what another finds only in the line', () => {
    const { logger, entries } = capture([json(), mask({ patterns: [/\\t(\d)/, /"at":\["(\w+)/] })]);
    logger.info('hi', { at: ['Lindenweg77'], note: 'to Lindenweg77\t4' });
    expect(entries[0]).to.deep.include({ at: ['***********'], note: 'to ***********\t*' });
  });

  it('hides a field in a line that does not name it', () => {
    const format = printf(({ message, password }) => `${message} with ${password}`);
    expect(lineOf([format, mask({ fields: ['password'] })], 'login', { password: 'hunter2' })).to.equal(
      'login with ****',
    );
  });

  it('sees a secret that splat() puts together later', () => {
    expect(lineOf([mask(), splat(), simple()], 'password=%s ok', 'hunter2')).to.equal(
      'info: password=**** ok',
    );
  });

  it('masks the arguments in a metadata object with a toJSON, and leaves that object as it was', () => {
    const given = { splat: ['hunter2'], toJSON: () => ({}) };
    const { logger, entries } = capture([mask(), json()]);
    logger.info({ message: 'password=%s', metadata: given });
    expect(entries[0].metadata.splat).to.deep.equal(['****']);
    expect(given.splat).to.deep.equal(['hunter2']);
  });

  it('finds paths below metadata(), and never touches the level', () => {
    const format = mask({ paths: ['/user/id', 'level'], fields: ['level'] });
    expect(lineOf([metadata(), format, json()], 'hi', { user: { id: 7 } })).to.equal(
      '{"level":"info","message":"hi","metadata":{"user":{"id":"****"}}}',
    );
  });

  it('masks what stands under a symbol, for a transport that inspects', () => {
    const { logger, lines } = capture([mask()], { transport: { format: prettyPrint() } });
    logger
      .info('a', { [Symbol('mail')]: 'bob@example.com' })
      .info('b', { user: { [Symbol('password')]: 'hunter2' } });
    expect(lines.join())
      .to.contain('Symbol(mail)')
      .and.not.match(/bob|hunter2/);
  });

  it('sees a toJSON that is not enumerable, for a transport that sends the fields', () => {
    const { logger, entries } = capture([mask()]);
    logger.info('hi', {
      user: Object.defineProperty({}, 'toJSON', { value: () => ({ password: 'hunter2' }) }),
    });
    expect(JSON.stringify(entries[0].user)).to.equal('{"password":"****"}');
  });

  it('masks each value once, also with a second mask() on the transport', () => {
    const policy = { fields: [{ name: 'id', mask: (value) => `<${value}>` }] };
    const { logger, lines } = capture([json(), mask(policy)], {
      transport: { format: winston.format.combine(mask(policy), simple()) },
    });
    logger.info('hi', { id: 'abcd' });
    expect(lines).to.deep.equal(['info: hi {"id":"<abcd>"}']);
  });

  it('applies the section of a level', () => {
    const { logger, lines } = capture([
      mask({ fields: ['pin'], levels: { debug: { enabled: false }, error: { fields: ['id'] } } }),
      simple(),
    ]);
    for (const level of ['debug', 'info', 'error']) logger.log(level, 'pin=1 id=2');
    expect(lines).to.deep.equal(['debug: pin=1 id=2', 'info: pin=**** id=2', 'error: pin=**** id=****']);
  });

  it('never shows a planted secret, never changes its input, and prints all else as before (fuzz)', () => {
    const SECRET = 'zq7hunterxv9kd';
    const harmless = fc.oneof(
      fc.stringMatching(/^[a-f ,"\\\n张]{0,8}$/),
      fc.nat(999),
      fc.boolean(),
      fc.constantFrom(null, undefined, 5n, new Date(0)),
    );
    // Each is a pair: the data, and the same as it should come out.
    const planted = fc.constantFrom(
      [{ password: SECRET }, { password: '****' }],
      [{ Pass_Word: [SECRET] }, { Pass_Word: '****' }],
      [`a password=${SECRET} b`, 'a password=**** b'],
      [JSON.stringify({ password: SECRET }), '{"password":"****"}'],
      ['id-pq4hunter', 'id-*********'],
    );
    class Box {
      constructor(readonly content) {}
    }
    const wrappers = [
      (items) => items,
      (items) => Object.fromEntries(items.map((item, at) => [`k${at}`, item])),
      (items) => new Map(items.entries()),
      (items) => new Box(items),
      (items) => Object.freeze({ items: Object.freeze(items) }),
    ];
    const { pair } = fc.letrec((tie) => ({
      pair: fc.oneof(
        { maxDepth: 4 },
        harmless.map((value) => [value, value]),
        planted,
        tie('nested'),
        tie('nested'),
      ),
      nested: fc
        .tuple(fc.constantFrom(...wrappers), fc.array(tie('pair'), { maxLength: 3 }))
        .map(([wrap, pairs]) => [0, 1].map((side) => wrap(pairs.map((one) => one[side])))),
    }));
    const format = mask({ fields: ['password'], patterns: ['id-(\\w+)'] });
    const inspected = () => prettyPrint({ depth: 20 });
    fc.assert(
      fc.property(pair, ([data, expected]) => {
        const before = inspect(data, { depth: null });
        for (const finalizer of [json, simple, inspected]) {
          const wanted = lineOf([finalizer()], 'hi', { data: expected });
          expect(lineOf([format, finalizer()], 'hi', { data })).to.equal(wanted);
          const after = lineOf([finalizer(), format], 'hi', { data });
          if (finalizer === inspected) expect(after).to.not.contain('hunter');
          else expect(after).to.equal(wanted);
        }
        expect(inspect(data, { depth: null })).to.equal(before);
      }),
      runs(300),
    );
  });
});
