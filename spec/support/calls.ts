// Generated log calls. Each is JavaScript source, so that every wiring gets objects of its own, and so that a
// failure prints a call that can be pasted. The functions that the source calls are in call-scope.ts.
import { inspect } from 'node:util';
import fc from 'fast-check';

/** Between them they name every planted secret, and nothing else in a call. */
const FIRST = { extends: ['defaults'], paths: ['owner/name'] };
const SECOND = { fields: ['locker'], patterns: [String.raw`\bORD-(\w+)`, String.raw`"SSN"\s*:\s*"(.*?)"`] };
export const POLICIES = { first: FIRST, second: SECOND, both: { ...FIRST, ...SECOND } };

/** Rules that are added to those policies. None of them may uncover a planted secret. */
export const EXTRA_RULES = {
  none: {},
  exemption: { fields: [{ name: 'shown', mask: 'none' }] },
  'partial mask': { fields: [{ name: 'body', mask: { keepStart: 60 } }] },
  'cutting function': { fields: [{ name: 'body', mask: (value) => inspect(value).slice(0, 80) }] },
  only: { only: ['id', 'note', 'user.id'] },
  replace: { replace: [{ regex: 'saved', replacement: 'saved!' }] },
  overlap: { overlap: 'all', patterns: [String.raw`(shipped) ORD-\w`] },
};

const pick = fc.constantFrom;
const weighted = (weight, arbitrary) => ({ weight, arbitrary });
const list = (item, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(', '));
const quoted = (...texts) => pick(...texts.map((text) => JSON.stringify(text)));

/** A template literal whose holes are arbitraries. */
const source = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

const KEY = pick('id', 'note', 'count', 'user', 'items', 'tokenCount', '7', '"a b"', '订单');
const TEXT = quoted('saved', '', 'info', 'token missing', 'two\nlines', `it's "so"`, 'C:\\tmp', '已发货 😀');
const PERCENT = quoted('90%full', '/caf%c3%a9');
const ATOM = fc.oneof(
  weighted(
    4,
    pick('1', '2026', '-0.5', 'true', 'null', 'undefined', '5n', 'new Date(0)', 'Buffer.from("hi")'),
  ),
  weighted(1, pick('new realm.Date(0)', 'new realm.Number(7)', 'new realm.String("hi")')),
);
const BROKEN = pick('{ get broken() { return fail(); } }', '{ toJSON: fail }');

const SECRET_TEXT = pick(
  '`token=${secret()}`',
  '`sent to ${secret()}@example.com today`',
  '`https://example.com/?locker=${secret()}&page=2`',
  '`postgres://app:${secret()}@db.example.com/shop`',
  '`shipped ORD-${secret()}`',
  'JSON.stringify({ password: secret() })',
);
const SECRET_MEMBER = pick(
  'password: secret()',
  'locker: secret()',
  'SSN: secret()',
  '"Api-Key": secret()',
  'token: { value: secret() }',
  'owner: { name: secret() }',
  'get passphrase() { return SECRET; }',
  'body: `hello, my password=${secret()} and so on`',
  'body: { password: secret(), id: 1 }',
);
// A mark belongs to the class, so these stand only where winston does not spread them.
const SECRET_VALUE = pick(
  'new Person(secret())',
  'new Map([["password", secret()]])',
  'new String(`token=${secret()}`)',
  'new URL(`https://example.com/?token=${secret()}`)',
);
const NAMED_TOKENS = ['password=%s', 'locker: %s', 'token=%j'];
const SECRET_SLOT = fc.tuple(pick(...NAMED_TOKENS), fc.constant('secret()'));
export const SECRET_TOKEN = new RegExp(NAMED_TOKENS.join('|'));

