// Log4j2's colours.
import { ConfigError, suggest } from '../errors';
import { levelOf } from './common-words';
import type { Render } from './event';
import type { WordUse, Words } from './syntax';

const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

const CODES = new Map<string, number>([
  ...Object.entries({
    normal: 0,
    bold: 1,
    bright: 1,
    dim: 2,
    faint: 2,
    italic: 3,
    underline: 4,
    blink: 5,
    reverse: 7,
    hidden: 8,
    default: 39,
  }),
  ...COLOURS.flatMap((name, index) =>
    Object.entries({ '': 30, fg_: 30, bg_: 40, bright_: 90, bg_bright_: 100 }).map(
      ([prefix, base]): [string, number] => [prefix + name, base + index],
    ),
  ),
]);

function escapeCode(style: string): string {
  const codes = style
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((name) => {
      if (!CODES.has(name))
        throw new ConfigError(`unknown style "${name}"`, { fix: suggest(name, [...CODES.keys()]) });
      return CODES.get(name);
    });
  return `\x1b[${codes.join(';')}m`;
}

const isPlain = (options: readonly string[]): boolean =>
  options.some((option) => /disableAnsi=true/i.test(option));

const styled = (use: WordUse, code: (event: Parameters<Render>[0]) => string | undefined): Render => {
  const body = use.body();
  if (isPlain(use.options)) return body;
  return (event) => {
    const [text, start] = [body(event), code(event)];
    return text && start ? `${start}${text}\x1b[m` : text;
  };
};

const HIGHLIGHTS: Record<string, Record<string, string>> = {
  default: {
    FATAL: 'bright red',
    ERROR: 'bright red',
    WARN: 'yellow',
    INFO: 'green',
    DEBUG: 'cyan',
    TRACE: 'black',
  },
  logback: {
    FATAL: 'blink bright red',
    ERROR: 'bright red',
    WARN: 'red',
    INFO: 'blue',
    DEBUG: '',
    TRACE: '',
  },
};

/** Reads `a=b, c=d`. */
export const settingsOf = (option = ''): [string, string][] =>
  [...option.matchAll(/([^\s,=]+)\s*=([^,]*)/g)].map(([, key, value]) => [key.toUpperCase(), value.trim()]);

function highlight(use: WordUse): Render {
  const {
    STYLE = 'default',
    DISABLEANSI,
    NOCONSOLENOANSI,
    ...own
  } = Object.fromEntries(settingsOf(use.options[1]));
  const base = STYLE.toLowerCase() === 'logback' ? HIGHLIGHTS.logback : HIGHLIGHTS.default;
  const codes = new Map(
    Object.entries({ ...base, ...own }).map(([level, style]) => [level, escapeCode(style)]),
  );
  return styled(use, (event) => codes.get(levelOf(event)));
}

function fixed(use: WordUse, style: string): Render {
  const code = escapeCode(style.replace(/\w+=\w+/g, ''));
  return styled(use, () => code);
}

export const STYLE_WORDS: Words = {
  ...Object.fromEntries(COLOURS.map((name) => [name, (use: WordUse) => fixed(use, name)])),
  style: (use) => fixed(use, use.options[1] ?? ''),
  highlight,
};
