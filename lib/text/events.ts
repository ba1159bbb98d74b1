// Builds the events for `onMask`: one for a value, though a call may hide it in a field, an argument and the line.
import { unescape } from './escapes';
import { type Hidden, isText } from './hidden';
import { type DataPath, type Rule, type RuleKind, namesValue } from './span';

/** One value was hidden. */
export interface MaskEvent {
  readonly rule: string;
  readonly kind: RuleKind;
  /** The keys and indexes that lead to the value, or to the text that holds it. Empty in text that is not JSON. */
  readonly path: DataPath;
}

interface Find {
  readonly rule: Rule;
  readonly text: string;
  readonly path: DataPath | undefined;
}

function findsOf(hidden: Hidden): Find[] {
  if (!isText(hidden)) {
    const { rule, value, result, path } = hidden;
    return path && result !== value
      ? [{ rule, path, text: typeof value === 'object' ? '' : String(value) }]
      : [];
  }
  return hidden.edits.flatMap(({ start, end, rule, text: shown, escapes, path }) => {
    const written = hidden.text.slice(start, end);
    const text = unescape(written, escapes).replace(/^"([^]*)"$/, '$1');
    return shown === written ? [] : [{ rule, text, path: hidden.path ?? path }];
  });
}

/** One event for each value in `fresh`, unless the value repeats an earlier value of `fresh` or `announced`. */
export function eventsOf(fresh: readonly Hidden[], announced: readonly Hidden[] = []): MaskEvent[] {
  const events: MaskEvent[] = [];
  const [places, texts, rules] = [new Set<string>(), new Set<string>(), new Set<string>()];
  [...announced, ...fresh].forEach((hidden, index) => {
    // A line or an argument only repeats what the fields had, unless it shows something new.
    const isRepeat = (find: Find): boolean =>
      hidden.path?.length
        ? places.has(placeOf(find))
        : texts.has(find.text) || (namesValue(find.rule) && rules.has(find.rule.name));
    const finds = findsOf(hidden).filter((find) => !isRepeat(find));
    for (const find of finds) {
      places.add(placeOf(find));
      texts.add(find.text);
      rules.add(find.rule.name);
      if (index >= announced.length)
        events.push({ rule: find.rule.name, kind: find.rule.kind, path: find.path ?? [] });
    }
  });
  return events;
}

/** An argument is walked alone and again inside the entry, so `pin`, `metadata.pin` and `splat.0.pin` are one place. */
function placeOf({ rule, text, path = [] }: Find): string {
  const inEntry = path[0] === 'metadata' ? path.slice(1) : path;
  return JSON.stringify([
    rule.name,
    text,
    inEntry[0] === 'splat' && inEntry.length > 2 ? inEntry.slice(2) : inEntry,
  ]);
}
