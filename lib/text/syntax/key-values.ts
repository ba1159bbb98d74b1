// A name, a separator and a value: key=value, key: value, dumps, headers and XML.
import { endOf, matchAt, textBefore } from '../../support/matching';
import { backslashesBefore } from '../escapes';
import type { NameSearch, Syntax } from './name-search';
import { type Pair, namesIn } from './pair';
import { isTestResult, speaksOfOption } from './prose';
import { valueAfter } from './value-extent';
import { hideElement } from './xml';

const NAME_END = /(?<=([\p{L}\p{M}\p{N}_$.-]{1,128})(?:\]|%5[Dd])?(\\{0,31}["'`]|&quot;)?\]?([ \t]{0,64}))/uy;
const SEPARATOR = /%3[Dd]|=>|:=|(?<= )={2,3}|[=：＝]|(?<!:):(?!:|\/\/)/y;

/** The last part of a path, as in "GET /oauth/token: 200", is no key. In `user:ann/token:x` or `db/pass:x` it is one. */
function endsPath(text: string, start: number, run: string, valueStart: number): boolean {
  if (text[start - 1] !== '/') return false;
  const path = textBefore(text, start, 128)
    .split(/[\s"'(]/)
    .at(-1)!;
  if (/^[.~]{0,2}\/|:\/\//.test(path)) return true;
  if (/\w:[^/]+\/$/.test(path)) return false;
  // "login/password: ann/x" gives both, but "wrong login/password: try again" gives neither.
  return (
    !/(?:pass(?:word|wd)?|pwd)$/i.test(run) ||
    endOf(/(?!\d+:\d)\S| [^\s/]{1,64}\/\S/y, text, valueStart) === -1
  );
}

/** `PASS: adds two numbers`, or argparse's `argument --token: expected one argument`. */
const isProse = (text: string, pair: Pair): boolean =>
  isTestResult(text, pair) ||
  (pair.name.startsWith('--') && pair.separator === ':' && speaksOfOption(text, pair.end));

/** Hides the value after the separator at a place, and gives its end. */
function hideValue(search: NameSearch, at: number): number | undefined {
  const { text } = search;
  const separator = matchAt(SEPARATOR, text, at)?.[0];
  const match = separator && matchAt(NAME_END, text, at);
  if (!match) return undefined;
  const { 1: run, 2: quote = '', 3: gap } = match;
  const start = text.lastIndexOf(run, at - run.length);
  if (separator === ':' && !quote && endsPath(text, start, run, at + 1)) return undefined;

  for (const name of namesIn(search, run, start)) {
    const nameStart = start + run.length - name.length;
    const pair: Pair = {
      name,
      nameStart,
      quote,
      isSpaced: gap !== '',
      separator,
      end: at + separator.length,
    };
    if (isProse(text, pair) && search.isLenient(name)) continue;
    const value = valueAfter(search, pair);
    if (!value) return undefined;
    const span = search.spanOf(name, value, { start, end: start + run.length });
    if (!span) continue;
    if (span.rule.mask.kind === 'none' && !value.isSimple) return void search.reread(value.end - value.start);
    // In JSON, however often escaped, a number or an object has to become a string.
    if (separator === ':' && quote.endsWith('"')) {
      span.isToken = !value.isQuoted;
      span.escapes =
        Math.floor(Math.log2(backslashesBefore(quote, quote.length - 1) + 1)) + Number(value.isQuoted);
    }
    search.spans.push(span);
    return span.end;
  }
  return undefined;
}

/** It matches without a separator too, so that a long run of spaces is read once. */
const UP_TO_SEPARATOR = /[-_\]\\"'` \t]*(?:%5[Dd]|&quot;)?([=:：＝>%])?/y;

export const keyValues: Syntax = {
  find(search) {
    let searchedUntil: Map<string, number> | undefined;
    search.eachAfterName(UP_TO_SEPARATOR, ({ 1: found }, end) => {
      if (!found) return end;
      const valueEnd =
        found === '>'
          ? hideElement(search, end - 1, (searchedUntil ??= new Map()))
          : hideValue(search, end - 1);
      // In `cookies=password: x` the value is a name itself, and ends with its separator.
      return Math.max(end, (valueEnd ?? 0) - 1);
    });
  },
};
