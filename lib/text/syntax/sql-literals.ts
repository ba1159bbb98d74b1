// Values that are written into SQL: by column, and as the password of an account.
import { eachMatch } from '../../support/matching';
import type { Syntax } from './name-search';
import { quotedEnd } from './quotes';
import { STATEMENT, valuesOf } from './sql';

export const sqlLiterals: Syntax = {
  marker: STATEMENT,
  find(search) {
    for (const value of valuesOf(search.text, search.text.search(STATEMENT)))
      if (value.column && value.parameter === undefined) search.hide(value.column, value);
  },
};

const INTRODUCERS = [
  String.raw`identified\s+(?:with\s+\S{1,64}\s+)?(?:by|as)\s+(?:password\s+|values\s+)?(?=\\?["']|(?<=IDENTIFIED BY )\w)`,
  String.raw`set\s+password\s+for\s+\S{1,256}\s*=\s*(?=')`,
  String.raw`password\s*\(?\s*[EN]?(?=\\?')`,
];
const ACCOUNT_PASSWORD = new RegExp(String.raw`\b(?:${INTRODUCERS.join('|')})(?:(\\?["'])|([^\s;]+))`, 'gi');
const IN_CAPITALS = /^IDENTIFIED BY/;

export const sqlPasswords: Syntax = {
  marker: /\b(?:identified\s|password\s*(?:for\s|\(?\s*[EN]?\\?'))/i,
  cue: /IDENTIFIED|[Ii]dentified/,
  find(search) {
    const { text } = search;
    eachMatch(ACCOUNT_PASSWORD, text, ({ 0: found, 1: quote, 2: bare, index }, end) => {
      // "The user is identified by name" is no SQL, and in '"password"' the quote opens nothing.
      if (
        quote ? /["']/.test(text[index - 1] ?? '') || /^password\\?'$/i.test(found) : !IN_CAPITALS.test(found)
      )
        return;
      const value = quote
        ? { start: end, end: quotedEnd(text, end, quote)[0] }
        : { start: end - bare.length, end };
      return search.hide('password', value);
    });
  },
};
