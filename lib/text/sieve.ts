import type { Regex } from '../regex/ast';
import { chars } from '../regex/charset';
import { toRegExp } from '../regex/emit';
import { findLandmark, requiredPart } from '../regex/required';
import { anyOf } from '../regex/search';

/** A cheap test that every text with something to find passes. */
export interface Gate {
  /** It has no groups and no anchors. */
  readonly regex: RegExp;
  /** Each match holds one of these. `indexOf` is many times faster than a regex if the first character is rare. */
  readonly literals?: readonly string[];
}

export function passes({ regex, literals }: Gate, text: string): boolean {
  if (literals === undefined) return regex.test(text);
  for (let i = 0; i < literals.length; i++) if (text.includes(literals[i])) return regex.test(text);
  return false;
}

export function passesAny(gates: readonly Gate[], text: string): boolean {
  for (let i = 0; i < gates.length; i++) if (passes(gates[i], text)) return true;
  return false;
}

/** All gates have one shape, which keeps the loops over them fast. */
export const gate = (regex: RegExp, ...literals: string[]): Gate => ({
  regex,
  literals: literals.length ? literals : undefined,
});

/** A required part without these lies wholly inside one key or one value. */
const JSON_SYNTAX = chars('"\\:,{}[]');

/** What a key or a value must hold for the regex to match in the JSON around it. */
export function traceOf(regex: Regex): Gate {
  const part = requiredPart(regex.root, JSON_SYNTAX);
  if (!part) return gate(/(?:)/u);
  const landmark = regex.ignoreCase ? undefined : findLandmark(part);
  return landmark ? gate(toRegExp(part, regex), landmark.literal) : gate(toRegExp(part, regex));
}

/** Colour codes and escapes can break up what a gate looks for. */
export const DISGUISES = gate(/[\x1b\\]/u, '\x1b', '\\');

/** Up to here one call of a slow regex beats many calls of fast ones. */
const SHORT_TEXT = 20;

/** Rules out the many strings in which no rule can find anything. */
export class Sieve {
  private readonly gates: readonly Gate[];
  private joined: readonly Gate[] | undefined = undefined;

  constructor(gates: readonly Gate[]) {
    const distinct = [...new Set(gates)];
    const slow = distinct.filter(({ literals }) => !literals);
    // Many patterns that each need a regex are quicker as one.
    this.gates = slow.length > 6 ? [...distinct.filter(({ literals }) => literals), ...join(slow)] : distinct;
  }

  test(text: string): boolean {
    return passesAny(text.length > SHORT_TEXT ? this.gates : (this.joined ??= join(this.gates)), text);
  }
}

function join(gates: readonly Gate[]): Gate[] {
  const regexes = gates.map(({ regex }) => regex);
  return [...new Set(regexes.map(({ flags }) => flags))].map((shared) =>
    gate(anyOf(regexes.filter(({ flags }) => flags === shared))!),
  );
}
