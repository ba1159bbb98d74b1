// Given a string and no % token for it, splat() spreads it into the entry: { "0": "t", "1": "o", ... }.
import type { Walk } from '../data/walk';
import { FOUR_STARS } from '../strategies/mask';
import { type Rule, Span } from '../text/span';
import { labelOf } from './arguments';
import type { Info } from './info';

const RULE: Rule = { kind: 'mark', name: 'a string argument', mask: FOUR_STARS };

/** If the entry's keys from 0 spell a string, makes them spell its masked form. */
export function maskSpeltOut(entry: Info, walk: Walk): void {
  let text = '';
  for (let char; typeof (char = entry[text.length]) === 'string' && char.length === 1;) text += char;
  const masked = String(walk.labelled(labelOf(entry.message), text));
  for (let at = 0; at < text.length; at++) {
    if (masked[at] === text[at]) continue;
    if (at < masked.length) entry[at] = masked[at];
    else delete entry[at];
    // As JSON and util.inspect have printed it, if the line is already there.
    for (const member of [`"${at}":"${text[at]}"`, `'${at}': '${text[at]}'`])
      walk.hidden.push({
        key: '',
        text: member,
        edits: [new Span(member.length - 2, member.length - 1, RULE, '*')],
      });
  }
}
