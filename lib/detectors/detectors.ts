import type { Regex } from '../regex/ast';
import { capturingSecrets } from '../regex/java-semantics';
import { FOUR_STARS } from '../strategies/mask';
import type { Call } from '../text/call';
import type { SpanFinder } from '../text/find';
import { MaskPatterns } from '../text/patterns';
import { type Gate, passesAny, traceOf } from '../text/sieve';
import { type Rule, Span } from '../text/span';
import type { Detector } from './detector';
import type { CustomDetector } from './registry';

export interface DetectorRule {
  readonly gates: readonly Gate[];
  find(text: string, hint: string, call: Call, spans: Span[]): void;
}

export const builtInRule = ({ gates, find }: Detector, rule: Rule): DetectorRule => ({
  gates,
  find: (text, hint, _call, spans) =>
    find(text, hint, (start, end) => spans.push(new Span(start, end, rule))),
});

export function customRule(written: Regex, validate: CustomDetector['validate'], rule: Rule): DetectorRule {
  const regex = capturingSecrets(written);
  const candidates = new MaskPatterns([{ regex, rule }], 'first');
  return {
    gates: [traceOf(regex)],
    find(text, _hint, call, spans) {
      for (const span of candidates.find(text, call) ?? []) {
        try {
          if (!validate || validate(text.slice(span.start, span.end))) spans.push(span);
        } catch (thrown) {
          spans.push(
            new Span(
              span.start,
              span.end,
              { ...rule, mask: FOUR_STARS },
              call.withhold(thrown, 'maskFailed', rule.name),
            ),
          );
        }
      }
    },
  };
}

/** The detectors of a policy. Each sees the original text, whatever the others find. */
export class Detectors implements SpanFinder {
  private readonly rules: readonly DetectorRule[];

  constructor(
    rules: readonly DetectorRule[],
    private readonly isAllowed: ((value: string) => boolean) | undefined,
  ) {
    // Those that share a gate stand together, so that it is tested once.
    this.rules = [...new Set(rules.map(({ gates }) => gates))].flatMap((shared) =>
      rules.filter(({ gates }) => gates === shared),
    );
  }

  find(text: string, hint: string, call: Call): Span[] | undefined {
    const { rules, isAllowed } = this;
    let spans: Span[] | undefined;
    let isOpen = false;
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if (i === 0 || rule.gates !== rules[i - 1].gates) isOpen = passesAny(rule.gates, text);
      if (isOpen) rule.find(text, hint, call, (spans ??= []));
    }
    if (spans && isAllowed) spans = spans.filter(({ start, end }) => !isAllowed(text.slice(start, end)));
    return spans?.length ? spans : undefined;
  }
}
