import type { Mask } from '../strategies/mask';

export type RuleKind = 'mark' | 'path' | 'field' | 'pattern' | 'detector' | 'replace';

export interface Rule {
  readonly kind: RuleKind;
  /** Its name in explanations and placeholders. */
  readonly name: string;
  readonly mask: Mask;
}

/** Rules that hide a value for what it is called, whatever it looks like. */
export const namesValue = ({ kind }: Rule): boolean => kind === 'field' || kind === 'path' || kind === 'mark';

/** What lies inside an exempt object is still subject to the rules. */
export const hides = (rule: Rule | undefined, value: unknown): rule is Rule =>
  rule !== undefined && !(rule.mask.kind === 'none' && typeof value === 'object');

/** A stretch of the original text that a rule hides. */
export class Span {
  /** How many JSON strings it stands inside; its replacement is escaped that often. */
  escapes = 0;
  /** It is a whole JSON value, so its replacement has to be one. */
  isToken = false;
  /** The number or literal that it lies in, which has to become a string. */
  literal: readonly [start: number, end: number] | undefined = undefined;
  key: string | undefined = undefined;

  constructor(
    public start: number,
    public end: number,
    public rule: Rule,
    /** Its replacement, once that is known. */
    public text: string | undefined = undefined,
  ) {}
}
