// Given a string and no % token for it, splat() spreads it into the entry: { "0": "t", "1": "o", ... }.
// winston does the same with a Buffer that is the metadata: { "0": 116, "1": 111, ... }.
import { types } from 'node:util';
import { isByte } from '../../data/bytes';
import type { Walk } from '../../data/walk';
import { FOUR_STARS } from '../../strategies/mask';
import { type Bag, isPlain } from '../../support/objects';
import { type Rule, Span } from '../../text/span';
import type { Info } from '../info';
import { labelOf } from './arguments';
import { argumentsOf } from './call-shape';

const RULE: Rule = { kind: 'mark', name: 'a string argument', mask: FOUR_STARS };

/** If the keys from 0 spell a string, makes them spell its masked form. */
function respell(holder: Bag, label: string, walk: Walk): void {
  let text = '';
  for (let char; typeof (char = holder[text.length]) === 'string' && char.length === 1;) text += char;
  const masked = String(walk.maskUnderKey(label, text));
  for (let at = 0; at < text.length; at++) {
    if (masked[at] === text[at]) continue;
    if (at < masked.length) holder[at] = masked[at];
    else delete holder[at];
    // As JSON and util.inspect have printed it, if the line is already there.
    for (const member of [`"${at}":"${text[at]}"`, `'${at}': '${text[at]}'`])
      walk.ledger.addText('', member, [new Span(member.length - 2, member.length - 1, RULE, '*')]);
  }
}

/** If the keys from 0 hold the bytes of a text, makes them hold those of its masked form. */
function respellBytes(holder: Bag, walk: Walk): void {
  const bytes: number[] = [];
  while (isByte(holder[bytes.length])) bytes.push(holder[bytes.length] as number);
  const masked = walk.root(Uint8Array.from(bytes), undefined);
  for (let at = 0; at < bytes.length; at++) delete holder[at];
  if (masked instanceof Uint8Array) Object.assign(holder, masked);
}

/** `entry` is the masked copy of `info`. metadata() may have moved the characters under a key of the user's choice. */
export function maskSpeltOut(info: Info, entry: Info, walk: Walk): void {
  const isOurCopy = (key: string): boolean => isPlain(entry[key]) && entry[key] !== info[key];
  const copies = Object.keys(entry).filter(isOurCopy);
  for (const holder of [entry, ...copies.map((key) => entry[key] as Bag)])
    if (isByte(holder[0]) && argumentsOf(info).some(types.isUint8Array)) respellBytes(holder, walk);
    else if (holder[0] !== undefined) respell(holder, labelOf(entry.message), walk);
}
