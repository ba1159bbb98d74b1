import type { Regex } from './ast';
import { toRegExp } from './emit';
import { parseJava } from './java-parser';

/** A string is read as Java reads it. A `RegExp` keeps its JavaScript meaning and flags. */
export type RegexSource = string | RegExp;

export function parseRegex(source: RegexSource, multiline = false): Regex {
  if (typeof source === 'string') return parseJava(source, multiline);
  return (require('./native-parser') as typeof import('./native-parser')).parseNative(source);
}

/** A stateless `RegExp` that tests whether a text holds a match. */
export function toTester(source: RegexSource): RegExp {
  if (typeof source !== 'string') return new RegExp(source.source, source.flags.replace(/[gy]/g, ''));
  const regex = parseJava(source, false);
  return toRegExp(regex.root, regex);
}

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
