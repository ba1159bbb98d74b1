// mask.json() stands in for json(), so on harmless data the two write the same bytes.
import { expect } from 'chai';
import fc from 'fast-check';
import winston from 'winston';
import { createMasker, mask } from 'winston-mask';
import { lineOf } from '../support/logging';
import { runs } from '../support/samples';

const UNITS = [...'aZ1 "\\/\n\t\0\x1f\x7fé张😀\u2028', '\ud83d', '\ude00', '\x1b[1m'];
const text = fc.string({ unit: fc.constantFrom(...UNITS), maxLength: 5 });

// Few keys, so that objects often have the same ones in another order, or the first few of another's.
const key = fc.oneof(
  fc.constantFrom('a', 'b', 'B', 'id'),
  fc.constantFrom('0', '2', '10', '-1', '01', '1.5', '4294967295'),
  fc.constantFrom('', '__proto__', 'constructor', 'toString', 'toJSON', 'length', 'level', 'splat'),
  text,
);

class Order {}

const leaf = fc.oneof(
  text,
  fc.double(),
  fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }),
  fc.constantFrom(null, undefined, true, false, 0, -0, 1e21, NaN, -Infinity, Symbol('s'), () => 1),
  fc.date(),
  fc.oneof(text, fc.constantFrom(1, NaN, false, 5n, Symbol('s'))).map(Object),
  fc.oneof(
    fc.uint8Array({ maxLength: 12 }),
    fc.uint8Array({ maxLength: 3 }).map(Buffer.from),
    fc.float64Array({ maxLength: 3 }),
    fc.bigInt64Array({ maxLength: 2 }),
  ),
  fc.constantFrom(/a/g, new ArrayBuffer(2), new URL('https://example.com/a?b=1'), Promise.resolve(1)),
);

const fill = (target, members) => Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));

/** Each puts a value in another. */
const WRAPPERS = [
  (value) => ({ toJSON: () => value }),
  (value) => ({ toJSON: (name) => ({ name, type: typeof name, value }) }),
  (value) => ({ toJSON: (name) => (name === 'a' ? undefined : `under ${name}`), value }),
  (value) => Object.assign([value], { toJSON: () => ({ value }) }),
  (value) => Object.assign([value], { extra: 1 }),
  (value) => Object.assign(() => 1, { toJSON: () => value }),
  (value) => ({ left: value, right: [value] }),
  (value) => Object.defineProperty({}, 'got', { get: () => value, enumerable: true }),
  (value) => Object.defineProperty({ [Symbol('s')]: value }, 'unlisted', { value }),
  (value) => Object.create({ inherited: value }),
  (value) => new Map([['a', value]]),
  (value) => new Set([value]),
  (value) => new Proxy({ value }, {}),
  (value) => new Error('failed', { cause: value }),
  (value) => {
    const parent = { value, children: [] };
    parent.children.push({ parent }, parent.children);
    return parent;
  },
  (value) => {
    const owner = { toJSON: () => shown };
    const shown = { value, owner };
    return owner;
  },
];

const { members } = fc.letrec((tie) => ({
  members: fc.array(fc.tuple(key, tie('value')), { maxLength: 5 }).map(Object.fromEntries),
  value: fc.oneof(
    { maxDepth: 3, withCrossShrink: true },
    leaf,
    tie('members'),
    fc.sparseArray(tie('value'), { maxLength: 4 }),
    fc
      .tuple(fc.constantFrom(null, Order.prototype, Error.prototype), tie('members'))
      .map(([prototype, own]) => fill(Object.create(prototype), own)),
    fc.tuple(fc.constantFrom(...WRAPPERS), tie('value')).map(([wrap, value]) => wrap(value)),
  ),
}));

describe('mask.json() (fuzz)', () => {
  const POLICIES = {
    'the defaults': undefined,
    'patterns and paths': { patterns: ['"SSN":"(.*?)"', '^ORD-(\\d+)$'], paths: ['owner/name'] },
  };
  for (const [name, policy] of Object.entries(POLICIES)) {
    it(`writes the bytes of json() for harmless data, with ${name}`, () => {
      const [ours, theirs, masker] = [mask.json(policy), winston.format.json(), createMasker(policy)];
      fc.assert(
        fc.property(members, (meta) => {
          // winston assigns the metadata to the entry, where this key sets the prototype.
          fc.pre(!Object.hasOwn(meta, '__proto__'));
          const expected = lineOf([theirs], 'saved', meta);
          // A long number may happen to be that of a card.
          fc.pre(masker.text(expected) === expected);
          // The second time, it has seen these keys before.
          for (let i = 0; i < 2; i++) expect(lineOf([ours], 'saved', meta)).to.equal(expected);
        }),
        runs(1000),
      );
    });
  }
});

describe('mask.json()', () => {
  it('writes data of any depth and width as json() does, call after call', () => {
    const nested = (depth) => (depth ? { depth, inner: [nested(depth - 1)] } : 'a "leaf"');
    const wide = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`k${99 - index}`, index]));
    const ours = mask.json();
    for (const value of [nested(5), nested(6), nested(30), wide, { ['k'.repeat(200)]: 1, a: undefined }])
      for (let i = 0; i < 3; i++)
        expect(lineOf([ours], 'saved', { value })).to.equal(
          lineOf([winston.format.json()], 'saved', { value }),
        );
  });

  it('lets a toJSON log while its entry is being written', () => {
    const ours = mask.json();
    const value = { b: { toJSON: () => lineOf([ours], 'inner', { value: { z: 1, b: 2 } }) }, a: 'last' };
    expect(lineOf([ours], 'saved', { value })).to.equal(lineOf([winston.format.json()], 'saved', { value }));
  });

  it('hides a small number that a pattern matches, after harmless ones', () => {
    const ours = mask.json({ patterns: ['(7\\d\\d)'] });
    const codes = [200, 777, 200, 777, 777.5].map((code) => JSON.parse(lineOf([ours], 'x', { code })).code);
    expect(codes).to.deep.equal([200, '***', 200, '***', '***.5']);
  });

  it('cuts a cycle behind a toJSON where json() does, with a second argument too', () => {
    const parent = { children: [] };
    parent.children.push({ parent });
    const args = ['saved', { tree: { toJSON: () => parent } }, {}];
    expect(lineOf([mask.json()], ...args)).to.equal(lineOf([winston.format.json()], ...args));
  });
});
