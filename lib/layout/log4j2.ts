// Log4j2's conversion words.
import { ConfigError } from '../errors';
import { XML_ENTITIES } from '../text/escapes';
import { callerOf } from './caller';
import { COMMON_WORDS, abbreviated, classOf, counter, levelOf, replacing, thread } from './common-words';
import { compileDate } from './dates';
import type { LogEvent, Render } from './event';
import { parseLog4j2 } from './log4j2-parser';
import { STYLE_WORDS, settingsOf } from './log4j2-styles';
import { type Dialect, type WordUse, withAliases } from './syntax';
import { renderThrowable } from './throwable';
import { errorOf, loggerOf, metadataKeys, metadataValue, threadNumber, timeOf } from './values';
import { zoneOf } from './zones';

/** `2` keeps the last parts, `-1` drops the first, `1.` or `1~.2.` shortens each package, and `1.2.*` all but the last two parts. */
function abbreviator([written = '']: readonly string[]): ((name: string) => string) | undefined {
  const option = written.trim();
  if (!option) return undefined;
  const count = Number(/^-?\d+$/.exec(option)?.[0]);
  if (count >= 0)
    return (name) =>
      name
        .split('.')
        .slice(-(count || 1))
        .join('.');
  if (count < 0)
    return (name) => (name.split('.').length > -count ? name.split('.').slice(-count).join('.') : name);
  const whole = Number(/^1\.([1-9]\d*)\.?\*$/.exec(option)?.[1] ?? 1);
  const rules = (whole > 1 || /^1\.1\.?\*$/.test(option) ? '1' : option)
    .replace(/\.$/, '')
    .split('.')
    .map((rule) => /^(\*|\d)?(.)?/.exec(rule)!);
  const shorten = (part: string, index: number): string => {
    const [, keep = '0', ellipsis = ''] = rules[Math.min(index, rules.length - 1)];
    return keep === '*' || part.length <= Number(keep) ? part : part.slice(0, Number(keep)) + ellipsis;
  };
  return (name) =>
    name
      .split('.')
      .map((part, index, parts) => (index < parts.length - whole ? shorten(part, index) : part))
      .join('.');
}

const NAMED_DATES = new Map(
  Object.entries({
    ABSOLUTE: 'HH:mm:ss,SSS',
    ABSOLUTE_MICROS: 'HH:mm:ss,nnnnnn',
    ABSOLUTE_NANOS: 'HH:mm:ss,nnnnnnnnn',
    ABSOLUTE_PERIOD: 'HH:mm:ss.SSS',
    COMPACT: 'yyyyMMddHHmmssSSS',
    DATE: 'dd MMM yyyy HH:mm:ss,SSS',
    DATE_PERIOD: 'dd MMM yyyy HH:mm:ss.SSS',
    DEFAULT: 'yyyy-MM-dd HH:mm:ss,SSS',
    DEFAULT_MICROS: 'yyyy-MM-dd HH:mm:ss,nnnnnn',
    DEFAULT_NANOS: 'yyyy-MM-dd HH:mm:ss,nnnnnnnnn',
    DEFAULT_PERIOD: 'yyyy-MM-dd HH:mm:ss.SSS',
    ISO8601: "yyyy-MM-dd'T'HH:mm:ss,SSS",
    ISO8601_BASIC: "yyyyMMdd'T'HHmmss,SSS",
    ISO8601_BASIC_PERIOD: "yyyyMMdd'T'HHmmss.SSS",
    ISO8601_OFFSET_DATE_TIME_HH: "yyyy-MM-dd'T'HH:mm:ss,SSSX",
    ISO8601_OFFSET_DATE_TIME_HHMM: "yyyy-MM-dd'T'HH:mm:ss,SSSXX",
    ISO8601_OFFSET_DATE_TIME_HHCMM: "yyyy-MM-dd'T'HH:mm:ss,SSSXXX",
    ISO8601_PERIOD: "yyyy-MM-dd'T'HH:mm:ss.SSS",
    ISO8601_PERIOD_MICROS: "yyyy-MM-dd'T'HH:mm:ss.nnnnnn",
    US_MONTH_DAY_YEAR2_TIME: 'dd/MM/yy HH:mm:ss.SSS',
    US_MONTH_DAY_YEAR4_TIME: 'dd/MM/yyyy HH:mm:ss.SSS',
  }),
);

function date({ options: [name, zone] }: WordUse): Render {
  if (name === 'UNIX' || name === 'UNIX_MILLIS')
    return (event) => String(Math.floor(timeOf(event) / (name === 'UNIX' ? 1000 : 1)));
  const pattern = NAMED_DATES.get(name || 'DEFAULT') ?? name;
  const isNamed = [...NAMED_DATES.values()].includes(pattern);
  const format = compileDate(isNamed ? pattern.replaceAll('X', 'x') : pattern, zoneOf(zone), true);
  return (event) => format(timeOf(event));
}

