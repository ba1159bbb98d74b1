// Reads just enough SQL to tell which column each value is for.
import { endOf, matchAt, textBefore } from '../../support/matching';
import type { TextRange } from './name-search';

export const STATEMENT =
  /\b(?:(?:insert|replace)(?: \w+){0,2}\s+into|update\s+\S{1,128}\s+set|delete\s+from|select|where)\s/i;

export interface SqlValue extends TextRange {
  readonly column: string | undefined;
  /** For a placeholder, which parameter is bound to it. */
  readonly parameter?: number;
}

const TOKEN = new RegExp(
  [
    String.raw`(?<string>'[^'\\]*(?:(?:\\[^]|'')[^'\\]*)*)'?`,
    String.raw`(?<placeholder>(?:[$?]|(?<![:\w]):|@p?)\d{1,5}\b|\?|%s\b)`,
    String.raw`(?<number>\d[\w.]*)`,
    String.raw`(?<operator>[<>!]?=|<>?|>|\b(?:i?like|in|between)\b)`,
    String.raw`\\?["\x60[](?<quoted>[\w$ .-]{1,128})\\?["\x60\]]`,
    String.raw`(?<word>[\p{L}_][\p{L}\w$]*)`,
    '[(),;]',
  ].join('|'),
  'giu',
);
/** In a row of values, MySQL takes `"text"` for a string and not for a column. */
const DOUBLE_QUOTED = /\s*"([^"\\]*(?:\\[^][^"\\]*)*)"/y;
const COLUMNS = /into\s[^();]{1,256}\(([^()]{1,8192})\)[^();]{0,256}?\bvalues?\s*(?=\()/iy;
/** The type of a literal, and the AND of a BETWEEN. */
const PART_OF_VALUE = /(?:date|time|timestamp|and)\s+(?=['\d?$])/iy;
const NEXT_ROW = /\s*,\s*(?=\()/y;

/** The values of the statements from a place on, in order. */
export function* valuesOf(sql: string, from: number): Iterable<SqlValue> {
  let name: string | undefined;
  /** The column that is being set or compared, and how deep in brackets it stands. */
  let compared: { readonly column: string | undefined; readonly depth: number } | undefined;
  let row: { readonly columns: readonly string[]; readonly depth: number; index: number } | undefined;
  let [depth, unnumbered] = [0, 0];

  for (let at = from, token; (token = matchAt(TOKEN, sql, at));) {
    const { string, placeholder, number, operator, quoted, word } = token.groups!;
    const [sign, start] = [token[0], token.index];
    const end = (at = start + sign.length);
    const column = row ? row.columns[row.index] : compared?.column;

    if (string) yield { column, start: start + 1, end: start + string.length };
    else if (number) yield { column, start, end };
    else if (placeholder) {
      const digits = /\d+/.exec(placeholder)?.[0];
      yield { column, start, end, parameter: digits ? Number(digits) - 1 : unnumbered++ };
    } else if (operator) compared = { column: name, depth };
    else if (quoted ?? word) {
      if (word && compared && endOf(PART_OF_VALUE, sql, start) !== -1) continue;
      if (!/^not$/i.test(sign)) name = quoted ?? word;
      // The word in `lower('x')` or `N'x'` is part of the value. Any other word ends the value.
      if (!word || (sql[end] !== '(' && sql[end] !== "'")) compared = undefined;
      const list = !row && /^into$/i.test(sign) && matchAt(COLUMNS, sql, start);
      if (list) {
        row = { columns: list[1].split(',').map((one) => one.replace(/[\s"`[\]\\]/g, '')), depth, index: 0 };
        at = start + list[0].length;
      }
    } else {
      depth += Number(sign === '(') - Number(sign === ')');
      if (compared && sign !== '(' && depth <= compared.depth) compared = undefined;
      if (!row) continue;
      if (depth <= row.depth) {
        at = Math.max(at, endOf(NEXT_ROW, sql, at));
        row = at > end ? { ...row, index: 0 } : undefined;
      } else if (depth === row.depth + 1) {
        row.index += Number(sign === ',');
        const text = matchAt(DOUBLE_QUOTED, sql, at);
        if (!text) continue;
        at += text[0].length;
        yield { column: row.columns[row.index], start: at - 1 - text[1].length, end: at - 1 };
      }
    }
  }
}

const PLACEHOLDER = /(?:\$\d{1,5}|\?\d{0,5}|[:@]\w{1,64})(?:::\w{1,32})?(?=[\s,;)]|\\?["'`]|$)/y;
const IN_CLAUSE = /\b(?:where|set|and|or|on|having|when)\s|[?\d],\s*\S*$/i;

/** Whether what follows `column =` is a placeholder, as in `WHERE password = $1`. */
export const isPlaceholder = (text: string, start: number, columnStart: number): boolean => {
  const placeholder = matchAt(PLACEHOLDER, text, start)?.[0];
  if (!placeholder) return false;
  // A password may look like :name or @name, and hardly like $1.
  return /^[$?]/.test(placeholder)
    ? IN_CLAUSE.test(textBefore(text, columnStart, 96))
    : STATEMENT.test(textBefore(text, columnStart, 256));
};
