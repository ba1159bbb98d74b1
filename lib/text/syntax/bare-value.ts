// Where a value without quotes ends. In doubt it runs on: hiding a word too many is the smaller harm.
import { endOf, textBefore, until } from '../../support/matching';
import type { Pair } from './pair';
import { foldedEnd, startsYamlLine } from './yaml';

/** The start of the next pair, such as `user=`. The `=` that pads base64 does not count. */
const NEXT_PAIR = String.raw`(?![A-Za-z\d]{16,64}=(?:[=\s,;]|$))\\{0,31}["']?[\p{L}\w.[\]-]{1,64}\\{0,31}["']?[=:：]`;
const AFTER_VALUE = String.raw`(?:[\s,;]|$)`;
export const BARE_END = new RegExp(
  [
    String.raw`[\s，；。、）】]`,
    String.raw`[&,;](?=\s|$|${NEXT_PAIR})`,
    ';(?=[A-Za-z][A-Za-z ]{0,32}=)',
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
/** The rest of `Password=two words;` in a connection string, or of an app password such as `abcd efgh ijkl mnop`. */
const REST_OF_SETTING =
  /(?: [^\s=;]{1,64}){1,8}(?=;(?:[A-Za-z ]{1,32}=|$))|(?<=\b[a-z]{4})(?: [a-z]{4}){3}(?![\w=])/y;
/** The rest of `?password=two words&next=1`, in a URL that was decoded before it was logged. */
const REST_OF_PARAMETER = /(?: [^\s=&?/"]{1,64}){1,8}(?=&[\w.-]{1,64}=)/y;
const REST_OF_YAML_LINE = /(?: +[^\s=:#,{}[\]]{1,256}(?=[\s,]|$)){1,32}/y;
const REST_OF_PHRASE = /(?: \p{L}{1,32}(?=[\s,;"')\]}]|\.?$|\.\s)){1,32}/uy;

/** The regex for the words after the first, if the value may have spaces in it. */
function restOf(text: string, pair: Pair): RegExp | undefined {
  if (startsYamlLine(text, pair) || endOf(/ (?:!!|&)\w{1,32} /y, text, pair.end) !== -1)
    return REST_OF_YAML_LINE;
  if (/(?:phrase|mnemonic)$/i.test(pair.name)) return REST_OF_PHRASE;
  if (pair.separator !== '=') return undefined;
  return /(?:[([{]|, )$/.test(textBefore(text, pair.nameStart, 2)) ? REST_OF_DUMPED_VALUE : REST_OF_SETTING;
}

function isHeader(text: string, { name, nameStart, separator, quote, end }: Pair): boolean {
  if (separator !== ':' || quote) return false;
  const before = textBefore(text, nameStart, 4);
  if (/(?:\n|\\n)(?:[<>] )?$/.test(before)) return true;
  const looksLikeHeader = text[end] === ' ' && /^[A-Z]|-|^(?:authorization|cookie)$/.test(name);
  return (
    /^(?:[<>] )?$|["']$/.test(before) && (looksLikeHeader || endOf(/[^\r\n]{0,8192}\r\n/y, text, end) !== -1)
  );
}

export function bareEnd(text: string, start: number, pair: Pair): number {
  const lead = text[pair.nameStart - 1] ?? '';
  if (pair.separator[0] === '%') return until(ENCODED_QUERY_END, text, start);
  if (pair.separator === '=' && (lead === '?' || lead === '&')) {
    const end = until(QUERY_END, text, start);
    return Math.max(end, endOf(REST_OF_PARAMETER, text, end));
  }
  if (pair.separator === ':' && pair.quote) return until(JSON_BARE_END, text, start);
  if (isHeader(text, pair) || endOf(SCHEME_WITH_PARAMETERS, text, start) !== -1)
    return foldedEnd(text, until(QUOTED_LINE_END[lead] ?? LINE_END, text, start), pair);

  let end = until(BARE_END, text, Math.max(start, endOf(SCHEME, text, start)));
  if (/cookies?(?:[-_]?(?:str|string|value|header))?$/i.test(pair.name)) {
    for (let next; (next = endOf(MORE_COOKIES, text, end)) !== -1;) end = until(BARE_END, text, next);
  }
  const rest = text[end] === ' ' ? restOf(text, pair) : undefined;
  return foldedEnd(text, rest ? Math.max(end, endOf(rest, text, end)) : end, pair);
}
