import { onDemand } from './on-demand';
import type { Regex } from './tree/ast';

import { parseJava } from './java/parser';

/** A string is read as Java reads it. A `RegExp` keeps its JavaScript meaning and flags. */
export type RegexSource = string | RegExp;

export function parseRegex(source: RegexSource, multiline = false): Regex {
  if (typeof source === 'string') return parseJava(source, multiline);
  return onDemand.regExpParser().parseNative(source);
}

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
