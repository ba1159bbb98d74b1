// Step 3: what was hidden in only one of the line and the fields is hidden in the other too.
// This goes by equal text, so it is a guess. It never touches a key, the level or the timestamp.
import { SPLAT } from 'triple-beam';
import { type Bag, isObject } from '../data/copies';
import { PrintedValues, isDistinctive, nameBefore, partsOf } from '../data/printed';
import { soughtInData, stretchesOf } from '../data/stretches';
import { groupBy } from '../support/group';
import { lazy } from '../support/lazy';
import { unescape } from '../text/escapes';
import { type SpanFinder, bothFinders } from '../text/find';
import { type Hidden, type HiddenText, isText } from '../text/hidden';
import { Needles, type Place, inEverySpelling } from '../text/needles';
import type { Span } from '../text/span';
import { editsWithin } from '../text/writer';
import { Written } from '../text/written';
import { TOKEN } from './arguments';
import { type Info, entryOrigin, levelOf } from './info';
import type { Pass } from './pass';

/** Dates and times, which a finalizer may have made itself. */
const TIMES = /\d{4}[-/]\d\d[-/]\d\d(?:[T ]\d\d:\d\d)?|\d\d:\d\d:\d\d(?:[.,]\d{1,9})?/g;
const AFTER_KEY = /\\{0,3}["']?(?:\x1b\[\d+m)? ?[:=]/y;

/** Of the places of one short or common text, those that the fields which show the same text do not account for. */
function unaccounted(
  line: string,
  places: readonly Place[],
  hiddenKeys: readonly string[],
  shownKeys: readonly string[],
): Place[] {
  const [hidden, shown] = [new Set(hiddenKeys), new Set(shownKeys)];
  const byName = groupBy(places, ({ start }) => {
    const name = nameBefore(line, start);
    return name && hidden.has(name) ? 'hidden' : name && shown.has(name) ? 'shown' : 'bare';
  });
  const [named = [], harmless = [], bare = []] = ['hidden', 'shown', 'bare'].map((kind) => byName.get(kind));
  const isTooCommon = /^(?:.{0,3}|true|false)$/.test(places[0].text) && named.length > 0;
  if (isTooCommon || bare.length + harmless.length <= shownKeys.length) return named;
  const isFixed = !harmless.length && (shown.has('level') || shown.has('timestamp'));
  return [...named, ...bare.slice(Number(isFixed))];
}

/** A `replace` rule runs on the line too, and would rewrite its own output. */
function leftByReplaceRules(
  line: string,
  spans: Span[] | undefined,
  { engine, call }: Pass,
): Span[] | undefined {
  return engine.policy.replacements.reduce((kept, { replacement }) => {
    const matches = (kept && replacement.find(line, call)) ?? [];
    return kept?.filter(
      ({ rule, start, end }) => rule !== replacement.rule || !editsWithin(matches, start, end).length,
    );
  }, spans);
}

/** Finds, in a line that was rendered from the original entry, the values that the walk hid. */
export function soughtInLine(hidden: readonly Hidden[], entry: Info, pass: Pass): SpanFinder | undefined {
  if (!hidden.length) return undefined;
  const values = new PrintedValues(hidden);
  const parts = lazy(() => [
    ...partsOf(entry),
    ...(entry.level === levelOf(entry) ? [] : [{ key: 'level', text: levelOf(entry) }]),
  ]);
  const shown = lazy(() => groupBy(parts(), ({ text }) => text));
  const keys = lazy(() => new Needles(parts().map(({ key }) => key)));
  const harmless = lazy(() =>
    inEverySpelling([...shown().keys(), ...hidden.filter(isText).map(({ text }) => text)]),
  );

  return {
    find(line) {
      const places = values.find(line);
      if (!places.length) return undefined;
      const stamps = [...partsOf(entry.timestamp).map(({ text }) => text), ...(line.match(TIMES) ?? [])];
      const [keyAt, stampAt] = [keys().cover(line), new Needles(stamps).cover(line)];
      const harmlessAt = lazy(() => harmless().cover(line));
      const isInside = ({ text }: Place, outer: Place | undefined): boolean => !!outer && outer.text !== text;
      const isKey = ({ start, end }: Place): boolean => {
        AFTER_KEY.lastIndex = keyAt(start, end)?.end ?? line.length;
        return AFTER_KEY.test(line);
      };
      const candidates = places.filter(
        (place) => !isKey(place) && !isInside(place, stampAt(place.start, place.end)),
      );
      const chosen = [...groupBy(candidates, ({ text }) => text)].flatMap(([text, same]) => {
        const shownKeys = (shown().get(text) ?? []).map(({ key }) => key);
        if (isDistinctive(text) && !values.isMerelyUnlisted(text) && !shownKeys.includes('timestamp'))
          return same;
        const alone = same.filter((place) => !isInside(place, harmlessAt()(place.start, place.end)));
        return alone.length ? unaccounted(line, alone, values.keysOf(text), shownKeys) : [];
      });
      return leftByReplaceRules(line, values.spansAt(chosen), pass);
    },
  };
}

const FIELDS = entryOrigin('timestamp');

/** Makes our own copy of an entry hold what another does. Getters and methods still work on the first. */
function update(entry: Info, masked: Bag): void {
  for (const key of Object.keys(entry)) if (!Object.hasOwn(masked, key)) delete entry[key];
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(masked))) {
    const isMethod = typeof property.value === 'function' && key !== 'toJSON';
    if ('value' in property && !isMethod) Object.defineProperty(entry, key, property);
  }
}

