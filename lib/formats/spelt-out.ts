// Given a string and no % token for it, splat() spreads it into the entry: { "0": "t", "1": "o", ... }.
import type { Findings } from '../data/findings';
import { FOUR_STARS } from '../strategies/mask';
import { type Rule, Span } from '../text/span';
import type { Info } from './info';

const RULE: Rule = { kind: 'field', name: 'a string argument', mask: FOUR_STARS };

/** The string that the entry's keys from 0 spell, if they do. */
export function speltOut(info: Info): string {
  let text = '';
  for (let char; typeof (char = info[text.length]) === 'string' && char.length === 1;) text += char;
  return text;
}

/** Makes the characters in the entry's copy spell the masked argument. */
export function respell(copy: Info, argument: string, masked: string, findings: Findings | undefined): void {
  for (let at = 0; at < argument.length; at++) {
    if (masked[at] === argument[at]) continue;
    if (at < masked.length) copy[at] = masked[at];
    else delete copy[at];
    if (!findings) continue;
    findings.hasMarks = true;
    // As JSON and util.inspect have printed it, if the line is already there.
    for (const text of [`"${at}":"${argument[at]}"`, `'${at}': '${argument[at]}'`])
      findings.noteEdits(text, [new Span(text.length - 2, text.length - 1, RULE, '*')]);
  }
}
