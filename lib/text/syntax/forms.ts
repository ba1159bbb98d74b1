// Syntaxes that are a table of regexes, each of which ties a value to the name before it.
import { endOf, matchAt } from '../../support/matching';
import type { NameSearch, Syntax, TextRange } from './name-search';
import { namesIn } from './pair';
import { OPENING_QUOTE, quotedEnd } from './quotes';

export const NAME_BEFORE = /(?<=([\p{L}\p{M}\p{N}_.-]{1,64}))/uy;

/** Hides a value if a rule fits the name that ends at a place, and then gives the value's end. */
export function hideAfterName(
  search: NameSearch,
  nameEnd: number,
  readValue: () => TextRange,
): number | undefined {
  const run = matchAt(NAME_BEFORE, search.text, nameEnd)?.[1];
  if (!run) return undefined;
  const label = { start: nameEnd - run.length, end: nameEnd };
  for (const name of namesIn(search, run, label.start)) {
    const end = search.hide(name, readValue(), label);
    if (end) return end;
  }
  return undefined;
}

/** For the end of a form: a quote opens here. */
export const QUOTED = String.raw`(?=\\{0,7}["'\x60“‘](?![\s,;)]))`;

function quotedAt(text: string, at: number): TextRange {
  const start = endOf(OPENING_QUOTE, text, at);
  return { start, end: quotedEnd(text, start, text.slice(at, start))[0] };
}

/** The value of a form's match. A form ends in `QUOTED`, or in its only group, which is the value. */
export const valueOf = (text: string, { 1: bare }: RegExpExecArray, end: number): TextRange =>
  bare === undefined ? quotedAt(text, end) : { start: end - bare.length, end };

/** Hides the value of a match that starts where the name ends. */
export const hideByMatch = (search: NameSearch, match: RegExpExecArray, end: number): number | undefined =>
  hideAfterName(search, match.index, () => valueOf(search.text, match, end));

/** A syntax whose forms are sticky regexes that start where the name ends. */
export const afterNames = (forms: () => readonly RegExp[]): Syntax => ({
  find(search) {
    for (const form of forms()) search.eachAfterName(form, (match, end) => hideByMatch(search, match, end));
  },
});
