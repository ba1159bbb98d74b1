// Each row: the work, what it stands beside, the target, and how to measure it.
const assert = require('node:assert');
const logtape = require('@logtape/redaction');
const fastRedact = require('fast-redact');
const { format } = require('winston');
const { createMasker, markSensitive, mask, patternLayout } = require('winston-mask');
const { bodyMaskers } = require('../dist/integrations/responses/bodies');
const { logging, over, ratio } = require('./measure');
const { loading, scrubAtScale, scrubBeside } = require('./processes');
const { starGroups } = require('./straight-port');
const { PATTERNS, RESPELT, asLines, customers, entries, manyPatterns, systemLines } = require('./workloads');

const mixed = () => entries(0.1);

function besidePort(lines, patterns) {
  const [port, { text }] = [starGroups(new RegExp(patterns.join('|'), 'gm')), createMasker({ patterns })];
  assert.deepEqual(lines.map(text), lines.map(port));
  return ratio(over(lines, port), over(lines, text));
}

function besideBare(extra) {
  const [data, usual] = [mixed(), () => [format.timestamp(), format.json()]];
  return ratio(logging(data, ...usual(), extra), logging(data, ...usual()), 101);
}

function portFormat() {
  const port = starGroups(new RegExp(PATTERNS.join('|'), 'gm'));
  return format((info) =>
    Object.assign(info, { [Symbol.for('message')]: port(info[Symbol.for('message')]) }),
  )();
}

function besideFastRedact(paths, theirs) {
  const [data, { value }] = [mixed(), createMasker({ paths })];
  const [redact, ours] = [
    fastRedact({ paths: theirs, censor: '****' }),
    (entry) => JSON.stringify(value(entry)),
  ];
  assert.deepEqual(data.map(ours), data.map(redact));
  return ratio(over(data, redact), over(data, ours));
}

function besideLogTape() {
  const names = ['EMAIL_ADDRESS', 'CREDIT_CARD_NUMBER', 'JWT', 'US_SSN'];
  const theirs = logtape.redactByPattern(
    String,
    names.map((name) => logtape[`${name}_PATTERN`]),
  );
  const lines = asLines(mixed());
  return ratio(
    over(lines, theirs),
    over(lines, createMasker({ detect: ['email', 'creditCard', 'jwt', 'ssn'] }).text),
  );
}

function besidePrintf() {
  const data = mixed();
  const printf = format.printf(
    (info) => `${info.timestamp} ${info.level.toUpperCase().padEnd(5)} ${info.service}: ${info.message}`,
  );
  const layout = patternLayout({ pattern: `%d{"yyyy-MM-dd'T'HH:mm:ss.SSSX", UTC} %-5p %c: %m%n` });
  return ratio(logging(data, layout), logging(data, format.timestamp(), printf));
}

function besideStringify(policy) {
  class Customer {}
  if (!policy) markSensitive(Customer, { email: true, phone: 'phone' });
  const [data, body] = [customers(1000, policy ? Object : Customer), bodyMaskers(policy, {})()];
  assert.equal(body.value(data)[0].email, '****');
  return ratio(
    () => void body.value(data),
    () => void JSON.stringify(data),
    301,
    50,
  );
}

function growth(maskerOf, itemsOf, method = 'text') {
  const [large, small] = [10, 1].map((scale) => over(itemsOf(scale), maskerOf(scale)[method]));
  return ratio(large, small);
}

const longLines = (scale) => asLines(Array.from({ length: 200 }, () => entries(0.1, scale)));
const KEYS = ['password', 'authorization', 'token', 'SSN'];
const [PORT, BARE] = ['the straight port', 'bare winston'];

