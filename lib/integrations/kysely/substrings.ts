// The companion column of search: 'contains': a keyed hash of each three characters of the text, in order.
// A LIKE pattern over the text then becomes a LIKE pattern over the hashes, with no false matches to filter out.
import { createHmac } from 'node:crypto';
import type { Column } from './columns';

const SPAN = 3;
const HASH_LENGTH = 12;
/** Stands before the first character and after the last; no character is empty. */
const EDGE = '';
const ANY_HASH = `.${'_'.repeat(HASH_LENGTH)}`;

/** `undefined` is LIKE's `_`. */
type Letter = string | undefined;

function hashes(column: Column, keyId: string, letters: readonly Letter[]): string[] {
  const key = column.keys.derive(keyId, 'contains', 32)!;
  return letters.slice(SPAN - 1).map((_, at) => {
    const gram = letters.slice(at, at + SPAN);
    if (gram.includes(undefined)) return ANY_HASH;
    return `.${createHmac('sha256', key)
      .update(JSON.stringify([column.id, ...gram]))
      .digest('hex')
      .slice(0, HASH_LENGTH)}`;
  });
}

export const indexOf = (column: Column, text: string | null, keyId = column.keys.current): string | null =>
  text === null ? null : hashes(column, keyId, [EDGE, ...text, EDGE]).join('');

/** The stretches between the `%` signs. */
function stretchesOf(pattern: string): Letter[][] {
  const stretches: Letter[][] = [[EDGE]];
  for (const [whole, escaped] of pattern.matchAll(/\\(.)|./gsu)) {
    if (whole === '%') stretches.push([]);
    else stretches.at(-1)!.push(whole === '_' ? undefined : (escaped ?? whole));
  }
  stretches.at(-1)!.push(EDGE);
  return stretches;
}

export function indexPattern(column: Column, pattern: string, keyId: string): string {
  const stretches = stretchesOf(pattern);
  if (stretches.length === 1 && !stretches[0].includes(undefined))
    return hashes(column, keyId, stretches[0]).join('');
  const isBare = (letters: readonly Letter[]): boolean => letters.every((letter) => letter === EDGE);
  const parts = stretches
    .filter((letters) => !isBare(letters))
    .map((letters) => {
      const slots = hashes(column, keyId, letters);
      const isCovered = (at: number): boolean =>
        slots.slice(Math.max(0, at - SPAN + 1), at + 1).some((slot) => slot !== ANY_HASH);
      const isOpen = letters[0] === undefined || letters.at(-1) === undefined;
      if (isOpen || letters.some((letter, at) => letter && !isCovered(at)))
        column.refuse(
          `searched for fewer than ${SPAN} characters in a row, or with a _ beside a %`,
          'search for more',
        );
      return slots.join('');
    });
  // Hashes overlap by two characters, and the stretches must not.
  const between = `${ANY_HASH.repeat(SPAN - 1)}%`;
  return (isBare(stretches[0]) ? '%' : '') + parts.join(between) + (isBare(stretches.at(-1)!) ? '%' : '');
}