/** The texts that the walk hid, whole or as a stretch. */
function textsIn(hidden: readonly Hidden[]): Set<string> {
  return new Set(
    hidden.flatMap((one) =>
      isText(one)
        ? one.edits.map(({ start, end, escapes }) => unescape(one.text.slice(start, end), escapes))
        : isObject(one.value)
          ? []
          : [String(one.value)],
    ),
  );
}

/** Where the distinctive ones among hidden texts still stand in the fields. */
const repeatsIn = (entry: Info, texts: ReadonlySet<string>): Place[] =>
  new Needles([...texts].filter(isDistinctive)).find(
    partsOf(entry)
      .map(({ text }) => text)
      .join('\0'),
  );

/**
 * Hides in the fields what a search found in the line, unless it is among the values that the walk had `seen`.
 * With none seen the line came later, and the rules run too, since a format in between may have added fields.
 */
export function hideInFields(
  entry: Info,
  found: readonly HiddenText[],
  pass: Pass,
  seen?: readonly Hidden[],
): void {
  const { engine, call, done } = pass;
  const known = textsIn(seen ?? []);
  if (known.size) for (const { text } of repeatsIn(entry, known)) known.delete(text);
  const stretches = stretchesOf(found, ({ start, end, escapes }, text) => {
    const value = unescape(text.slice(start, end), escapes);
    return !known.has(value) && value !== TOKEN.exec(value)?.[0];
  });
  if (seen && !stretches.length) return;
  const byText = soughtInData(stretches, entry);
  // A short stretch is found by its text only as a word, and a pattern may have matched it after an escape.
  const byPattern = engine.policy.text.inJsonSpelling(call);
  const sought = byText && ((key: string) => bothFinders(byText(key), byPattern)!);
  const walk = engine.walk(call, { audience: 'logs', hidden: done, written: Written.of([...done]), sought });
  const masked = walk.root(entry, engine.policy.paths, FIELDS);
  if (masked !== entry && isObject(masked)) update(entry, masked);
  const args = entry[SPLAT];
  // The list itself stays, since later passes find their history by it.
  if (Array.isArray(args)) args.forEach((argument, index) => (args[index] = walk.root(argument, undefined)));
}
