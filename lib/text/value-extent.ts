// Where the value after a key ends. In doubt it runs on: hiding a word too many is the smaller harm.
import { backslashesBefore } from './escapes';

export interface Pair {
  readonly name: string;
  readonly nameStart: number;
  /** The quote that closes the name, with its backslashes. */
  readonly quote: string;
  /** There is space between the name and the separator. */
  readonly isSpaced: boolean;
  readonly separator: string;
  /** The end of the separator. */
  readonly end: number;
}

export interface Extent {
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
  /** It holds no other pairs. */
  readonly isSimple: boolean;
}

/** The end of a sticky regex's match at a place, or -1. */
function endOf(regex: RegExp, text: string, at: number): number {
  regex.lastIndex = at;
  return regex.test(text) ? regex.lastIndex : -1;
}

/** The start of a global regex's first match from a place, or the end of the text. */
function until(regex: RegExp, text: string, from: number): number {
  regex.lastIndex = from;
  return regex.exec(text)?.index ?? text.length;
}

const OPENING_QUOTE = /\\{0,31}["'`]|&quot;|[“‘]/y;
const CLOSERS: Record<string, string> = { '“': '”', '‘': '’' };
/** util.inspect writes a long string as several, joined by a plus. */
const CONTINUED = /\s\+\s{1,200}["'`]/y;

/** The end of the content, and the end of the closing quote. An unclosed string runs to the end of the text. */
function quotedEnd(text: string, start: number, opener: string): [content: number, end: number] {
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

function bracketedEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; ;) {
    BRACKET_OR_QUOTE.lastIndex = at;
    const found = BRACKET_OR_QUOTE.exec(text);
    if (!found) return text.length;
    at = found.index + found[0].length;
    if ('([{'.includes(found[0])) depth++;
    else if (!')]}'.includes(found[0])) at = quotedEnd(text, at, found[0])[1];
    else if (--depth === 0) return at;
  }
}

/** What dumps put before a bracket: `Token(`, `User [id=`, `Map(1) {`, `<ref *1> {`. */
const BEFORE_BRACKET =
  /(?:<ref \*\d+> )?(?:(?:[A-Z][\w$]{0,64}(?:\(\d+\))?|\[[\w: ]{1,40}\]) (?=[{[]\s|\[\w+=)|[A-Z][\w$.]{0,128})?(?=[([{])/y;
const ANGLED = /<Buffer[\w .]{0,400}>/y;

const NEXT_PAIR = String.raw`\\{0,31}["']?[\p{L}\w.[\]-]{1,64}\\{0,31}["']?[=:：]`;
const AFTER_VALUE = String.raw`(?:[\s,;]|$)`;
const BARE_END = new RegExp(
  [
    String.raw`[\s，；。、）】]`,
    String.raw`[&,;](?=\s|$|${NEXT_PAIR})`,
    String.raw`[)\]}>]{1,16}(?=\.?${AFTER_VALUE}|\\{0,31}["'])`,
    String.raw`\\{0,31}["'\x60](?=${AFTER_VALUE}|[)\]}>])`,
    String.raw`\\{1,16}[rn](?=[\s\\"']|$)`,
    '</',
  ].join('|'),
  'gu',
);
const QUERY_END = /[\s&#]|\\{0,31}["'`](?![\w%])/g;
const ENCODED_QUERY_END = /[\s&"']|%26/g;
const JSON_BARE_END = /[\s,\]}]|\\[rn]/g;
const LINE_END = /[\r\n]|\\{1,16}r\\{1,16}n|\\{1,16}n(?=["']|[\w-]{1,64}: |$)/g;
const QUOTED_LINE_END: Record<string, RegExp> = {
  '"': /[\r\n]|\\{1,16}[rn]|\\{0,31}"(?=[\s,}\]]|$)/g,
  "'": /[\r\n]|\\{1,16}[rn]|'(?=[\s,}\]]|$)/g,
};

const SCHEME = /(?:Bearer|Basic|Token|Negotiate|NTLM|ApiKey|Bot|JWT|DPoP) +(?=\S)/iy;
const SCHEME_WITH_PARAMETERS = /(?:Digest|OAuth|Hawk|Signature|AWS4-[\w-]+) +\w+=/iy;
const MORE_COOKIES = /; ?[^\s=;,]{1,128}=/y;
/** In `User(name=Ana Li, age=3)` a value runs up to the next pair or the closing bracket. */
const REST_OF_DUMPED_VALUE = /(?: [^\s=()[\]{}]{1,64}?){1,16}?(?=, [\w$]{1,64} ?=|[)\]}])/y;

function isHeader(text: string, { name, nameStart, separator, quote, end }: Pair): boolean {
  if (separator !== ':' || quote) return false;
  const before = text.slice(Math.max(0, nameStart - 4), nameStart);
  if (/(?:\n|\\n)(?:[<>] )?$/.test(before)) return true;
  const looksLikeOne = text[end] === ' ' && /^[A-Z]|-|^(?:authorization|cookie)$/.test(name);
  return (
    /^(?:[<>] )?$|["']$/.test(before) && (looksLikeOne || endOf(/[^\r\n]{0,8192}\r\n/y, text, end) !== -1)
  );
}

function bareEnd(text: string, start: number, pair: Pair): number {
  const lead = text[pair.nameStart - 1] ?? '';
  if (pair.separator[0] === '%') return until(ENCODED_QUERY_END, text, start);
  if (pair.separator === '=' && (lead === '?' || lead === '&')) return until(QUERY_END, text, start);
  if (pair.separator === ':' && pair.quote) return until(JSON_BARE_END, text, start);
  if (isHeader(text, pair) || endOf(SCHEME_WITH_PARAMETERS, text, start) !== -1)
    return until(QUOTED_LINE_END[lead] ?? LINE_END, text, start);

  let end = until(BARE_END, text, Math.max(start, endOf(SCHEME, text, start)));
  if (/cookies?$/i.test(pair.name)) {
    for (let next; (next = endOf(MORE_COOKIES, text, end)) !== -1;) end = until(BARE_END, text, next);
  }
  const isInDump =
    pair.separator === '=' &&
    /(?:[([{]|, )$/.test(text.slice(Math.max(0, pair.nameStart - 2), pair.nameStart));
  return isInDump ? Math.max(end, endOf(REST_OF_DUMPED_VALUE, text, end)) : end;
}

export function valueAfter(text: string, pair: Pair): Extent | undefined {
  const start = endOf(pair.quote ? /(?:\s|\\{1,16}[rnt]){0,256}/y : /[ \t\u3000]{0,256}/y, text, pair.end);
  // In "password= user=ana" the value is empty.
  if (
    start > pair.end &&
    pair.separator === '=' &&
    !pair.isSpaced &&
    endOf(/[\w.-]{1,64}=[^\s=]/y, text, start) !== -1
  )
    return undefined;

  const content = endOf(OPENING_QUOTE, text, start);
  if (content !== -1) {
    const opener = text.slice(start, content);
    // In { note: 'password=' } the quote closes the string that holds the key.
    const isCloser =
      !pair.quote &&
      start === pair.end &&
      endOf(/$|,\s|\s?[}\]](?:[\s,]|$)|,"[\w-]{1,64}":/y, text, content) !== -1;
    return isCloser
      ? undefined
      : { start: content, end: quotedEnd(text, content, opener)[0], isQuoted: true, isSimple: true };
  }
  const bracket = endOf(BEFORE_BRACKET, text, start);
  if (bracket !== -1) {
    const end = bracketedEnd(text, bracket);
    return { start, end: pair.quote ? end : until(BARE_END, text, end), isQuoted: false, isSimple: false };
  }
  const end = Math.max(endOf(ANGLED, text, start), bareEnd(text, start, pair));
  return /^(?:null|undefined)$/.test(text.slice(start, end))
    ? undefined
    : { start, end, isQuoted: false, isSimple: true };
}
