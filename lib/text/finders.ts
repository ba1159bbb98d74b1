// The kinds of rule that find spans in a text, and what a search is told about that text. find.ts runs them.
import type { Refine } from '../regex/search/search';
import type { Call } from './call';
import type { GateSet } from './gates';
import type { Names } from './names';
import type { MaskOutputs } from './outputs';
import type { PathState } from './path-state';
import type { Scan } from './scan';
import type { Span } from './span';

export interface SpanFinder {
  find(text: string): Span[] | undefined;
}

/** Gives the finder for the value of a key. */
export type FinderByKey = (key: string) => SpanFinder;

/** Rules that are regexes over the text as it is written. */
export interface RegexRules {
  /** Some regex holds `^` or `$`, so the regexes also have to see each JSON string alone. */
  readonly anchored: boolean;
  find(text: string, call: Call, refine?: Refine): Span[] | undefined;
}

export interface DetectorSet {
  /** `hint` is the name of the field that holds the text, if any. */
  find(text: string, scan: Scan, hint: string, call: Call): Span[] | undefined;
}

export interface TextRules {
  readonly regexes: RegexRules | undefined;
  readonly detectors: DetectorSet | undefined;
  readonly namedValues:
    { readonly names: Names; find(text: string, scan: Scan): Span[] | undefined } | undefined;
  /** Known values need no gate. */
  readonly findsKnown: boolean;
  /** Every string in which the rules above could find something passes these gates. */
  readonly gateSet: GateSet;
  /** The gate set's flags for the names of fields. */
  readonly nameFlags: number;
  /** Its flags for encoded text. They are 0 only if all the rules are regexes, and then no text needs a scan. */
  readonly encodedFlags: number;
}

/** What is known about a text. */
export interface SearchOptions {
  readonly hint?: string;
  readonly scan?: Scan;
  readonly paths?: PathState;
  readonly isEntry?: boolean;
  /** Finds values that were hidden elsewhere in the same entry. */
  readonly repeats?: SpanFinder;
  /** What the policy has already written into this text, and must not mask again. */
  readonly outputs?: MaskOutputs;
  /** The regexes have already read this text as part of a larger one. */
  readonly skipRegexes?: boolean;
  /** How many JSON strings, and how many encodings, the text has been taken out of. */
  readonly nesting?: number;
  readonly decodings?: number;
}

export function join(a: Span[] | undefined, b: Span[] | undefined): Span[] | undefined {
  return a && b ? a.concat(b) : (a ?? b);
}

export const bothFinders = (a?: SpanFinder, b?: SpanFinder): SpanFinder | undefined =>
  a && b ? { find: (text) => join(a.find(text), b.find(text)) } : (a ?? b);
