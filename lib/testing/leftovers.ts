import type { TextRange } from '../text/syntax/name-search';

/**
 * The words of `sought` that lie outside the `hidden` ranges of the input: `pw=(.)` leaves `unter2` of `pw=hunter2`. A partial
 * mask counts for all of its value.
 */
export function leftOf(sought: string, input: string, hidden: readonly TextRange[]): string[] {
  const left: string[] = [];
  for (let at = input.indexOf(sought); at !== -1; at = input.indexOf(sought, at + sought.length)) {
    const units = sought
      .split('')
      .map((unit, index) =>
        hidden.some(({ start, end }) => start <= at + index && at + index < end) ? ' ' : unit,
      );
    // With no range on it, a class mark has hidden it whole.
    if (units.join('') !== sought) left.push(...(units.join('').match(/[\p{L}\p{N}]+/gu) ?? []));
  }
  return left;
}