const FASTER = [
  ['Patterns, mixed JSON', PORT, 5, () => besidePort(asLines(mixed()), PATTERNS)],
  ['Patterns, system logs', PORT, 5, () => besidePort(systemLines(), PATTERNS)],
  ['Patterns spelt differently, mixed JSON', PORT, 5, () => besidePort(asLines(mixed()), RESPELT)],
  ['Patterns, secrets in every line', PORT, 2.5, () => besidePort(asLines(entries(1)), PATTERNS)],
  ['30 patterns, mixed JSON', PORT, 3, () => besidePort(asLines(mixed()), manyPatterns(30))],
  [
    'Paths at any depth, then stringify',
    'fast-redact, three levels deep',
    1.8,
    () =>
      besideFastRedact(
        KEYS,
        KEYS.flatMap((key) => [key, `*.${key}`, `*.*.${key}`]),
      ),
  ],
  [
    'One fixed path, then stringify',
    'fast-redact',
    undefined,
    () => besideFastRedact(['customer.SSN'], ['customer.SSN']),
  ],
  ['Four detectors', '@logtape/redaction', 4, besideLogTape],
  ['`scrub`, 100 MB', '`sed -E`', 1, () => scrubBeside('sed')],
  ['`scrub`, 100 MB', '`perl -pe`', 1, () => scrubBeside('perl')],
];

const COST = [
  ['A log call, `scope: "line"`', BARE, 1.15, () => besideBare(mask({ patterns: PATTERNS, scope: 'line' }))],
  ['A log call, line and fields', BARE, 1.4, () => besideBare(mask({ patterns: PATTERNS }))],
  ['A log call, `mask()`', BARE, 2, () => besideBare(mask())],
  ['A log call, the straight port', BARE, undefined, () => besideBare(portFormat())],
  ['A log call, `patternLayout()`', '`timestamp()` and `printf()`', 1, besidePrintf],
  ['1,000 objects of a response, by marks', '`JSON.stringify`', 2, () => besideStringify()],
  [
    '1,000 objects of a response, by fields',
    '`JSON.stringify`',
    2,
    () => besideStringify({ fields: ['email', { name: 'phone', mask: 'phone' }] }),
  ],
  ['Loading, and compiling the defaults', 'loading winston', 0.5, () => loading()],
  ['Loading, and compiling four patterns', 'loading winston', 0.5, () => loading({ patterns: PATTERNS })],
];

const GROWTH = [
  ['Line length, patterns', () => growth(() => createMasker({ patterns: PATTERNS }), longLines)],
  ['Line length, defaults', () => growth(() => createMasker(), longLines)],
  [
    'Entry size, defaults',
    () =>
      growth(
        () => createMasker(),
        (scale) => longLines(scale).map((line) => JSON.parse(line)),
        'value',
      ),
  ],
  [
    'Number of patterns, from 30',
    () =>
      growth(
        (scale) => createMasker({ patterns: manyPatterns(30 * scale) }),
        () => asLines(mixed()),
      ),
  ],
];

const against = (rows, holds) =>
  rows.map(([work, beside, target, measure]) => async () => {
    const result = await measure();
    const verdict =
      target === undefined
        ? 'none'
        : `${target}${result === undefined || holds(result, target) ? '' : ', missed'}`;
    return [work, beside, result?.toFixed(2) ?? 'not installed', verdict];
  });

exports.TABLES = [
  {
    head: ['Work', 'Beside', 'Times as fast', 'Target'],
    rows: against(FASTER, (result, target) => result >= target),
  },
  {
    head: ['Work', 'Beside', 'Times the cost', 'Target'],
    rows: against(COST, (result, target) => result <= target),
  },
  {
    head: ['Ten times the', 'Times the cost'],
    rows: GROWTH.map(([what, measure]) => async () => [what, (await measure()).toFixed(1)]),
  },
  {
    head: ['`scrub`', 'Times the cost of 100 MB', 'Peak memory'],
    isLarge: true,
    rows: [
      () =>
        scrubAtScale().then(({ growth, megabytes }) => [
          '1 GB',
          growth.toFixed(1),
          `${megabytes.toFixed(0)} MB`,
        ]),
    ],
  },
];
