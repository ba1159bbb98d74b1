// Rules, and the spans of text that they hide.
import type { Mask } from '../strategies/mask';

export type RuleKind = 'mark' | 'path' | 'field' | 'only' | 'value' | 'pattern' | 'detector' | 'replace';

export interface Rule {
  readonly kind: RuleKind;
  /** Its name in explanations and placeholders. */
  readonly name: string;
  readonly mask: Mask;
  readonly isPreset?: boolean;
}

/** The keys and indexes from the root of some data to a value. */
export type DataPath = readonly (string | number)[];

/** Rules that hide a value for what it is called, whatever it looks like. */
export const namesValue = ({ kind }: Rule): boolean =>
  kind === 'field' || kind === 'path' || kind === 'mark' || kind === 'only';

export const isRegexRule = ({ kind }: Rule): boolean => kind === 'pattern' || kind === 'replace';

/** Whether the rule takes the whole value. An exemption does not take an object, whose members are still searched. */
export const hides = (rule: Rule | undefined, value: unknown): rule is Rule =>
  rule !== undefined && !(rule.mask.kind === 'none' && typeof value === 'object');

/** A range of the original text that a rule hides. */
export class Span {
  /** How many JSON strings the span lies inside. Its replacement is escaped that often. */
  escapes = 0;
  /** The span is a whole JSON value, so its replacement has to be valid JSON too. */
  isToken = false;
  /** The JSON number or literal around the span. It needs quotes once masked: `1234` becomes `"12**"`. */
  literal: readonly [start: number, end: number] | undefined = undefined;
  key: string | undefined = undefined;
  /** The span's path in a JSON text, if a handler will ask. */
  path: DataPath | undefined = undefined;

  constructor(
    public start: number,
    public end: number,
    public rule: Rule,
    /** Its replacement, once that is known. */
    public text: string | undefined = undefined,
  ) {}
}
