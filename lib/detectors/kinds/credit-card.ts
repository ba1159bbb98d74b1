import issuersOf from 'credit-card-type';
import { AT_LONG_NUMBER, type Detector, LONG_NUMBER_GATES, isFragment } from '../detector';
import { contextOf, endsAName, namesAnId } from '../names/context';
import { isMeasurement } from '../names/measurements';

const CANDIDATE = /(?<![A-Za-z\d])(?:\d{12,19}|\d{4,6}([ -])\d{4,13}(?:\1\d{1,7}){0,3})(?![A-Za-z\d])/g;
const CARD_WORDS =
  / (?:cards?|cc|ccn|pan|credit|debit|visa|mastercard|amex|maestro|creditcard|cardnumber) |卡/;

/** Spaces and dashes are skipped. */
function passesLuhn(written: string): boolean {
  let sum = 0;
  for (let at = written.length - 1, count = 0; at >= 0; at--) {
    const digit = written.charCodeAt(at) - 48;
    if (digit < 0) continue;
    const value = digit * (1 + (count++ % 2));
    sum += value > 9 ? value - 9 : value;
  }
  return sum > 0 && sum % 10 === 0;
}

/** The library lacks Visa's old 13 digits and airlines' UATP cards. */
const hasIssuer = (digits: string): boolean =>
  /^(?:4\d{12}|1[0-3]\d{13})$/.test(digits) ||
  issuersOf(digits).some(({ lengths }) => lengths.includes(digits.length));

function isCard(text: string, start: number, written: string, hint: string): boolean {
  if (!passesLuhn(written)) return false;
  const digits = written.replace(/\D/g, '');
  if (digits.length < 12 || digits.length > 19) return false;
  const context = contextOf(text, start, hint);
  const isGrouped = digits !== written;
  if (CARD_WORDS.test(context.label)) return true;
  if (isFragment(text, start, start + written.length) || (!isGrouped && namesAnId(context))) return false;
  const isSomethingElse =
    endsAName(text, start, written, hint) || isMeasurement(text, start, start + written.length);
  if (isSomethingElse && !CARD_WORDS.test(context.near)) return false;
  // Times since 1970 start with 1, and are often logged right after a word such as "card".
  return hasIssuer(digits) || (CARD_WORDS.test(context.near) && digits[0] !== '1');
}

export const creditCard: Detector = {
  gates: LONG_NUMBER_GATES,
  find(text, hint, report, scan) {
    scan.eachMatch(CANDIDATE, AT_LONG_NUMBER, text, ({ 0: run, 1: separator, index }, end) => {
      // The last groups may be something else, such as the expiry date.
      for (
        let written = run;
        written.length >= 12;
        written = written.slice(0, Math.max(0, written.lastIndexOf(separator)))
      ) {
        if (!isCard(text, index, written, hint)) continue;
        report(index, index + written.length);
        return index + written.length;
      }
      return separator ? index + run.indexOf(separator) : end;
    });
  },
};
