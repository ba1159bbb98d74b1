import type { Regex } from '../regex/ast';
import { chars } from '../regex/charset';
import { toRegExp } from '../regex/emit';
import { requiredPart } from '../regex/required';
import { anyOf } from '../regex/search';

/** A required part without these lies wholly inside one key or one value. */
const JSON_SYNTAX = chars('"\\:,{}[]');
const EVERYTHING = /(?:)/u;

/** What a key or a value must hold for the regex to match in the JSON around it. */
export function traceOf(regex: Regex): RegExp {
  const part = requiredPart(regex.root, JSON_SYNTAX);
  return part ? toRegExp(part, regex) : EVERYTHING;
}

/** One quick test that rules out the many short strings in which no rule can find anything. */
export class Sieve {
  private readonly tests: readonly RegExp[];

  constructor(gates: readonly RegExp[]) {
    const flags = [...new Set(gates.map((gate) => gate.flags))];
    this.tests = flags.map((shared) => anyOf(gates.filter((gate) => gate.flags === shared))!);
  }

  test(text: string): boolean {
    const { tests } = this;
    for (let i = 0; i < tests.length; i++) if (tests[i].test(text)) return true;
    return false;
  }
}

/** Colour codes and escapes can break up what a gate looks for. */
export const DISGUISES = /[\x1b\\]/u;
