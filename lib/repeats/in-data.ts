// Finds, in the values of data, what was hidden somewhere else.
import { lazy } from '../support/lazy';
import { matchAt } from '../support/matching';
import { isObject } from '../support/objects';
import { isDistinctive, nameBefore } from '../text/context';
import { unescape } from '../text/escapes';
import type { FinderByKey } from '../text/finders';
import { type Hidden, type HiddenText, isText } from '../text/hidden';
import { Needles } from '../text/needles';
import { Span } from '../text/span';
import { narrowed } from '../text/writer';
import { partsOf, partsOfSecret } from './parts';
import { PrintedValues, standInFor } from './printed-values';

export interface HiddenElsewhere {
  /** What was hidden in other data, such as an argument whose members a format has spread into the entry. */
  readonly inOtherData?: readonly Hidden[];
  /** What was hidden in a text that was rendered from this data, such as its line. */
  readonly inRendering?: readonly HiddenText[];
  /**
   * What a walk has already hidden in this data. Such a text is looked for only if it is distinctive and the data still
   * shows it.
   */
  readonly except?: readonly Hidden[];
}

/** A common value is worth looking for only if a class mark hid it, since no rule would find that again. */
function worthLookingFor(hidden: Hidden): Hidden[] {
  if (isText(hidden) || hidden.rule.kind === 'mark') return [hidden];
  const result = isObject(hidden.value) ? standInFor(hidden) : hidden.result;
  return partsOfSecret(hidden.value).flatMap(({ text }) =>
    isDistinctive(text) ? [{ ...hidden, value: text, result }] : [],
  );
}

const valueOf = (text: string, { start, end, escapes }: Span): string =>
  unescape(text.slice(start, end), escapes);

/** The texts that a walk hid and that need no second look. */
function alreadyHidden(hidden: readonly Hidden[], data: unknown): Set<string> {
  const texts = new Set(
    hidden.flatMap((one) => {
      if (isText(one)) return one.edits.map((edit) => valueOf(one.text, edit));
      return isObject(one.value) ? [] : [String(one.value)];
    }),
  );
  if (!texts.size) return texts;
  const shown = partsOf(data).map(({ text }) => text);
  for (const { text } of new Needles([...texts].filter(isDistinctive)).find(shown.join('\0')))
    texts.delete(text);
  return texts;
}

/** The word before a place. `pin 12` can be found again inside a longer value, where `12` alone could be anything. */
const WORD_BEFORE = /(?<=([^\s"'\\]{1,16} ?))/y;

/** One edit of a rendered text, as a hidden text of its own. */
function cutOut(text: string, edit: Span): HiddenText[] {
  const value = valueOf(text, edit);
  const { rule } = edit;
  const replacement = rule.mask.char?.repeat(value.length) ?? unescape(edit.text!, edit.escapes);
  if (value === replacement) return [];
  const whole = new Span(0, value.length, rule, replacement);
  const { start, end, text: shown } = rule.kind === 'replace' ? narrowed(value, whole) : whole;
  const part = value.slice(start, end);
  const key = edit.key ?? nameBefore(text, edit.start + start);
  const leads = part.length > 3 ? [''] : ['', matchAt(WORD_BEFORE, text, edit.start + start)?.[1] ?? ''];
  return leads.map((lead) => ({
    key,
    text: lead + part,
    edits: [new Span(lead.length, lead.length + part.length, rule, shown)],
  }));
}

/** A finder of repeats for a walk of `data`, or `undefined` if there is nothing to look for. */
export function repeatsInData(
  { inOtherData = [], inRendering = [], except = [] }: HiddenElsewhere,
  data?: unknown,
): FinderByKey | undefined {
  const known = alreadyHidden(except, data);
  // A whole JSON value was hidden for its name, and the walk hides it for the same reason.
  const isNew = (text: string, edit: Span): boolean => !edit.isToken && !known.has(valueOf(text, edit));
  const hidden = [
    ...inRendering.flatMap(({ text, edits }) =>
      edits.filter((edit) => isNew(text, edit)).flatMap((edit) => cutOut(text, edit)),
    ),
    ...inOtherData.flatMap(worthLookingFor),
  ];
  if (!hidden.length) return undefined;

  const values = new PrintedValues(hidden);
  const members = lazy(() => new Set(partsOf(data).map(({ key, text }) => `${key}\0${text}`)));
  const ownKeys = new Map<string, ReadonlySet<string> | null>();
  /** If `pin=1` was hidden in the line and the data is `{ pin: 1, count: 1 }`, the 1 belongs to `pin` alone. */
  function ownKeysOf(text: string): ReadonlySet<string> | null {
    const keys = values.keysOf(text);
    if (!ownKeys.has(text))
      ownKeys.set(text, keys.every((key) => members().has(`${key}\0${text}`)) ? new Set(keys) : null);
    return ownKeys.get(text)!;
  }
  return (key) =>
    values.inValue((text) => !key || isDistinctive(text) || (ownKeysOf(text)?.has(key) ?? true));
}
