// A line that was written from masked fields holds values that the regexes have already read. Each reads a value once.
import { tokenize } from './json/tokens';
import type { Occurrence } from './needles';
import type { MaskOutputs } from './outputs';
import { Span } from './span';

/** Runs the regexes on a text. */
type Find = (text: string) => Span[] | undefined;

/** What the regexes match in each of these values alone: the end of each match in the text, by its start. */
function matchesInValues(values: readonly Occurrence[], find: Find): Map<number, number> {
  const byValue = new Map<string, Span[]>();
  const ends = new Map<number, number>();
  for (const { text, start: at } of values) {
    if (!byValue.has(text)) byValue.set(text, find(text) ?? []);
    for (const { start, end } of byValue.get(text)!) ends.set(at + start, at + end);
  }
  return ends;
}

/**
 * `pin=.+` has made `<pin=?>` of the message, and matches again in the line `<pin=?> done`. Its replacement is there
 * already, so all that is left to do is to take ` done` out. That stays if the replacement would keep it, or if it is
 * only punctuation, such as the `"}` of simple().
 */
function restOf(text: string, match: Span, from: number): Span[] {
  const rest = text.slice(from, match.end);
  const stays = match.text!.includes(rest) || !/[\p{L}\p{N}]/u.test(rest);
  return stays ? [] : [new Span(from, match.end, match.rule, '')];
}

/**
 * The matches that are new in the text. `(?<!\d)(\d{4})` has made `****2222` of a message, and would take the next four
 * digits in the line. It matches those in the masked message alone too, so that match owes nothing to the line.
 *
 * In a JSON line a pattern keeps all its matches, since it reads the escapes there as Logback would.
 */
export function withoutSecondReading(
  text: string,
  matches: Span[],
  outputs: MaskOutputs,
  find: Find,
): Span[] {
  const isPattern = matches[0].rule.kind === 'pattern';
  const values = outputs.readValuesIn(text, !isPattern);
  if (!values.length) return matches;
  const isOneValue = values.some((value) => value.text.trim() === text.trim());
  if (isPattern && !isOneValue && tokenize(text)) return matches;

  const ends = matchesInValues(values, find);
  return matches.flatMap((match) => {
    const end = ends.get(match.start);
    if (end === undefined) return match;
    if (match.end <= end) return [];
    return isPattern ? match : restOf(text, match, end);
  });
}
