// The mask "typed" promises that a number stays a number, also when a rule has found it by its digits.
import type { Call } from '../call';
import type { Span } from '../span';

export const keepsType = ({ rule }: Span, call: Call): boolean =>
  rule.kind !== 'replace' && call.withPolicyMask(rule).mask.keepsType === true;

/** Widens each such span in a JSON number to the whole number, which becomes `0` and needs no quotes. */
export function zeroTypedNumbers(text: string, spans: readonly Span[], call: Call): void {
  for (const span of spans) {
    if (!span.literal || !keepsType(span, call) || !/[-\d]/.test(text[span.literal[0]])) continue;
    [span.start, span.end] = span.literal;
    span.literal = undefined;
    span.text = '0';
  }
}
