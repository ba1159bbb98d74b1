// Unicode tables are read out of the engine itself, so they are as current as Node is.
import { lazy } from '../../support/lazy';
import { type CharSet, MAX_CODE_POINT, chars, setSource, single, union } from './charset';

// Planes 4 to 13 are unassigned and 15 to 16 private, so one member speaks for each stretch.
const SCANNED: CharSet = [
  [0, 0xd7ff],
  [0xe000, 0x3ffff],
  [0xe0000, 0xe0fff],
];
const UNIFORM: CharSet = [
  [0xd800, 0xdfff],
  [0x40000, 0xdffff],
  [0xe1000, 0xeffff],
  [0xf0000, MAX_CODE_POINT],
];

function spellOut([first, last]: CharSet[number]): string {
  let text = '';
  for (let at = first; at <= last; at += 4096) {
    const codes: number[] = [];
    for (let code = at; code <= Math.min(last, at + 4095); code++) codes.push(code);
    text += String.fromCodePoint(...codes);
  }
  return text;
}

const stretches = lazy(() => SCANNED.map(spellOut));
const casedLetters = lazy(() =>
  stretches()
    .join('')
    .match(/\p{Changes_When_Casemapped}/gu)!,
);
const scanned = new Map<string, CharSet>();

/** The members of one JavaScript class, such as `\p{Lu}`. Throws if JavaScript refuses it. */
export function membersOf(source: string): CharSet {
  if (scanned.has(source)) return scanned.get(source)!;
  const runs = new RegExp(`${source}+`, 'gu');
  const found = stretches().flatMap((text) =>
    (text.match(runs) ?? []).map(
      (run) => [run.codePointAt(0)!, [...run.slice(-2)].at(-1)!.codePointAt(0)!] as const,
    ),
  );
  const set = union(
    found,
    UNIFORM.filter(([first]) => String.fromCodePoint(first).search(runs) === 0),
  );
  scanned.set(source, set);
  return set;
}

/** Adds every letter that differs from a member only by case. */
export function withUnicodeCases(set: CharSet, unicode = true): CharSet {
  const member = new RegExp(`^${setSource(set, unicode)}$`, unicode ? 'iu' : 'i');
  const others = casedLetters().filter((letter) => member.test(letter));
  return union(set, ...others.map((letter) => single(letter.codePointAt(0)!)));
}

export const LINE_ENDS = chars('\n\r\x85\u2028\u2029');
