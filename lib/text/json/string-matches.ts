// What a regex matches inside one string of a JSON text. The walk reads that string's value itself, and without escapes.
import { groupBy } from '../../support/group';
import { lazy } from '../../support/lazy';
import type { Call } from '../call';
import { EscapeMap, escape, lastAtMost, unescape } from '../escapes';
import type { SpanFinder } from '../finders';
import type { HiddenText } from '../hidden';
import { Span, isRegexRule } from '../span';
import type { TextMasker } from '../text-masker';
import { Token, tokenize } from './tokens';

type EditTest = (edit: Span) => boolean;

/** Gives a test of whether an edit lies in a match that its rule has in `string`. `place` maps that to the whole text. */
function matchedIn(string: string, place: (at: number) => number, rules: TextMasker, call: Call): EditTest {
  const spans = rules
    .matches(string, call)
    .map(({ start, end, rule }) => new Span(place(start), place(end), rule));
  const byRule = groupBy(spans, ({ rule }) => rule);
  return ({ start, end, rule }) => {
    const matches = byRule.get(rule) ?? [];
    return matches[lastAtMost(matches, start, (match) => match.start)]?.end >= end;
  };
}

/**
 * Leaves out the edits of a JSON text that need nothing outside their string: those that run over an escape, and those
 * that the rule also makes in the string's value, if that value `isRead`.
 */
export function withoutMatchesInStrings(
  found: HiddenText,
  rules: TextMasker,
  call: Call,
  isRead: (value: string) => boolean,
): HiddenText {
  const { key, text, edits } = found;
  const tokens = edits.some(({ rule }) => isRegexRule(rule)) && tokenize(text);
  if (!tokens) return found;
  const { kinds, starts, ends } = tokens;

  function testFor(token: number): EditTest {
    if (kinds[token] !== Token.String) return () => false;
    const from = starts[token] + 1;
    const written = text.slice(from, ends[token] - 1);
    const [value, map] = [unescape(written), new EscapeMap(written, from)];
    const asWritten = lazy(() => matchedIn(written, (at) => from + at, rules, call));
    const inValue = isRead(value) ? matchedIn(value, (at) => map.written(at), rules, call) : undefined;
    return (edit) =>
      inValue?.(edit) || (text.slice(edit.start, edit.end).includes('\\') && asWritten()(edit));
  }
  try {
    const byToken = [...groupBy(edits, ({ start }) => tokens.at(start))];
    const kept = byToken.flatMap(([token, inToken]) => {
      const isLeftOut = testFor(token);
      return inToken.filter((edit) => !isLeftOut(edit));
    });
    return { key, text, edits: kept };
  } catch {
    // Out of time, so all the edits count.
    return found;
  }
}

/**
 * In the JSON of a line break and `12`, the pattern `n(\d+)` matches the `n` of the escape. The 12 is too short to be
 * found in the fields by its text, so this finds such matches in a value, unless they run over an escape.
 */
export const besideEscapes = (rules: TextMasker, call: Call): SpanFinder => ({
  find(value) {
    const written = escape(value);
    if (written.length === value.length) return undefined;
    const map = new EscapeMap(written, 0);
    return rules
      .matches(written, call)
      .filter(({ start, end, rule }) => rule.kind === 'pattern' && !written.slice(start, end).includes('\\'))
      .map(({ start, end, rule }) => new Span(map.decoded(start, 'start'), map.decoded(end, 'end'), rule))
      .filter(({ start, end }) => start < end);
  },
});
