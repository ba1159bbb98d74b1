import { MaskPatterns } from '../patterns';
import { capturingSecrets } from '../regex/java/semantics';
import type { Regex } from '../regex/tree/ast';
import { FOUR_STARS } from '../strategies/mask';
import type { Call } from '../text/call';
import type { DetectorSet } from '../text/finders';
import { type Gate, type GateSet, gateOf } from '../text/gates';
import type { Scan } from '../text/scan';
import { type Rule, Span } from '../text/span';
import type { Detector } from './detector';
import type { CustomDetector } from './registry';

export interface DetectorRule {
  readonly gates: readonly Gate[];
  find(text: string, hint: string, scan: Scan, call: Call, spans: Span[]): void;
}

export const builtInRule = ({ gates, find }: Detector, rule: Rule): DetectorRule => ({
  gates,
  find: (text, hint, scan, _call, spans) =>
    find(text, hint, (start, end) => void spans.push(new Span(start, end, rule)), scan),
});

export function customRule(written: Regex, validate: CustomDetector['validate'], rule: Rule): DetectorRule {
  const regex = capturingSecrets(written);
  const candidates = new MaskPatterns([{ regex, rule }], 'first');
  return {
    gates: [gateOf(regex)],
    find(text, _hint, _scan, call, spans) {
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
export class Detectors implements DetectorSet {
  private readonly flags: readonly number[];

  /** The gate set holds their gates. */
  constructor(
    private readonly rules: readonly DetectorRule[],
    gateSet: GateSet,
    private readonly isAllowed: ((value: string) => boolean) | undefined,
  ) {
    this.flags = rules.map(({ gates }) => gateSet.flagsOfGates(gates));
  }

  find(text: string, scan: Scan, hint: string, call: Call): Span[] | undefined {
    const { rules, flags, isAllowed } = this;
    const { open } = scan;
    let spans: Span[] | undefined;
    for (let i = 0; i < rules.length; i++)
      if (open & flags[i]) rules[i].find(text, hint, scan, call, (spans ??= []));
    if (spans && isAllowed) spans = spans.filter(({ start, end }) => !isAllowed(text.slice(start, end)));
    return spans?.length ? spans : undefined;
  }
}
