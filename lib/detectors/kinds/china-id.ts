import { AT_LONG_NUMBER, type Detector, LONG_NUMBER_GATES, isFragment } from '../detector';
import { contextOf, endsAName, namesAnId } from '../names/context';

const CANDIDATE =
  /(?<![A-Za-z\d])(?:1[1-5]|2[1-3]|3[1-7]|4[1-6]|5[0-4]|6[1-5]|71|8[1-3])\d{13}(?:\d\d[\dXx])?(?![A-Za-z\d])/g;
const ID_WORDS = / (?:id card|idcard|identity) |身份证/;

function isDate(digits: string): boolean {
  const [year, month, day] = [digits.slice(0, 4), digits.slice(4, 6), digits.slice(6)].map(Number);
  return (
    year >= 1900 &&
    year < 2100 &&
    day > 0 &&
    new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1
  );
}

/** ISO 7064 MOD 11-2. */
const hasCheckDigit = (id: string): boolean =>
  [...id].reduce((sum, digit) => (sum * 2 + (/x/i.test(digit) ? 10 : Number(digit))) % 11, 0) === 1;

/** A date and a check digit seldom fit by chance, so `order-…` is spared but `scan-…` is not. */
const namesAThing = (text: string, start: number, id: string, hint: string): boolean => {
  if (!endsAName(text, start, id, hint)) return false;
  const context = contextOf(text, start, hint);
  return namesAnId(context) && !context.label.endsWith(' id ') && !ID_WORDS.test(context.near);
};

export const chinaId: Detector = {
  gates: LONG_NUMBER_GATES,
  find(text, hint, report, scan) {
    scan.eachMatch(CANDIDATE, AT_LONG_NUMBER, text, ({ 0: id, index }, end) => {
      // The old form of 15 digits has no check digit.
      const isValid =
        id.length === 18
          ? isDate(id.slice(6, 14)) &&
            hasCheckDigit(id) &&
            !isFragment(text, index, end) &&
            !namesAThing(text, index, id, hint)
          : isDate(`19${id.slice(6, 12)}`) && ID_WORDS.test(contextOf(text, index, hint).near);
      if (isValid) report(index, end);
    });
  },
};
