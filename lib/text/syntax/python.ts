// Strings with a letter or a type before the quote, as Python's b'…' and SQL's DATE '…', and those in triple quotes.
import { matchAt } from '../../support/matching';
import type { ValueReader } from './pair';
import { quotedEnd } from './quotes';

const OPENER =
  /[bfru]{0,2}("""|''')|(?:[bfru]{1,2}|[ENX]|(?:DATE|TIME|TIMESTAMP) |(?:[Ss]tring|str) = )(\\{0,31}["'])(?![\s,;)\]}]|$)/y;

export const pythonString: ValueReader = (text, at) => {
  const opener = matchAt(OPENER, text, at);
  if (!opener) return undefined;
  const start = at + opener[0].length;
  const end = opener[1] ? text.indexOf(opener[1], start) : quotedEnd(text, start, opener[2])[0];
  return { start, end: end === -1 ? text.length : end, isQuoted: true, isSimple: true };
};
