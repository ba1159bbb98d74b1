// The conversion words, and parts of words, that mean the same in both dialects.
import { ConfigError } from '../errors';
import { parseRegex } from '../regex/parse';
import { Search } from '../regex/search/search';
import { compileTemplate, replaceHits } from '../regex/search/template';
import { callerOf } from './caller';
import type { Render, ReplaceWord } from './event';
import { type WordUse, type Words, withAliases } from './syntax';
import { messageOf, show, threadOf, timeOf } from './values';

export const levelOf: Render = ({ level }) => UPPER_CASE[level] ?? level.toUpperCase();
const UPPER_CASE: Record<string, string | undefined> = Object.assign(Object.create(null), {
  error: 'ERROR',
  warn: 'WARN',
  info: 'INFO',
  debug: 'DEBUG',
});

/** Abbreviates names, and remembers the last: one logger tends to write many lines in a row. */
export function abbreviated(nameOf: Render, abbreviate: ((name: string) => string) | undefined): Render {
  if (!abbreviate) return nameOf;
  let last = { name: '', short: '' };
  return (event) => {
    const name = nameOf(event);
    if (name !== last.name) last = { name, short: abbreviate(name) };
    return last.short;
  };
}

export const classOf: Render = (event) => callerOf(event).type;

export function replacing(use: WordUse, [source, replacement]: readonly string[], usage: string): Render {
  const { body, rule } = use.replaced(source, replacement);
  if (replacement === undefined)
    throw new ConfigError('%replace needs a regex and a replacement', { fix: `write ${usage}` });
  const regex = parseRegex(source);
  const search = new Search([regex], ['%replace']);
  const template = compileTemplate(replacement, regex);
  const word: ReplaceWord = {
    rule,
    rewrite: (text, call) => replaceHits(text, search.find(text, call.budget), template),
  };
  return (event) => {
    const text = body(event);
    try {
      return event.replace(text, word);
    } catch (thrown) {
      return event.call.withhold(thrown, 'maskFailed', '%replace');
    }
  };
}

export function thread(use: WordUse): Render {
  const given = use.value(threadOf);
  return (event) => (event.info.thread == null ? threadOf(event) : given(event));
}

export function counter(): Render {
  let count = 0;
  return () => String(++count);
}

export const COMMON_WORDS: Words = withAliases({
  'm msg message': (use) => use.value(messageOf),
  n: () => () => '\n',
  't thread': thread,
  'r relative': () => (event) => String(Math.max(0, Math.round(timeOf(event) - performance.timeOrigin))),
  'F file': () => (event) => callerOf(event).file,
  'L line': () => (event) => callerOf(event).line,
  'M method': () => (event) => callerOf(event).method,
  marker: (use) =>
    use.value(({ info, field }) => (typeof info.marker === 'string' ? show(field('marker') ?? '') : '')),
  'nopex nopexception': ({ uses }) => {
    uses.throwable = true;
    return () => '';
  },
  mask(use) {
    use.uses.mask = true;
    const body = use.body();
    return (event) => event.mask(body);
  },
});
