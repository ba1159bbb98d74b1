// Each row: the work, what it stands beside, and how to measure it.
const assert = require('node:assert');
const { createHash } = require('node:crypto');
const { ServerResponse } = require('node:http');
const logtape = require('@logtape/redaction');
const fastRedact = require('fast-redact');
const { format } = require('winston');
const { createMasker, markSensitive, mask, maskLogger, patternLayout } = require('winston-mask');
const { maskResponses } = require('winston-mask/express');
const { HTTP_ERROR } = require('./http-error');
const { loggerOf, logging, loggingTo, over, ratio } = require('./measure');
const { loading, scrubAtScale, scrubBeside } = require('./processes');
const { starGroups } = require('./straight-port');
const { PATTERNS, RESPELT, asLines, customers, entries, manyPatterns, systemLines } = require('./workloads');

const mixed = () => entries(0.1);

function besidePort(lines, patterns) {
  const [port, { text }] = [starGroups(new RegExp(patterns.join('|'), 'gm')), createMasker({ patterns })];
  assert.deepEqual(lines.map(text), lines.map(port));
  return ratio(over(lines, port), over(lines, text));
}

/** A whole call that ends in these formats, over one that ends in `bare`. */
function logCall(formats, { data = mixed(), bare = format.json() } = {}) {
  return ratio(logging(data, format.timestamp(), ...formats), logging(data, format.timestamp(), bare), 101);
}

const afterJson = (extra) => logCall([format.json(), extra]);

function wholeLogger(level, other) {
  const data = mixed();
  return ratio(
    loggingTo(maskLogger(loggerOf(format.json())), data, level),
    loggingTo(loggerOf(other), data, level),
    101,
  );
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
  const [data, middleware] = [customers(1000, policy ? Object : Customer), maskResponses(policy)];
  // Its json() hands the masked data back, so that only the middleware is timed.
  class Response extends ServerResponse {
    app = new Map();
    json(masked) {
      return masked;
    }
  }
  function body() {
    const response = new Response({ method: 'GET' });
    middleware({}, response, () => {});
    return response.json(data);
  }
  assert.equal(body()[0].email, '****');
  return ratio(
    () => void body(),
    () => void JSON.stringify(data),
    301,
    50,
  );
}

function growth(maskerOf, itemsOf, method = 'text') {
  const [large, small] = [10, 1].map((scale) => over(itemsOf(scale), maskerOf(scale)[method]));
  return ratio(large, small);
}

const secrets = (count) =>
  Array.from({ length: count }, (_, index) =>
    createHash('sha256')
      .update(`${index}`)
      .digest(index % 2 ? 'hex' : 'base64'),
  );
const knowing = (count) => ({ extends: ['defaults'], values: secrets(count) });

const longLines = (scale) => asLines(Array.from({ length: 200 }, () => entries(0.1, scale)));
const KEYS = ['password', 'authorization', 'token', 'SSN'];
const [PORT, BARE] = ['the straight port', 'bare winston'];

const FASTER = [
  ['Patterns, mixed JSON', PORT, () => besidePort(asLines(mixed()), PATTERNS)],
  ['Patterns, system logs', PORT, () => besidePort(systemLines(), PATTERNS)],
  ['Patterns spelt differently, mixed JSON', PORT, () => besidePort(asLines(mixed()), RESPELT)],
  ['Patterns, secrets in every line', PORT, () => besidePort(asLines(entries(1)), PATTERNS)],
  ['30 patterns, mixed JSON', PORT, () => besidePort(asLines(mixed()), manyPatterns(30))],
  [
    'Paths at any depth, then stringify',
    'fast-redact, three levels deep',
    () =>
      besideFastRedact(
        KEYS,
        KEYS.flatMap((key) => [key, `*.${key}`, `*.*.${key}`]),
      ),
  ],
  [
    'One fixed path, then stringify',
    'fast-redact',
    () => besideFastRedact(['customer.SSN'], ['customer.SSN']),
  ],
  ['Four detectors', '@logtape/redaction', besideLogTape],
  ['`scrub`, 100 MB', '`sed -E`', () => scrubBeside('sed')],
  ['`scrub`, 100 MB', '`perl -pe`', () => scrubBeside('perl')],
];

const COST = [
  ['A log call, `mask.json()` with patterns', BARE, () => logCall([mask.json({ patterns: PATTERNS })])],
  [
    'A log call, `mask.json()`, secrets in every entry',
    BARE,
    () => logCall([mask.json()], { data: entries(1) }),
  ],
  ['A log call, `mask()` before `json()`', BARE, () => logCall([mask(), format.json()])],
  ['A log call, patterns after `json()`', BARE, () => afterJson(mask({ patterns: PATTERNS }))],
  [
    'A log call, patterns, `scope: "line"`',
    BARE,
    () => afterJson(mask({ patterns: PATTERNS, scope: 'line' })),
  ],
  ['A log call, `mask.json()` with one known value', BARE, () => logCall([mask.json(knowing(1))])],
  [
    'A log call, `mask.json()` with 10,000 known values',
    'one known value',
    () => logCall([mask.json(knowing(10_000))], { bare: mask.json(knowing(1)) }),
  ],
  [
    'A line, with 10,000 known values and no other rule',
    'one known value',
    () =>
      ratio(
        ...[10_000, 1].map((count) => over(asLines(mixed()), createMasker({ values: secrets(count) }).text)),
      ),
  ],
  ['A log call, the straight port', BARE, () => afterJson(portFormat())],
  [
    'A log call, `maskLogger()` over `json()`',
    '`json()` as the `layout`',
    () => wholeLogger('info', mask({ layout: format.json() })),
  ],
  ['A call at a level that is off, `maskLogger()`', BARE, () => wholeLogger('debug', format.json())],
  ['A log call, `patternLayout()`', '`timestamp()` and `printf()`', besidePrintf],
  ['1,000 objects of a response, by marks', '`JSON.stringify`', () => besideStringify()],
  [
    '1,000 objects of a response, by fields',
    '`JSON.stringify`',
    () => besideStringify({ fields: ['email', { name: 'phone', mask: 'phone' }] }),
  ],
  ['Loading, and compiling the defaults', 'loading winston', () => loading()],
  ['Loading, and compiling four patterns', 'loading winston', () => loading({ patterns: PATTERNS })],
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

const measured = (rows) =>
  rows.map(([work, beside, measure]) => async () => [
    work,
    beside,
    (await measure())?.toFixed(2) ?? 'not installed',
  ]);

exports.TABLES = [
  HTTP_ERROR,
  { head: ['Work', 'Beside', 'Times as fast'], rows: measured(FASTER) },
  { head: ['Work', 'Beside', 'Times the cost'], rows: measured(COST) },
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
