// A pattern may have been written for the separators around a value, as `,VIP,(\d+)` is, and then matches in no cell.
// So the patterns also run on the whole record. They hide the values that they cover, and never a separator.
import type { Engine } from '../masker/engine';
import { MaskPatterns } from '../patterns';
import { STARS, stars } from '../strategies/mask';
import { lazy } from '../support/lazy';
import type { Call } from '../text/call';
import { type Rule, Span } from '../text/span';
import { merge, resolve, write } from '../text/writer';

/** `record` has its cells masked already, and `original` is the same record as it was read. */
export type MaskRecord = (record: string, original: string) => string;

const VALUE = /[^",;\t|\n{}[\]:]+/g;
const NEEDS_QUOTES = /[",;\t|\n]/;

const starring = (rule: Rule): Rule => ({ ...rule, mask: STARS });

/** The values in a span. A partial mask would show a part of each, so several values are starred. */
function valuesIn(record: string, { start, end, rule }: Span): Span[] {
  const values = [...record.slice(start, end).matchAll(VALUE)];
  const mayShow = values.length > 1 && (rule.mask.kind === 'partial' || rule.mask.kind === 'custom');
  return values.map(
    ({ 0: value, index }) =>
      new Span(start + index, start + index + value.length, mayShow ? starring(rule) : rule),
  );
}

/** Undefined if the policy has no pattern that gives stars or takes the policy's mask. */
export function recordMasker(engine: Engine): MaskRecord | undefined {
  const { patterns, enabled } = engine.policy;
  const usable = patterns.filter(({ rule }) => rule.mask.kind === 'fill' || rule.mask.isPolicyWide);
  if (!enabled || !usable.length) return undefined;
  const search = lazy(() => new MaskPatterns(usable, 'first'));

  function editsOf(record: string, call: Call): Span[] {
    const spans = merge(record, search().find(record, call) ?? []).flatMap((span) => valuesIn(record, span));
    resolve(record, spans, call);
    return spans;
  }

  /** Leaves out what the masks have written into the cells, so that no hash is hashed. */
  function newEdits(record: string, original: string, call: Call): Span[] {
    const edits = editsOf(record, call);
    if (!edits.length || !call.policyMask) return edits;
    const outputs = new Set(record === original ? [] : editsOf(original, call).map(({ text }) => text));
    return call.policyMask
      .aroundLabels(record, edits)
      .filter(({ start, end }) => !outputs.has(record.slice(start, end)));
  }

  return (record, original) => {
    const call = engine.startCall(() => {});
    try {
      const edits = newEdits(record, original, call);
      for (const edit of edits)
        if (edit.rule.mask.kind !== 'fill' && NEEDS_QUOTES.test(edit.text!))
          edit.text = '*'.repeat(edit.end - edit.start);
      return write(record, edits);
    } catch {
      return record.replace(VALUE, stars);
    }
  };
}
