// Finds, in a line that was rendered from the original data, the values that were hidden in that data.
import { groupBy } from '../support/group';
import { lazy } from '../support/lazy';
import { endOf } from '../support/matching';
import type { Bag } from '../support/objects';
import { isDistinctive, nameBefore } from '../text/context';
import { type SpanFinder, bothFinders } from '../text/finders';
import { type Hidden, isText } from '../text/hidden';
import { Needles, type Occurrence, inEverySpelling } from '../text/needles';
import { partsOf } from './parts';
import { printedBytes } from './printed-bytes';
import { PrintedValues } from './printed-values';

/** An entry after masking. The fields that are still shown explain parts of the line. */
export interface ShownEntry {
  readonly fields: Bag;
  /** Without colours, which `fields.level` may have. */
  readonly level: string;
  readonly isExempt: (key: string, text: string) => boolean;
}

/** Dates and times, which a finalizer may have made itself. */
const TIMES = /\d{4}[-/]\d\d[-/]\d\d(?:[T ]\d\d:\d\d)?|\d\d:\d\d:\d\d(?:[.,]\d{1,9})?/g;
const AFTER_KEY = /\\{0,3}["']?(?:\x1b\[\d+m)? ?[:=]/y;

/**
 * The line of `info('paid', { pin: 1, count: 1 })` may hold "1" twice, and `count` explains one of them. This gives the
 * occurrences that no harmless field explains, which have to be the secret's.
 */
function unexplained(
  line: string,
  occurrences: readonly Occurrence[],
  hiddenKeys: readonly string[],
  shownKeys: readonly string[],
): Occurrence[] {
  const [hidden, shown] = [new Set(hiddenKeys), new Set(shownKeys)];
  const byName = groupBy(occurrences, ({ start }) => {
    const name = nameBefore(line, start);
    return name && hidden.has(name) ? 'hidden' : name && shown.has(name) ? 'shown' : 'bare';
  });
  const [named = [], harmless = [], bare = []] = (['hidden', 'shown', 'bare'] as const).map((kind) =>
    byName.get(kind),
  );
  // An argument is printed with no key, so a keyed occurrence does not account for it.
  const isArgument = hidden.has('splat');
  const isTooCommon = /^(?:.{0,3}|true|false)$/.test(occurrences[0].text) && named.length > 0 && !isArgument;
  if (isTooCommon || bare.length + harmless.length <= shownKeys.length) return named;
  // With `{ token: 'info' }`, the first bare "info" is taken to be the level.
  const startsLine = !harmless.length && (shown.has('level') || shown.has('timestamp'));
  return [...named, ...bare.slice(Number(startsLine))];
}

function printedTexts(hidden: readonly Hidden[], entry?: ShownEntry): SpanFinder {
  const values = new PrintedValues(hidden);
  if (!entry) return { find: (line) => values.spansAt(values.find(line)) };
  const { fields, level, isExempt } = entry;
  const parts = lazy(() => [
    ...partsOf(fields),
    ...(fields.level === level ? [] : [{ key: 'level', text: level }]),
  ]);
  const shown = lazy(() => groupBy(parts(), ({ text }) => text));
  const keys = lazy(() => new Needles(parts().map(({ key }) => key)));
  const harmless = lazy(() =>
    inEverySpelling([...shown().keys(), ...hidden.filter(isText).map(({ text }) => text)]),
  );

  return {
    find(line) {
      const occurrences = values.find(line);
      if (!occurrences.length) return undefined;
      const stamps = [...partsOf(fields.timestamp).map(({ text }) => text), ...(line.match(TIMES) ?? [])];
      const [keyAt, stampAt] = [keys().cover(line), new Needles(stamps).cover(line)];
      const harmlessAt = lazy(() => harmless().cover(line));
      const isInside = ({ text }: Occurrence, outer: Occurrence | undefined): boolean =>
        !!outer && outer.text !== text;
      const isKey = ({ start, end }: Occurrence): boolean =>
        endOf(AFTER_KEY, line, keyAt(start, end)?.end ?? line.length) !== -1;
      // With `{ user: 'x', password: 'x' }`, the x after `user` stays if that field is exempt.
      const isAfterExemptKey = ({ start, text }: Occurrence): boolean => {
        const name = nameBefore(line, start);
        return isExempt(name, text) && !values.keysOf(text).includes(name);
      };
      const candidates = occurrences.filter(
        (one) => !isKey(one) && !isAfterExemptKey(one) && !isInside(one, stampAt(one.start, one.end)),
      );
      const chosen = [...groupBy(candidates, ({ text }) => text)].flatMap(([text, same]) => {
        const shownKeys = (shown().get(text) ?? []).map(({ key }) => key);
        if (isDistinctive(text) && !values.isMerelyUnlisted(text) && !shownKeys.includes('timestamp'))
          return same;
        const alone = same.filter((one) => !isInside(one, harmlessAt()(one.start, one.end)));
        return alone.length ? unexplained(line, alone, values.keysOf(text), shownKeys) : [];
      });
      return values.spansAt(chosen);
    },
  };
}

/** A finder of repeats in a line. With `entry`, it skips keys, timestamps and what harmless fields explain. */
export const repeatsInLine = (hidden: readonly Hidden[], entry?: ShownEntry): SpanFinder =>
  bothFinders(printedTexts(hidden, entry), printedBytes(hidden))!;
