// Generated wirings, as the names of the formats on a logger and on its transport, and a way to run a call in one.
import fc from 'fast-check';
import winston from 'winston';
import { patternLayout } from 'winston-mask';
import { Person, build } from './call-scope';
import { EXTRA_RULES, POLICIES } from './calls';
import { capture } from './logging';

const { format } = winston;

const FORMATS = {
  errors: format.errors({ stack: true, cause: true }),
  splat: format.splat(),
  metadata: format.metadata(),
  timestamp: format.timestamp({ format: () => '2026-03-04T05:06:07Z' }),
  json: format.json(),
  simple: format.simple(),
  logstash: format.logstash(),
  prettyPrint: format.prettyPrint(),
  printf: format.printf(
    ({ level, message, stack = '', note, password }) =>
      `${level} | ${message} | ${note} | ${password} | ${stack}`,
  ),
};

const PATTERNS = {
  metadata: { pattern: '%-5p %m %X%n' },
  keys: { pattern: '%p [%X{note}] [%X{password}] [%X{body}] %m%n%ex' },
  encoded: { pattern: '%p %enc{%m %X}{HTML}%n', dialect: 'log4j2' },
};

const finalizer = fc.constantFrom('json', 'simple', 'printf', 'prettyPrint', 'logstash');
const steps = fc.shuffledSubarray(['errors', 'splat', 'metadata', 'timestamp']);

/** The usual formats in any order, cut in two anywhere, and two finalizers. */
const wired = (wire) =>
  fc.tuple(steps, fc.nat(4), finalizer, finalizer).map(([all, cut, last, other]) => {
    const [logger, transport] = wire({ all, early: all.slice(0, cut), late: all.slice(cut), last, other });
    return { logger, transport };
  });

/**
 * A mask is named `mask`, `mask.json`, `layout:<finalizer>` or `pattern:<pattern>`, and then its policy if that is not
 * `both`. `maskLogger` stands first, and masks the whole logger.
 */
export const WIRINGS = {
  'mask() before the finalizer': wired(({ early, late, last }) => [[...early, 'mask', ...late, last]]),
  'mask() after the finalizer': wired(({ all, last }) => [[...all, last, 'mask']]),
  'mask() on the transport': fc.oneof(
    wired(({ early, late, last }) => [early, [...late, last, 'mask']]),
    wired(({ early, late, last }) => [early, ['mask', ...late, last]]),
  ),
  'mask() before a transport with its own format': fc.oneof(
    wired(({ early, late, last }) => [
      [...early, 'mask'],
      [...late, last],
    ]),
    wired(({ all, last, other }) => [[...all, other, 'mask'], [last]]),
  ),
  'mask.json()': fc.oneof(
    wired(({ all }) => [[...all, 'mask.json']]),
    wired(({ early, late }) => [early, [...late, 'mask.json']]),
  ),
  'mask() with a layout': wired(({ all, last }) => [[...all, `layout:${last}`]]),
  'mask() with a Logback pattern': fc
    .tuple(steps, fc.constantFrom(...Object.keys(PATTERNS)))
    .map(([all, pattern]) => ({ logger: [...all, `pattern:${pattern}`] })),
  'maskLogger()': fc.oneof(
    wired(({ all, last }) => [['maskLogger', ...all, last]]),
    wired(({ early, late, last }) => [
      ['maskLogger', ...early],
      [...late, last],
    ]),
    wired(({ all, last, other }) => [['maskLogger', ...all, other], [last]]),
  ),
  'maskLogger() beside a mask': fc.oneof(
    wired(({ early, late, last }) => [['maskLogger', ...early, 'mask', ...late, last]]),
    wired(({ early, late, last }) => [
      ['maskLogger', ...early],
      [...late, last, 'mask'],
    ]),
    wired(({ early, late }) => [
      ['maskLogger first', ...early],
      [...late, 'mask.json second'],
    ]),
  ),
  'one policy twice': fc.oneof(
    wired(({ early, late, last }) => [[...early, 'mask', ...late, last, 'mask']]),
    wired(({ early, late, last }) => [
      [...early, 'mask'],
      [...late, 'mask', last],
    ]),
  ),
  'two policies': fc.oneof(
    wired(({ early, late, last }) => [[...early, 'mask first', ...late, last, 'mask second']]),
    wired(({ early, late, last }) => [
      [...early, 'mask second'],
      [...late, 'mask first', last],
    ]),
    wired(({ early, late }) => [
      [...early, 'mask first'],
      [...late, 'mask.json second'],
    ]),
  ),
};

/** The name of rules to add to each policy of a wiring, as its `rules`. */
export const extraRules = fc.constantFrom(...Object.keys(EXTRA_RULES));

function withRules(policy, extra) {
  const joined = (key) => extra[key] && { [key]: [...(policy[key] ?? []), ...extra[key]] };
  return { ...policy, ...extra, ...joined('fields'), ...joined('patterns') };
}

/** Gives a function that makes one call in one wiring. Formats are made once, as in an application. */
function runner(maskOf) {
  const made = {};
  const formatOf = (name, rules) => {
    const [, kind, writer, policy = 'both'] = /^([\w.]+)(?::(\w+))?(?: (\w+))?$/.exec(name);
    return (made[`${name}, ${rules}`] ??=
      FORMATS[name] ?? maskOf(kind, withRules(POLICIES[policy], EXTRA_RULES[rules]), writer));
  };
  return ({ logger: onLogger, transport: onTransport, rules = 'none' }, call) => {
    const formats = (names) => names.map((name) => formatOf(name, rules));
    const input = build(call);
    const { logger, lines, entries } = capture(formats(onLogger), {
      defaultMeta: input.defaultMeta,
      transport: { format: onTransport && format.combine(...formats(onTransport)) },
    });
    formatOf(onLogger[0], rules).install?.(logger);
    try {
      (input.child ? logger.child(input.child) : logger).info(...input.args);
      return { input, lines, entries };
    } catch (thrown) {
      return { input, lines, entries, thrown };
    }
  };
}

/** `settings` are added to each policy. */
export function maskedBy({ mask, maskLogger, markSensitive }, settings = {}) {
  markSensitive(Person, { nick: true });
  return runner((kind, rules, writer) => {
    const policy = { ...rules, onError() {}, ...settings };
    if (kind === 'maskLogger')
      return { transform: (info) => info, install: (logger) => maskLogger(logger, policy) };
    if (kind === 'mask.json') return mask.json(policy);
    if (kind !== 'pattern') return mask({ ...policy, layout: FORMATS[writer] });
    return mask({ ...policy, layout: PATTERNS[writer].pattern, dialect: PATTERNS[writer].dialect });
  });
}

/** With a finalizer that masks nothing, or with nothing, in the place of each mask. */
export const unmasked = runner((kind, _policy, writer) => {
  if (kind === 'pattern') return patternLayout(PATTERNS[writer]);
  return FORMATS[kind === 'mask.json' ? 'json' : writer] ?? format((info) => info)();
});

/** Drops the entry where the first mask would get it. */
export const stopped = runner(() => format(() => false)());
