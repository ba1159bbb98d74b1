// Merges spans, gives each its replacement, and builds the output.
import { HIDDEN, type Mask, REMOVED, STARS, type Site, labelOf } from '../strategies/mask';
import { stringify } from '../stringify/stringify';
import { endOf } from '../support/matching';
import type { Call } from './call';
import { escape, lastAtMost, unescape } from './escapes';
import { otherRulesFor } from './other-rules';
import { type Rule, type RuleKind, Span, namesValue } from './span';

/** Between rules that hide the same range, the more specific rule (the lower rank) decides the mask. */
const RANK: Record<RuleKind, number> = {
  only: 0,
  mark: 1,
  path: 2,
  field: 3,
  value: 4,
  pattern: 5,
  detector: 6,
  replace: 7,
};

const byPlace = (a: Span, b: Span): number =>
  a.start - b.start || b.end - a.end || RANK[a.rule.kind] - RANK[b.rule.kind] || b.escapes - a.escapes;

function isInOrder(spans: readonly Span[]): boolean {
  for (let i = 1; i < spans.length; i++) if (spans[i].start < spans[i - 1].end) return false;
  return true;
}

function absorbs(outer: Span, inner: Span): boolean {
  const { kind } = outer.rule.mask;
  if (inner.end > outer.end || (kind === 'none' && inner.rule.kind === 'value')) return false;
  const isSame = inner.start === outer.start && inner.end === outer.end;
  return isSame || kind === 'fill' || kind === 'whole' || namesValue(outer.rule) || outer.rule === inner.rule;
}

/**
 * The span of an exempt value without quotes may run too far, as in `User: ann, mail bob@example.com`. This gives the
 * end of its first word, which is certainly exempt.
 */
