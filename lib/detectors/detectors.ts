import type { Regex } from '../regex/ast';
import { capturingSecrets } from '../regex/java-semantics';
import { FOUR_STARS } from '../strategies/mask';
import type { Call } from '../text/call';
import type { SpanFinder } from '../text/find';
import { MaskPatterns } from '../text/patterns';
import { traceOf } from '../text/sieve';
import { type Rule, Span } from '../text/span';
import type { Detector } from './detector';
import type { CustomDetector } from './registry';

export interface DetectorRule {
  readonly gate: RegExp;
  readonly literals: readonly string[] | undefined;
  find(text: string, hint: string, call: Call, spans: Span[]): void;
}

export const builtInRule = ({ gate, literals, find }: Detector, rule: Rule): DetectorRule => ({
  gate,
  literals,
  find: (text, hint, _call, spans) =>
    find(text, hint, (start, end) => spans.push(new Span(start, end, rule))),
});

export function customRule(written: Regex, validate: CustomDetector['validate'], rule: Rule): DetectorRule {
  const regex = capturingSecrets(written);
  const candidates = new MaskPatterns([{ regex, rule }], 'first');
  return {
    gate: traceOf(regex),
    literals: undefined,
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

function holdsAny(text: string, literals: readonly string[]): boolean {
  for (let i = 0; i < literals.length; i++) if (text.includes(literals[i])) return true;
  return false;
}

/** The detectors of a policy. Each sees the original text, whatever the others find. */
export class Detectors implements SpanFinder {
  private readonly rules: readonly DetectorRule[];

  constructor(
    rules: readonly DetectorRule[],
    private readonly isAllowed: ((value: string) => boolean) | undefined,
  ) {
    // Those that share a gate stand together, so that it is tested once.
    this.rules = [...new Set(rules.map(({ gate }) => gate))].flatMap((shared) =>
      rules.filter(({ gate }) => gate === shared),
    );
  }

  find(text: string, hint: string, call: Call): Span[] | undefined {
    const { rules, isAllowed } = this;
    let spans: Span[] | undefined;
    let isOpen = false;
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if (i === 0 || rule.gate !== rules[i - 1].gate)
        isOpen = rule.literals ? holdsAny(text, rule.literals) : rule.gate.test(text);
      if (isOpen) rule.find(text, hint, call, (spans ??= []));
    }
    if (spans && isAllowed) spans = spans.filter(({ start, end }) => !isAllowed(text.slice(start, end)));
    return spans?.length ? spans : undefined;
  }
}
