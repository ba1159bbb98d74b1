// The texts in which a format may have printed hidden values: as they are, escaped, or line by line.
import { inspect } from 'node:util';
import { HIDDEN, REMOVED, labelOf } from '../strategies/mask';
import { stringify } from '../stringify/stringify';
import { isObject, isPlainKind } from '../support/objects';
import { escapersFor } from '../text/escapes';
import type { SpanFinder } from '../text/finders';
import { type Hidden, type HiddenText, type HiddenValue, isText, respelt } from '../text/hidden';
import { Needles, type Occurrence, coverOf } from '../text/needles';
import { Span, isRegexRule } from '../text/span';
import { editsWithin } from '../text/writer';
import { type Part, partsOfSecret } from './parts';

/** What stands for a hidden object, or for a part of it, wherever that was printed. */
export const standInFor = ({ rule }: HiddenValue): string => labelOf(rule.mask) ?? HIDDEN;

function asTexts(hidden: HiddenValue): HiddenText[] {
  const { key, rule, value, result } = hidden;
  const standIn = standInFor(hidden);
  const whole = (part: Part, shown: string): HiddenText => ({
    ...part,
    edits: [new Span(0, part.text.length, rule, shown)],
  });
  const texts: HiddenText[] = [];
  try {
    if (result === value) return texts;
    const shown = isObject(value) ? standIn : result === REMOVED ? '' : result;
    for (const part of partsOfSecret(value, key))
      texts.push(whole(part, isObject(shown) ? stringify(shown) : String(shown)));
    if (!isObject(value)) return texts;
    texts.push(whole({ key, text: stringify(value) }, JSON.stringify(standIn)));
    // An instance without keys, such as a URL, may still print its private state.
    if (!isPlainKind(value) && !Object.keys(value).length)
      for (const text of [inspect(value), String(value)]) texts.push(whole({ key, text }, standIn));
  } catch {
    // If a getter or `toJSON` throws here, no format has printed the value either.
  }
  return texts;
}

/** util.inspect and printf may break a text at its line ends. A line such as `},` is too common to look for. */
const linesOf = ({ key, text, edits }: HiddenText): HiddenText[] =>
  [...(text.includes('\n') ? text.matchAll(/[^\r\n]+/g) : [])]
    .filter(([line]) => /[^\s{}[\],]/.test(line))
    .map(({ 0: line, index }) => ({
      key,
      text: line,
      edits: editsWithin(edits, index, index + line.length),
    }));

const spellingsOf = (texts: readonly HiddenText[]): HiddenText[] =>
  texts
    .filter(({ text, edits }) => edits.length && text.trim())
    .flatMap((form) => [form, ...escapersFor(form.text).map((escape) => respelt(form, escape))]);

/** Each way in which hidden values may have been printed. */
export class PrintedValues {
  private readonly byText = new Map<string, { edits: readonly Span[]; keys: string[] }>();
  private readonly secrets = new Set<string>();
  /** The texts that are only a line of a longer one, in which a regex hid something. */
  private readonly matchedLines = new Set<string>();
  private readonly needles: Needles;

  constructor(hidden: readonly Hidden[]) {
    const wholes = hidden.flatMap((one) => (isText(one) ? [one] : asTexts(one)));
    const lines = spellingsOf(wholes.flatMap(linesOf));
    const forms = spellingsOf(wholes);
    for (const { text, edits } of lines) if (isRegexRule(edits[0].rule)) this.matchedLines.add(text);
    for (const { text } of forms) this.matchedLines.delete(text);
    for (const line of lines) forms.push(line);
    for (const { key, text, edits } of forms)
      if (!this.byText.get(text)?.keys.push(key)) this.byText.set(text, { edits, keys: [key] });
    for (const { text, edits } of forms) if (edits[0].rule.kind !== 'only') this.secrets.add(text);
    this.needles = new Needles(this.byText.keys());
  }

  /** The keys under which a text was hidden, one for each time. */
  keysOf(text: string): readonly string[] {
    return this.byText.get(text)!.keys;
  }

  /** Whether a text was hidden just because `only` does not list it, which does not make it a secret elsewhere. */
  isMerelyUnlisted(text: string): boolean {
    return !this.secrets.has(text);
  }

  /** The occurrences of the hidden values. A text under 8 characters does not count inside a word: `12` in `a123`. */
  find(text: string): Occurrence[] {
    const places = this.needles
      .find(text)
      .filter((place) => place.text.length >= 8 || standsAlone(text, place));
    if (!this.matchedLines.size) return places;
    // `^(\d+)` hides the first line of `12⏎id 12`. Where that text stands whole, the second 12 is no repeat of the line.
    const wholeAt = coverOf(places.filter((place) => !this.matchedLines.has(place.text)));
    return places.filter((place) => !this.matchedLines.has(place.text) || !wholeAt(place.start, place.end));
  }

  spansAt(places: readonly Occurrence[]): Span[] | undefined {
    const spans = places.flatMap(({ text, start: at }) =>
      this.byText
        .get(text)!
        .edits.map(({ start, end, rule, text }) => new Span(at + start, at + end, rule, text)),
    );
    return spans.length ? spans : undefined;
  }

  /** Finds the hidden values in a value of other data. A text under 4 characters has to be that whole value. */
  inValue(isMeant: (text: string) => boolean = () => true): SpanFinder {
    const fits = (value: string, { text }: Occurrence): boolean =>
      (text.length > 3 || text === value) && isMeant(text);
    return { find: (value) => this.spansAt(this.find(value).filter((place) => fits(value, place))) };
  }
}

function standsAlone(text: string, { start, end }: Occurrence): boolean {
  const isJoined = (inside: number, outside: number): boolean =>
    /\w/.test(text[inside]) && /[^\W_]/.test(text[outside] ?? '');
  // The letter of an escape such as \n belongs to no word.
  return (text[start - 2] === '\\' || !isJoined(start, start - 1)) && !isJoined(end - 1, end);
}
