// Where the value after a key begins and ends.
import { endOf, until } from '../../support/matching';
import { BARE_END, bareEnd } from './bare-value';
import type { NameSearch } from './name-search';
import { odbcBraces } from './odbc';
import type { Extent, Pair, ValueReader } from './pair';
import { endBeforePunctuation } from './punctuation';
import { pythonString } from './python';
import { OPENING_QUOTE, bracketedEnd, quotedEnd } from './quotes';
import { STARTS_REFERENCE } from './references';
import { isPlaceholder } from './sql';
import { yamlBlock } from './yaml';

const READERS: readonly ValueReader[] = [yamlBlock, odbcBraces, pythonString];

/** What dumps put before a bracket: `Token(`, `User [id=`, `Map(1) {`, `<ref *1> {`, `crypt('`. */
const BEFORE_BRACKET =
  /(?:<ref \*\d+> )?(?:(?:[A-Z][\w$]{0,64}(?:\(\d+\))?|\[[\w: ]{1,40}\]) (?=[{[]\s|\[\w+=)|[A-Z][\w$.]{0,128}|[a-z_][\w.]{0,64}(?=\((?:b?["']|\d{1,16}, )))?(?=[([{])/y;
/** A dump that was cut short, as opposed to a bracket in a sentence or in a password. */
const OPENS_DUMP = /[([{]+\s*(?:\\*["'`]|[\w$-]{1,64} ?[=:]|[^\s,]{1,256},)|[([{]+\s*\n/y;
const ANGLED = /<Buffer[\w .]{0,400}>/y;

function quoted(text: string, start: number, content: number, pair: Pair): Extent | undefined {
  // In { note: 'password=' } the quote closes the string that holds the key.
  const isCloser =
    !pair.quote &&
    start === pair.end &&
    endOf(/,?$|,\s|\s?[}\]](?:[\s,]|$)|,"[\w-]{1,64}":/y, text, content) !== -1;
  if (isCloser) return undefined;
  const [end] = quotedEnd(text, content, text.slice(start, content));
  return { start: content, end, isQuoted: true, isSimple: true };
}

/** A value in brackets. Undefined if the bracket is taken for an ordinary character, as in `password=(abc`. */
function bracketed(search: NameSearch, start: number, bracket: number, pair: Pair): Extent | undefined {
  const { text } = search;
  let end = bracketedEnd(text, bracket);
  const isLenient = search.isLenient(pair.name);
  if (end === -1) {
    search.reread(text.length - bracket);
    if (isLenient && !pair.quote && endOf(OPENS_DUMP, text, bracket) === -1) return undefined;
    end = text.length;
  }
  // In `token=[a]|200` the bar starts the next column of the line.
  const isWhole = pair.quote || (isLenient && text[end] === '|');
  return { start, end: isWhole ? end : until(BARE_END, text, end), isQuoted: false, isSimple: false };
}

export function valueAfter(search: NameSearch, pair: Pair): Extent | undefined {
  const { text } = search;
  const start = endOf(pair.quote ? /(?:\s|\\{1,16}[rnt]){0,256}/y : /[ \t\u3000]{0,256}/y, text, pair.end);
  // In "password= user=ana" the value is empty.
  const isEmpty =
    start > pair.end &&
    pair.separator === '=' &&
    !pair.isSpaced &&
    endOf(/[\w.-]{1,64}=[^\s=]/y, text, start) !== -1;
  if (isEmpty || (pair.separator === '=' && isPlaceholder(text, start, pair.nameStart))) return undefined;

  for (const read of READERS) {
    const extent = read(text, start, pair);
    if (extent) return extent;
  }
  const content = endOf(OPENING_QUOTE, text, start);
  if (content !== -1) return quoted(text, start, content, pair);
  const bracket = endOf(BEFORE_BRACKET, text, start);
  const whole = bracket === -1 ? undefined : bracketed(search, start, bracket, pair);
  if (whole) return whole;
  const bare = { start, end: Math.max(endOf(ANGLED, text, start), bareEnd(text, start, pair)) };
  // A reference such as `<your api key>` is judged whole.
  const reference = search.isLenient(pair.name) ? endOf(STARTS_REFERENCE(), text, start) : -1;
  if (reference > bare.end) bare.end = until(BARE_END, text, reference);
  const end = Math.max(reference, endBeforePunctuation(search, pair.name, bare));
  return /^(?:null|undefined)$/.test(text.slice(start, end))
    ? undefined
    : { start, end, isQuoted: false, isSimple: true };
}
