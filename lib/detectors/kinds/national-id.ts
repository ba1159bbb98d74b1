// Identity numbers outside the US and China, found by the name beside them.
import { lazy } from '../../support/lazy';
import { endOf, matchAt, oneOf } from '../../support/matching';
import { gate } from '../../text/gates';
import { near } from '../../text/scan';
import type { Detector } from '../detector';
import { REACH, namesAnId } from '../names/context';
import { LocalNames, type Named, leadOf, plainWords } from '../names/local-names';
import { outlineOfNames } from '../names/name-outline';
import { UNMISTAKABLE_GATE, isUnmistakable } from './national-id-checks';
import { ID_KINDS } from './national-id-kinds';

/** The first digit of a word that may start an identity number. The group holds the letters before that digit. */
const CANDIDATE = new RegExp(
  [
    /\d(?<=(?<![A-Za-z\d]|\d[.:-])([A-Za-z]{0,8})\d)/,
    /(?=(?:[ ./-]?\d){5}|(?<=[A-Za-z]\d)[A-Za-z\d]{3}|\d?[A-Z]{2}\d{5})/,
    // Not a digest, a UUID, an IP address or a date.
    /(?![A-Za-z\d]{20}|[\da-f]{0,7}-[\da-f]{4}-[\da-f]{4}-|\d{0,2}(?:\.\d{1,3}){3}(?![.-]?\d))/,
    /(?!(?:\d{3}[./-][01]?\d[./-][0-3]?\d|\d?[./-]\d\d?[./-](?:19|20)\d\d)(?![.-]?\d))/,
  ]
    .map(({ source }) => source)
    .join(''),
  'g',
);
/** A word, and the groups after it that hold a digit or are a check letter. */
const GROUPS =
  /[A-Za-z\d]{1,20}(?:(?:[./+-]| - | )(?:[A-Z]{0,2}\d[A-Za-z\d]{0,12}|[A-Z]|(?<=[A-Z]{4}[ -]?\d{6}[ -])[A-Z]{2}A|(?<=-| \d\d )[a-z])(?![A-Za-z\d])){0,8}/y;
/** Letters that are written apart, as in "QQ 12 34 56 C", and the four before the date in a Mexican "LOMA-850412-HK3". */
const SERIES = /(?<=(?<![A-Za-z\d])((?:[A-Z]{1,3}|[a-z]{2}|[A-Z]{4}(?=[ -]\d{6}[ -]?[A-Z\d]{3}\b))[ -]))/y;
/** As in "123 (PESEL)" and "123 is my PESEL". */
const NAME_AFTER = / (?:\(|(?:is|ist|est|es|är|er|è|é) )([^\d,.;:=()\n]{2,40})(?:[,.;)\n]|$)/y;
const NEXT_IN_LIST = /["']?(?:[,;] ?| (?:and|or|und|et|[yei]) | )["']?/y;

const MAX_GAP = 4;
/** What stands between a name and its number without changing the subject. */
const FILLER = new RegExp(
  `^${oneOf(`
    numbers? num no nr n o nummer numero numer numarasi id code card value serial is was of the my his her their
    ist lautet est es e de del do da di is ar er to
  `)}$`,
);

interface Meaning {
  readonly shape: RegExp;
  readonly isAlsoWord: boolean;
}

const idNames = lazy(
  () =>
    new LocalNames<Meaning>(
      Object.values(ID_KINDS).flatMap(({ names = '', words = '', shape }) => [
        [names, { shape, isAlsoWord: false }],
        [words, { shape, isAlsoWord: true }],
      ]),
    ),
);

/** Whether a name is about the number after it. In "PESEL check for order 123" and "sin datos 123" it is not. */
function isAbout({ meaning, gap }: Named<Meaning>, id: string): boolean {
  if (gap.every((word) => FILLER.test(word))) return true;
  if (meaning.isAlsoWord && !/^[A-Z]/.test(id)) return false;
  return !namesAnId({ label: ` ${gap.join(' ')} `, near: '', role: 'key' });
}

/** The end of the longest number at `start` that fits one of the names, or -1. */
function endOfId(text: string, start: number, names: readonly Named<Meaning>[]): number {
  if (!names.length) return -1;
  // What follows a space may be something else, such as a year.
  for (let id = matchAt(GROUPS, text, start)![0]; id; id = id.slice(0, Math.max(0, id.lastIndexOf(' ')))) {
    const compact = id.replace(/\W/g, '').toUpperCase();
    const isWhole = /[A-Za-z\d]$/.test(id) && !/^\d+\.\d+$/.test(id);
    if (isWhole && names.some((name) => name.meaning.shape.test(compact) && isAbout(name, id)))
      return start + id.length;
  }
  return -1;
}

const namesBefore = (text: string, start: number, hint: string): Named<Meaning>[] =>
  idNames().in(leadOf(text, start, hint), MAX_GAP);

function namesAfter(text: string, end: number): Named<Meaning>[] {
  const phrase = matchAt(NAME_AFTER, text, end)?.[1];
  const names = phrase ? idNames().in(phrase, 1) : [];
  return names.filter(({ gap }) => gap.every((word) => FILLER.test(word)));
}

/** Where a number may start, likeliest first. Letters before its first digit may be part of it, or be its name. */
function startsOf(text: string, word: number, digit: number): number[] {
  if (word < digit) return [word, digit];
  const series = matchAt(SERIES, text, word)?.[1];
  if (!series) return [word];
  const [letters] = plainWords(series);
  const isWord = FILLER.test(letters) || idNames().in(letters, 0).length > 0;
  return isWord ? [word, word - series.length] : [word - series.length, word];
}

/** An identity number keeps to one case. In a digest such as `sha512-…/gjCIE58BGQdCj0x`, a short name comes by chance. */
const MIXED_CASE = /^(?=(?:[^a-z]*[a-z]){2})(?:[^A-Z]*[A-Z]){2}/;

/** A text has to hold a number too, but a field's key has none. */
const mayBeNamed = (text: string): boolean =>
  text.search(CANDIDATE) >= 0 || (text.length <= REACH && idNames().in(text, MAX_GAP).length > 0);

/** Long numbers are common in logs and these names are not, so the gate looks for the names. */
const NAME_GATE = gate({ test: mayBeNamed }, undefined, () => outlineOfNames(idNames().latin));

const NEAR_NAME = near([NAME_GATE, UNMISTAKABLE_GATE], 160);

export const nationalId: Detector = {
  gates: NEAR_NAME.gates,
  find(text, hint, report, scan) {
    // A name also holds for the later numbers of a list.
    let list: { next: number; names: Named<Meaning>[] } | undefined;
    scan.eachMatch(CANDIDATE, NEAR_NAME, text, ({ 1: letters, index }) => {
      const word = index - letters.length;
      const written = matchAt(GROUPS, text, word)![0];
      for (const start of startsOf(text, word, index)) {
        const before = list?.next === start ? list.names : namesBefore(text, start, hint);
        const names = before.length ? before : namesAfter(text, word + written.length);
        const end = endOfId(text, start, names);
        if (end === -1 || MIXED_CASE.test(text.slice(index, end))) continue;
        report(start, end);
        list = { next: endOf(NEXT_IN_LIST, text, end), names };
        return end;
      }
      const id = /\D/.test(written) && written.split(' ', 1)[0];
      if (id && isUnmistakable(id)) report(word, word + id.length);
    });
  },
};