function level({ options: [option] }: WordUse): Render {
  if (option === undefined) return levelOf;
  const labels = new Map(settingsOf(option));
  const length = Number(labels.get('LENGTH') ?? Infinity);
  return (event) => {
    const name = levelOf(event);
    const shown = name.slice(0, length);
    return labels.get(name) ?? (labels.get('LOWERCASE') === 'true' ? shown.toLowerCase() : shown);
  };
}

function mdc({ options: [option] }: WordUse): Render {
  const keys = option?.split(',').map((key) => key.trim());
  if (keys?.length === 1) return (event) => metadataValue(event, keys[0]) ?? '';
  return (event) => {
    const present =
      keys?.filter((key) => metadataValue(event, key) !== undefined) ?? metadataKeys(event).sort();
    return `{${present.map((key) => `${key}=${metadataValue(event, key) ?? null}`).join(', ')}}`;
  };
}

const throwable =
  (rootFirst: boolean) =>
  ({ options: [depth = 'full'], uses }: WordUse): Render => {
    uses.throwable = true;
    const whole = renderThrowable(rootFirst);
    if (/^short\.(?:localizedM|m)essage$/.test(depth))
      return (event) =>
        errorOf(event)
          ? whole(event)
              .split('\n')[0]
              .replace(/^\w+: /, '')
          : '';
    if (!/^(?:full|short|none|\d+)$/i.test(depth))
      throw new ConfigError(`"${depth}" is not supported here`, {
        fix: 'write full, short, short.message, none or a number of lines',
      });
    const lines = { full: Infinity, short: 2, none: 0 }[depth.toLowerCase()] ?? Number(depth);
    return lines === Infinity ? whole : (event) => whole(event).split('\n').slice(0, lines).join('\n');
  };

const CRLF: Record<string, string> = { '\r': '\\r', '\n': '\\n' };
const HTML: Record<string, string> = { ...XML_ENTITIES, ...CRLF, '/': '&#x2F;' };
const byTable = (table: Record<string, string>) => (text: string) =>
  text.replace(/[&<>"'/\r\n]/g, (char) => table[char] ?? char);
const ENCODERS = new Map([
  ['HTML', byTable(HTML)],
  ['XML', byTable(XML_ENTITIES)],
  ['CRLF', byTable(CRLF)],
  ['JSON', (text: string) => JSON.stringify(text).slice(1, -1)],
]);

function encode(use: WordUse): Render {
  const [body, encoder] = [use.body(), ENCODERS.get((use.options[1] ?? 'HTML').toUpperCase())];
  if (!encoder)
    throw new ConfigError(`unknown encoding "${use.options[1]}"`, { fix: 'use HTML, XML, JSON or CRLF' });
  return (event) => encoder(event.withoutRepeats(body(event)));
}

const equals =
  (fold: (text: string) => string) =>
  (use: WordUse): Render => {
    const [body, substitute] = [use.body(), use.nested(2)];
    return (event) => {
      const text = body(event);
      return fold(text) === fold(use.options[1]) ? substitute(event) : text;
    };
  };

function maxLength(use: WordUse): Render {
  const [body, limit] = [use.body(), Number(use.options[1]) || 100];
  return (event) => {
    const text = event.withoutRepeats(body(event.masked()));
    return text.length > limit ? text.slice(0, limit) + (limit > 20 ? '...' : '') : text;
  };
}

function location(event: LogEvent): string {
  const { type, method, file, line } = callerOf(event);
  return `${type}.${method}(${file}:${line})`;
}

export const log4j2: Dialect = {
  words: {
    ...COMMON_WORDS,
    ...STYLE_WORDS,
    ...withAliases({
      'd date': date,
      'p level': level,
      'c logger': ({ options, value }) => value(abbreviated(loggerOf, abbreviator(options))),
      'C class': ({ options }) => abbreviated(classOf, abbreviator(options)),
      'l location': () => location,
      'tn threadName': thread,
      'T tid threadId': () => threadNumber,
      'pid processId': () => () => String(process.pid),
      'X mdc MDC': (use) => use.value(mdc(use)),
      'x NDC': () => () => '[]',
      'ex exception throwable xEx xException xThrowable': (use) => use.value(throwable(false)(use)),
      'rEx rException rThrowable rootException': (use) => use.value(throwable(true)(use)),
      'sn sequenceNumber': counter,
      'u uuid': () => () => crypto.randomUUID(),
      'N nano': () => () => String(process.hrtime.bigint()),
      replace: (use) => replacing(use, use.options.slice(1), '%replace{%msg}{regex}{****}'),
      'enc encode': encode,
      equals: equals((text) => text),
      equalsIgnoreCase: equals((text) => text.toLowerCase()),
      'maxLen maxLength': maxLength,
      'notEmpty varsNotEmpty variablesNotEmpty': (use) => use.nested(0, true),
    }),
  },
  parse: parseLog4j2,
  appendError: (line, stack) => line + (/\S$/.test(line.slice(-1)) ? ' ' : '') + stack,
};
