// Whether the text around a number gives its unit.
import { endOf, textBefore } from '../../support/matching';
import { DECLARED_UNIT, UNIT } from '../../text/units';
import { REACH } from './context';

/** In `bytes=120` and `bytes 120` the unit belongs to the next number. */
const UNIT_AFTER = new RegExp(String.raw` ${UNIT}(?![\w-]| ?[:=]| \d)`, 'y');
const UNDER_VALUE = /(?<=(?<![\w.-])[Vv]alue["']?(?:: ?|=))/y;
const UNIT_MEMBER = new RegExp(
  String.raw`(?<![\w.-])[Uu]nit["']?(?:: ?|=)["']?${DECLARED_UNIT}(?:["',]|\s|$)`,
);

/** As in `14500000000 bytes`, or in a printed `{ unit: 'bytes', value: 14500000000 }`. */
export function isMeasurement(text: string, start: number, end: number): boolean {
  if (!/^[1-9]\d*$/.test(text.slice(start, end))) return false;
  if (endOf(UNIT_AFTER, text, end) !== -1) return true;
  if (endOf(UNDER_VALUE, text, start) === -1) return false;
  // A record ends at a brace, or at a line that does not end in a comma.
  const edge = /[{}]|(?<!,)\n/;
  const before = textBefore(text, start, REACH).split(edge).at(-1)!;
  const [after] = text.slice(end, end + REACH).split(edge, 1);
  return UNIT_MEMBER.test(before) || UNIT_MEMBER.test(after);
}
