// In an ODBC connection string, braces quote a value, and `}}` stands for a brace.
import { endOf } from '../../support/matching';
import type { ValueReader } from './pair';

const BRACED = /\{(?:[^}\r\n]|\}\}){0,512}\}(?!\})/y;

export const odbcBraces: ValueReader = (text, start, { separator, nameStart }) => {
  const end = separator === '=' ? endOf(BRACED, text, start) : -1;
  const isInString =
    end !== -1 && (text[end] === ';' || (text[nameStart - 1] === ';' && /^["'\r\n]?$/.test(text[end] ?? '')));
  return isInString ? { start, end, isQuoted: false, isSimple: true } : undefined;
};
