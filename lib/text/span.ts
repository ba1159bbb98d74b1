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
  /** Its place in a text that is JSON, if a handler will ask. */
  path: DataPath | undefined = undefined;

  constructor(
    public start: number,
    public end: number,
    public rule: Rule,
    /** Its replacement, once that is known. */
    public text: string | undefined = undefined,
  ) {}
}