function callsWith({ secrets, broken }) {
  const orSecret = (harmless, secret) =>
    secrets ? fc.oneof(weighted(2, harmless), weighted(1, secret)) : harmless;
  const text = orSecret(TEXT, SECRET_TEXT);

  const { value, members, record, error } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'value', withCrossShrink: true },
      weighted(4, fc.oneof(text, orSecret(fc.oneof(ATOM, PERCENT), SECRET_VALUE))),
      weighted(3, tie('record')),
      weighted(1, tie('error')),
      weighted(2, tie('holder')),
      weighted(broken ? 1 : 0, BROKEN),
    ),
    members: list(orSecret(source`${KEY}: ${tie('value')}`, SECRET_MEMBER), 3),
    record: fc.oneof(
      { withCrossShrink: true },
      source`{ ${tie('members')} }`,
      source`${pick('instance', 'foreign', 'noPrototype', 'cyclic', 'withToJSON')}({ ${tie('members')} })`,
    ),
    error: fc.oneof(
      source`${pick('error', 'jsonError', 'foreignError')}(${text}, { ${tie('members')} })`,
      source`error(${text}, { ${tie('members')} }, { cause: ${tie('value')} })`,
    ),
    holder: fc.oneof(
      source`[${list(tie('value'), 3)}]`,
      source`Object.freeze({ ${tie('members')} })`,
      source`${pick('twice', 'behindToJSON', 'inSet', 'inMap', 'inGetter')}(${tie('value')})`,
    ),
  }));

  const meta = fc.oneof(weighted(3, record), weighted(1, error));
  const slot = orSecret(
    fc.oneof(
      fc.tuple(pick('%s', '%j', '%o', '%O', 'user=%s'), value),
      fc.tuple(pick('%d', '%i%%'), pick('1', '2026')),
    ),
    SECRET_SLOT,
  );
  /** A message and its arguments, perhaps with metadata after them. */
  const template = (write) =>
    fc
      .tuple(fc.array(slot, { minLength: 1, maxLength: 3 }), fc.array(meta, { maxLength: 1 }))
      .map(([slots, rest]) =>
        write(
          JSON.stringify(slots.map(([words]) => words).join(' and ')),
          [...slots.map(([, argument]) => argument), ...rest].join(', '),
        ),
      );
  const entry = source`{ message: ${text}, ${members} }`;

  const args = fc.oneof(
    { withCrossShrink: true },
    weighted(1, fc.oneof(text, PERCENT)),
    weighted(4, source`${text}, ${orSecret(meta, fc.oneof(meta, fc.constant('new Person(secret())')))}`),
    weighted(1, source`${text}, ${meta}, ${meta}`),
    weighted(2, meta),
    weighted(2, fc.oneof(entry, source`${pick('instance', 'foreign', 'noPrototype', 'cyclic')}(${entry})`)),
    weighted(1, source`{ message: ${error} }`),
    weighted(
      4,
      template((message, rest) => `${message}, ${rest}`),
    ),
    weighted(
      2,
      template((message, rest) => `{ message: ${message}, splat: [${rest}] }`),
    ),
    weighted(
      1,
      template((message, rest) => `{ message: ${message}, [SPLAT]: [${rest}] }`),
    ),
  );
  const sometimes = fc.oneof(
    { withCrossShrink: true },
    weighted(3, fc.constant(undefined)),
    weighted(1, source`{ ${members} }`),
  );
  return fc.record({ args, child: sometimes, defaultMeta: sometimes });
}

/** Each is `{ args, child, defaultMeta }`: the arguments of `logger.info`, and the logger's own metadata. */
export const harmlessCall = callsWith({});
export const secretCall = callsWith({ secrets: true }).filter((call) =>
  /secret\(|SECRET/.test(Object.values(call).join()),
);
/** Each holds a secret in a boxed string of another realm, such as a test runner's sandbox. */
export const boxedCall = fc.record({
  args: source`"saved", { note: ${pick('', 'inSet', 'inMap', 'twice')}(new realm.String(${SECRET_TEXT})) }`,
});
/** Each logs SECRET under the exempt field `shown`, and also right after the name `password`. */
export const exemptCall = fc.record({
  args: pick(
    '`password=${SECRET}`, { shown: SECRET }',
    '`password=${SECRET}`, { shown: SECRET }, {}',
    '"password=%s", SECRET, { shown: SECRET }',
    '"saved", { shown: SECRET, password: SECRET }',
    '"saved", { shown: SECRET }, { note: `password=${SECRET}` }',
    '{ message: "saved", shown: SECRET, splat: [{ password: SECRET }] }',
  ),
});
export const brokenCall = callsWith({ secrets: true, broken: true });
