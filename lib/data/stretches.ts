// What a search hid in a rendered text, ready to be found in the data that the text was rendered from.
import { lazy } from '../support/lazy';
import { unescape } from '../text/escapes';
import type { Hidden, HiddenText } from '../text/hidden';
import { Span } from '../text/span';
import { narrowed } from '../text/writer';
import type { Sought } from './leaf-masker';
import { PrintedValues, isDistinctive, nameBefore, partsOf } from './printed';

/** The word before a place, which tells a short value from others like it. */
const LEAD = /(?<=([^\s"'\\]{1,16} ?))/y;

function stretchOf(text: string, edit: Span): HiddenText[] {
  const value = unescape(text.slice(edit.start, edit.end), edit.escapes);
  const { rule } = edit;
  const whole = new Span(
    0,
    value.length,
    rule,
    rule.mask.char?.repeat(value.length) ?? unescape(edit.text!, edit.escapes),
  );
  if (value === whole.text) return [];
  const { start, end, text: shown } = rule.kind === 'replace' ? narrowed(value, whole) : whole;
  const part = value.slice(start, end);
  const key = edit.key ?? nameBefore(text, edit.start + start);
  LEAD.lastIndex = edit.start + start;
  const leads = part.length > 3 ? [''] : ['', LEAD.exec(text)?.[1] ?? ''];
  return leads.map((lead) => ({
    key,
    text: lead + part,
    edits: [new Span(lead.length, lead.length + part.length, rule, shown)],
  }));
}

/** Each wanted edit as a text of its own. A whole JSON value is left out: it was hidden for its name, as it is in data. */
export const stretchesOf = (
  found: readonly HiddenText[],
  isWanted: (edit: Span, text: string) => boolean,
): HiddenText[] =>
  found.flatMap(({ text, edits }) =>
    edits.filter((edit) => !edit.isToken && isWanted(edit, text)).flatMap((edit) => stretchOf(text, edit)),
  );

/** A common value that stood after a key, and stands under that key in the data, is not sought under other keys. */
export function soughtInData(hidden: readonly Hidden[], data: unknown): Sought | undefined {
  if (!hidden.length) return undefined;
  const values = new PrintedValues(hidden);
  const members = lazy(() => new Set(partsOf(data).map(({ key, text }) => `${key}\0${text}`)));
  const homes = new Map<string, ReadonlySet<string> | null>();
  function homesOf(text: string): ReadonlySet<string> | null {
    const keys = values.keysOf(text);
    if (!homes.has(text))
      homes.set(text, keys.every((key) => members().has(`${key}\0${text}`)) ? new Set(keys) : null);
    return homes.get(text)!;
  }
  return (key) => values.inValue((text) => !key || isDistinctive(text) || (homesOf(text)?.has(key) ?? true));
}
