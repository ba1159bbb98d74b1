// Where a quoted or bracketed value ends.
import { endOf } from '../../support/matching';
import { backslashesBefore } from '../escapes';

export const OPENING_QUOTE = /\\{0,31}["'`]|&quot;|[“‘]/y;
const CLOSERS: Record<string, string> = { '“': '”', '‘': '’' };
/** util.inspect writes a long string as several, joined by a plus. */
const CONTINUED = /\s\+\s{1,200}["'`]/y;

/** The end of the content, and the end of the closing quote. An unclosed string runs to the end of the text. */
export function quotedEnd(text: string, start: number, opener: string): [content: number, end: number] {
  const slashes = opener.lastIndexOf('\\') + 1;
  let closer = CLOSERS[opener] ?? opener.slice(slashes);
  // Each level of escaping doubles the backslashes, and adds one if it escapes quotes too.
  const period = slashes % 2 ? 2 * slashes + 2 : slashes ? 2 * slashes + 4 : 2;
  for (let at = text.indexOf(closer, start); at !== -1; at = text.indexOf(closer, at + 1)) {
    const before = Math.min(backslashesBefore(text, at), at - start);
    if (before % period !== slashes) continue;
    const next = text[at + closer.length] ?? '';
    const continued = endOf(CONTINUED, text, at + 1);
    if (continued !== -1) closer = text[(at = continued - 1)];
    else if (next === closer && at > start) at++;
    else if (!/\w/.test(next)) return [at - slashes, at + closer.length];
  }
  return [text.length, text.length];
}

const BRACKET_OR_QUOTE = /[()[\]{}]|(?<![\w\\])\\{0,31}["'`]/g;

/** The end of the bracket that closes the one at a place, or -1. */
export function bracketedEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; ;) {
    BRACKET_OR_QUOTE.lastIndex = at;
    const found = BRACKET_OR_QUOTE.exec(text);
    if (!found) return -1;
    at = found.index + found[0].length;
    if ('([{'.includes(found[0])) depth++;
    else if (!')]}'.includes(found[0])) at = quotedEnd(text, at, found[0])[1];
    else if (--depth === 0) return at;
  }
}
