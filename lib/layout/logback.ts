// Logback's conversion words.
import { ConfigError } from '../errors';
import { callerOf } from './caller';
import { COMMON_WORDS, abbreviated, classOf, counter, levelOf, replacing } from './common-words';
import { compileDate } from './dates';
import type { Render } from './event';
import { parseLogback } from './logback-parser';
import { type Dialect, type WordUse, type Words, withAliases } from './syntax';
import { renderThrowable } from './throwable';
import { loggerOf, metadataKeys, metadataValue, timeOf } from './values';
import { zoneOf } from './zones';

/** Shortens packages to their first letter, from the left, until the name fits. The last part is always whole. */
function toLength([option]: readonly string[]): ((name: string) => string) | undefined {
  const target = /^\d+$/.test(option) ? Number(option) : undefined;
  if (target === undefined) return undefined;
  if (target === 0) return (name) => name.slice(name.lastIndexOf('.') + 1);
  return (name) => {
    let excess = name.length - target;
    const parts = name.split('.');
    return parts
      .map((part, index) => {
        if (excess <= 0 || index === parts.length - 1) return part;
        excess -= Math.max(0, part.length - 1);
        return part.slice(0, 1);
      })
      .join('.');
  };
}

const NAMED_DATES = new Map([
  ['ISO8601', 'yyyy-MM-dd HH:mm:ss,SSS'],
  ['STRICT', "yyyy-MM-dd'T'HH:mm:ss,SSS"],
]);

function date({ options: [pattern = 'ISO8601', zone] }: WordUse): Render {
  // In %d{HH:mm:ss,SSS} Logback takes SSS for a zone, does not know it, and falls back on GMT.
  const format = compileDate(
    NAMED_DATES.get(pattern) ?? pattern,
    zoneOf(/^S+[XZ ]*$/.test(zone) ? 'GMT' : zone),
    false,
  );
  return (event) => format(timeOf(event));
}

function mdc({ options: [option], value }: WordUse): Render {
  if (option === undefined)
    return value((event) =>
      metadataKeys(event)
        .map((key) => `${key}=${metadataValue(event, key) ?? null}`)
        .join(', '),
    );
  const [key, fallback = ''] = option.split(/:-(.*)/s);
  const given = value((event) => metadataValue(event, key) ?? '');
  return fallback ? (event) => (metadataValue(event, key) === undefined ? fallback : given(event)) : given;
}

const throwable =
  (rootFirst: boolean) =>
  ({ options: [depth = 'full'], uses, value }: WordUse): Render => {
    uses.throwable = true;
    if (!/^(?:full|short|\d+)$/i.test(depth))
      throw new ConfigError(`"${depth}" is no stack depth`, { fix: 'write full, short or a number' });
    return value(
      renderThrowable(rootFirst, { full: Infinity, short: 1 }[depth.toLowerCase()] ?? Number(depth)),
    );
  };

/** Spring Boot's stack, which has an empty line before and after it. */
function spacedThrowable(use: WordUse): Render {
  const stackOf = throwable(false)(use);
  return (event) => {
    const stack = stackOf(event);
    return stack && `\n${stack}\n`;
  };
}

const coloured =
  (body: Render, code: Render): Render =>
  (event) =>
    `\x1b[${code(event)}m${body(event)}\x1b[0;39m`;

const COLOURS: Record<string, string> = { gray: '1;30' };
['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'].forEach((name, index) => {
  COLOURS[name] = `3${index}`;
  if (index) COLOURS[`bold${name[0].toUpperCase()}${name.slice(1)}`] = `1;3${index}`;
});

const byLevel =
  (codes: Record<string, string>, other: string): Render =>
  ({ level }) =>
    Object.hasOwn(codes, level) ? codes[level] : other;

const words: Words = {
  ...COMMON_WORDS,
  ...Object.fromEntries(
    Object.entries(COLOURS).map(([name, code]) => [name, (use: WordUse) => coloured(use.body(), () => code)]),
  ),
  ...withAliases({
    '': (use) => use.body(),
    'd date': date,
    'p le level': () => levelOf,
    'c lo logger': ({ options, value }) => value(abbreviated(loggerOf, toLength(options))),
    'C class': ({ options }) => abbreviated(classOf, toLength(options)),
    caller: () => (event) => {
      const { type, method, file, line } = callerOf(event);
      return `Caller+0\t at ${type}.${method}(${file}:${line})\n`;
    },
    'X mdc': mdc,
    'ex exception throwable xEx xException xThrowable': throwable(false),
    'wEx wex': spacedThrowable,
    'rEx rootException': throwable(true),
    'cn contextName': () => () => 'default',
    property: ({ options: [name], value }) => value(() => process.env[name] ?? 'null'),
    lsn: counter,
    replace: (use) => replacing(use, use.options, "%replace(%msg){'regex', '****'}"),
    highlight: (use) => coloured(use.body(), byLevel({ error: '1;31', warn: '31', info: '34' }, '39')),
    // Spring Boot's.
    clr(use) {
      const [name] = use.options;
      const code = name === 'faint' ? '2' : Object.hasOwn(COLOURS, name) ? COLOURS[name] : undefined;
      return coloured(use.body(), code ? () => code : byLevel({ error: '31', warn: '33' }, '32'));
    },
  }),
};

export const logback: Dialect = { words, parse: parseLogback, appendError: (line, stack) => line + stack };
