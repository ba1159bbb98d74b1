// The policy's `mask` at run time: for the rules that all policies share, and in texts that already hold its label.
import { type Mask, UNSET, labelOf } from '../strategies/mask';
import { XML_ENTITIES, escape } from './escapes';
import { type Needles, inEverySpelling } from './needles';
import type { Rule, Span } from './span';

export class PolicyMask {
  private readonly rules = new WeakMap<Rule, Rule>();
  private readonly labels: Needles | undefined;

  constructor(readonly mask: Mask) {
    const label = labelOf(mask);
    // A layout's %enc writes the label with entities.
    this.labels = label
      ? inEverySpelling([label, label.replace(/[&<>"']/g, (char) => XML_ENTITIES[char])])
      : undefined;
  }

  /** A shared rule, such as a class mark, as it applies under this policy. */
  appliedTo(rule: Rule): Rule {
    if (rule.mask !== UNSET) return rule;
    if (!this.rules.has(rule)) this.rules.set(rule, { ...rule, mask: this.mask });
    return this.rules.get(rule)!;
  }

  /**
   * Keeps the labels in a text whole. A rule may find `NOT` in `pin=NOT SHOWN`, and that span is dropped. It may find
   * `Bearer [REDACTED` without the last bracket, and that span is widened.
   */
  aroundLabels(text: string, spans: Span[]): Span[] {
    if (!this.labels) return spans;
    const labelAt = this.labels.cover(text);
    return spans.filter((span) => {
      if (labelAt(span.start, span.end)) return false;
      const [first, last] = [labelAt(span.start, span.start + 1), labelAt(span.end - 1, span.end)];
      // `redis://app:NOT SHOWN@example.com` holds no email address.
      if (span.rule.kind === 'detector' && first && first.start < span.start && text[first.end] === '@')
        return false;
      if (span.text !== undefined || span.isToken || span.literal) return true;
      if (this.appliedTo(span.rule).mask !== this.mask) return true;
      // Inside a JSON string only the escaped label counts, or the span could take in the closing quote.
      const spelt = escape(this.mask.text!, span.escapes);
      if (first?.text === spelt) span.start = first.start;
      if (last?.text === spelt) span.end = last.end;
      return true;
    });
  }
}
