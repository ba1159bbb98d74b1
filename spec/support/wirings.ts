// Generated wirings, as the names of the formats on a logger and on its transport, and a way to run a call in one.
import fc from 'fast-check';
import winston from 'winston';
import { Person, build } from './call-scope';
import { POLICIES } from './calls';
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

const finalizer = fc.constantFrom('json', 'simple', 'printf', 'prettyPrint', 'logstash');
const steps = fc.shuffledSubarray(['errors', 'splat', 'metadata', 'timestamp']);

/** The usual formats in any order, cut in two anywhere, and two finalizers. */
const wired = (wire) =>
  fc.tuple(steps, fc.nat(4), finalizer, finalizer).map(([all, cut, last, other]) => {
    const [logger, transport] = wire({ all, early: all.slice(0, cut), late: all.slice(cut), last, other });
    return { logger, transport };
  });

/** A mask is named `mask`, `mask.json` or `layout:<finalizer>`, and then its policy if that is not `both`. */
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

/** Gives a function that makes one call in one wiring. Formats are made once, as in an application. */
function runner(maskOf) {
  const made = { ...FORMATS };
  const formatOf = (name) => {
    const [, kind, layout, policy = 'both'] = /^([\w.]+)(?::(\w+))?(?: (\w+))?$/.exec(name);
    return (made[name] ??= maskOf(kind, POLICIES[policy], FORMATS[layout]));
  };
  return (wiring, call) => {
    const input = build(call);
    const { logger, lines, entries } = capture(wiring.logger.map(formatOf), {
      defaultMeta: input.defaultMeta,
      transport: { format: wiring.transport && format.combine(...wiring.transport.map(formatOf)) },
    });
    try {
      (input.child ? logger.child(input.child) : logger).info(...input.args);
      return { input, lines, entries };
    } catch (thrown) {
      return { input, lines, entries, thrown };
    }
  };
}

export function maskedBy({ mask, markSensitive }) {
  markSensitive(Person, { nick: true });
  return runner((kind, policy, layout) =>
    (kind === 'mask.json' ? mask.json : mask)({ ...policy, ...(layout && { layout }), onError() {} }),
  );
}

/** With winston's own finalizer, or with nothing, in the place of each mask. */
export const unmasked = runner(
  (kind, _policy, layout) => layout ?? (kind === 'mask.json' ? FORMATS.json : format((info) => info)()),
);

/** Drops the entry where the first mask would get it. */
export const stopped = runner(() => format(() => false)());