function certainEnd(text: string, { start, end, isToken }: Span): number {
  return isToken || /["'`]/.test(text[start - 1] ?? '') ? end : endOf(/\S*/y, text, start);
}

/** Stars, or the policy's mask where that shows nothing. Of such masks, only a label may overrule a rule's own. */
function maskOfUnion(a: Mask, b: Mask): Mask {
  if (a === b && a.isPolicyWide && (a.kind === 'whole' || a.kind === 'fill')) return a;
  return [a, b].find((mask) => labelOf(mask) !== undefined) ?? STARS;
}

/** Sorts the spans and makes them disjoint. Where one mask could show what another hides, their union is hidden whole. */
export function merge(text: string, spans: Span[]): Span[] {
  if (isInOrder(spans)) return spans;
  const merged: Span[] = [];
  let exemptUntil = Infinity;
  for (const span of spans.sort(byPlace)) {
    const last = merged.at(-1);
    if (last?.rule.mask.kind === 'none' && span.start > exemptUntil)
      last.end = Math.min(last.end, span.start);
    if (!last || span.start >= last.end) {
      merged.push(span);
      if (span.rule.mask.kind === 'none')
        exemptUntil = span.text === undefined ? certainEnd(text, span) : span.end;
    } else if (!absorbs(last, span)) {
      const union = new Span(last.start, Math.max(last.end, span.end), {
        ...(last.rule.mask.kind === 'none' ? span : last).rule,
        mask: maskOfUnion(last.rule.mask, span.rule.mask),
      });
      union.literal = last.literal ?? span.literal;
      union.escapes = Math.min(last.escapes, span.escapes);
      merged[merged.length - 1] = union;
    }
  }
  return merged;
}

/** Whether a partial or custom mask could show a known value inside a longer text, as in `Bearer <known value>`. */
function couldShowKnown({ kind, mask }: Rule, value: unknown, call: Call): boolean {
  if (kind === 'value' || (mask.kind !== 'partial' && mask.kind !== 'custom')) return false;
  const holdsKnown = (text: unknown): boolean =>
    typeof text === 'string' &&
    call.knownIn(text)?.every(({ start, end }) => end - start < text.length) === true;
  return Array.isArray(value) ? value.some(holdsKnown) : holdsKnown(value);
}

/** Runs a mask, which may be a user's function. */
export function applyMask(given: Rule, value: unknown, site: Site, call: Call): unknown {
  const rule = call.withPolicyMask(given);
  try {
    if (couldShowKnown(rule, value, call)) return labelOf(call.policyMask?.mask) ?? HIDDEN;
    return rule.mask.apply(value, site);
  } catch (thrown) {
    return call.withhold(thrown, 'maskFailed', rule.name);
  }
}

export function toJson(result: unknown, rule: Rule, call: Call): string {
  try {
    return typeof result === 'string' ? JSON.stringify(result) : stringify(result);
  } catch (thrown) {
    return JSON.stringify(call.withhold(thrown, 'maskFailed', rule.name));
  }
}

/** A mask's result where it stands in running text. */
const toText = (result: unknown, rule: Rule, call: Call): string =>
  typeof result === 'string'
    ? result
    : result === REMOVED || result === undefined
      ? ''
      : toJson(result, rule, call);

const STAR_RUNS = Array.from({ length: 65 }, (_, length) => '*'.repeat(length));

function replacementOf(text: string, span: Span, call: Call): string {
  const { start, end, rule, key, escapes, isToken } = span;
  if (span.text !== undefined) return escape(span.text, escapes);
  const { char } = rule.mask;
  if (char === '*' && !isToken) return STAR_RUNS[end - start] ?? char.repeat(end - start);
  const value = unescape(text.slice(start, end), escapes);
  const site: Site = {
    budget: call.budget,
    otherRules: otherRulesFor(rule, key ?? '', call),
    context: () => ({ key, path: [], parent: undefined }),
  };
  const result = applyMask(rule, value, site, call);
  if (result === value) return text.slice(start, end);
  return escape(
    isToken ? toJson(result === REMOVED ? '' : result, rule, call) : toText(result, rule, call),
    escapes,
  );
}

/** Gives merged spans their final text. */
export function resolve(text: string, spans: readonly Span[], call: Call): void {
  for (const span of spans) {
    span.rule = call.withPolicyMask(span.rule);
    span.text = replacementOf(text, span, call);
  }
}

/** Widens the spans inside a JSON number to take in the quotes that it now needs. */
export function withQuotes(text: string, spans: readonly Span[]): readonly Span[] {
  if (!spans.some(({ literal }) => literal)) return spans;
  return spans.map((span, index) => {
    if (!span.literal) return span;
    const [start, end] = span.literal;
    const quote = escape('"', span.escapes);
    const opens =
      spans[index - 1]?.literal?.[0] !== start &&
      (spans[index - 1]?.end ?? 0) <= start &&
      start <= span.start;
    const closes =
      spans[index + 1]?.literal?.[0] !== start && (spans[index + 1]?.start ?? end) >= end && end >= span.end;
    const before = opens ? quote + text.slice(start, span.start) : '';
    const after = closes ? text.slice(span.end, end) + quote : '';
    return new Span(
      opens ? start : span.start,
      closes ? end : span.end,
      span.rule,
      before + escape(span.text!) + after,
    );
  });
}

export function write(text: string, spans: readonly Span[]): string {
  let output = '';
  let at = 0;
  for (const span of spans) {
    output += text.slice(at, span.start) + span.text;
    at = span.end;
  }
  return output + text.slice(at);
}

/** Narrows a span with a known replacement to the part that really changes. */
export function narrowed(text: string, { start, end, rule, text: replacement = '' }: Span): Span {
  let [head, tail] = [0, 0];
  const room = Math.min(end - start, replacement.length);
  while (head < room && text[start + head] === replacement[head]) head++;
  while (head + tail < room && text[end - 1 - tail] === replacement[replacement.length - 1 - tail]) tail++;
  return new Span(start + head, end - tail, rule, replacement.slice(head, replacement.length - tail));
}

/** The edits of `text.slice(from, to)`, given those of `text`. An edit that the slice cuts becomes its label, or stars. */
export function editsWithin(edits: readonly Span[], from: number, to: number): Span[] {
  const within: Span[] = [];
  for (let at = lastAtMost(edits, from, ({ end }) => end) + 1; edits[at]?.start < to; at++) {
    const { start, end, rule, text } = edits[at];
    const [first, last] = [Math.max(start, from), Math.min(end, to)];
    const shown = last - first === end - start ? text : (labelOf(rule.mask) ?? '*'.repeat(last - first));
    within.push(new Span(first - from, last - from, rule, shown));
  }
  return within;
}
