import { readOutline } from '../../regex/search/outline';
import { choice } from '../../regex/tree/ast';
import { lazy } from '../../support/lazy';
import { anyOf, endOf, oneOf, textBefore } from '../../support/matching';
import { beside, gate } from '../../text/gates';
import { near } from '../../text/scan';
import { type Detector, NUMBER, isFragment } from '../detector';
import { type Context, REACH, contextOf, endsAName, namesAnId } from '../names/context';
import { LocalNames, leadOf } from '../names/local-names';
import { isMeasurement } from '../names/measurements';
import { outlineOfNames } from '../names/name-outline';
import { PERSONAL } from '../names/number-words';
import { textSinceRequest } from '../names/requests';

const CANDIDATE =
  /(?<![A-Za-z\d+])(?:\+|\(\+?)?\d(?:(?:[ .-]|\)[ .-]?|[ -]?\()?\d){6,19}(?=[^A-Za-z\d]|$|(?:[xX]|[eE]xt\.?)\d{1,6}\b)/g;
const EXTENSION = /(?:[xX]|[eE]xt\.?)\d{1,6}/y;

/** Each matches from the start of a run of digits, which may go on with something else. */
const INTERNATIONAL = /^\(?\+[1-9](?:\D{0,2}\d){7,14}(?!\d)/;
const NATIONAL =
  /^(?:(?:\d\d?[ .-])?(?:\(\d{3}\)[ -]?\d{3}[ .-]|\d{3}([.-])\d{3}\1)\d{4}|0\d{1,3}-\d{3,4}-\d{4}|(?:86[ -]?)?1[3-9]\d([ -]?)\d{4}\2\d{4})(?!\d)/;
const LOCAL = /^\(?\d(?:\D{0,2}\d){6,14}(?!\d)/;

/** A shortcut for the commonest runs in a log: an IP address or a version, a decimal, Unix milliseconds, a date. */
const NEVER_A_PHONE = /^(?:\d{1,3}(?:\.\d{1,3}){3}|\d{1,6}\.\d{1,9}|1\d{12}|20\d\d-\d\d-\d\d(?: \d\d)?)$/;
const NOT_A_NUMBER =
  /^(?:\+?\d+\.\d+$|\d{1,3}(?:\.\d{1,3}){3}$|(?:19|20)\d\d([.-])\d\d?\1\d\d?\b|\d\d?([.-])\d\d?\2(?:19|20)\d\d\b|1\d{12}$)/;
/** As in `Mobile Safari/6531.22.7`. No phone number ends in a lone digit or has a lone 0 between dots. */
const VERSION = /^\d+(?:\.\d+)+\.\d$|^[\d.]+\.0\.[\d.]+$/;
/** What nginx puts before a connection's number, and what a cache-buster follows. */
const COUNTER_SIGN = /(?:: \*|\/\?|\.\w{2,4}\?)$/;
const COMPACT_DATE = /^20[1-4]\d(?:0[1-9]|1[0-2])[0-3]\d(?:[0-2]\d[0-5]\d(?:[0-5]\d)?)?$/;
const PHONE_WORDS =
  / (?:(?:tele|cell)?phones?|tel|mobile|cell|fax|msisdn|whatsapp|sms|landline|hotline) |电话|手机|联系方式/;
const CALL_WORDS =
  / (?:call|called|calling|dial|text|reach|contact)(?: (?:me|us|him|her|them|back|at|on|to|from|number))* $/;
/** Before "call", these make it a verb or a phone's. Any other word makes it a program's, as in "tool call". */
const BEFORE_CALL = oneOf(`
  please pls kindly to can could will would should must may or and then just now not t you i we he she they
  missed incoming outgoing inbound outbound voice customer user message msg note info questions help support
`);
const PROGRAMS_CALL = new RegExp(String.raw`\b(?!${BEFORE_CALL} )[a-z]+ call $`, 'i');
const LABEL_AFTER = new RegExp(
  String.raw` ?(?:[([]|- ?|, )(?:home|work|office|desk|mobile|cell|fax|phone|tel|landline)\b(?! ?[:=])| (?:is (?:my|his|her|their|our|the) (?:\w+ )?(?:phone|mobile|cell|fax|number)|(?:home|work|office|mobile|cell|fax)(?=[,.;)\n]|$))`,
  'iy',
);

const LOCAL_NAMES = `
  telefon telefonu telefonní telefono telefone telefoon téléphone tél tlf telf tfno handynummer handy-nr rufnummer
  festnetz mobil mobilfunk mobiel móvil celular cellulare telemóvel numéro-de-portable komórka komórkowy puhelin
  τηλέφωνο τηλεφώνου κινητό телефон телефона тел 電話 携帯 連絡先 전화 휴대폰 핸드폰 연락처 फ़ोन फोन मोबाइल โทร
`;

/** Part of each word that can make a local number a phone's. It is far cheaper than reading the context. */
const ANY_WORD =
  /phone|tel|mobile|[ac]e?ll|fax|msisdn|whatsapp|sms|line|dial|text|reach|contact|number|电话|手机|联系/i;
/** The same for the local names, in a key and before a place. */
const ANY_LOCAL_NAME = /t(?:el|lf|fno)|mo[bv]i|handy|rufn|festn|cell?ul|portab|komor|puhel|[^\0-\x7f]/i;
const AFTER_LOCAL_NAME = new RegExp(`(?<=(?:${ANY_LOCAL_NAME.source})\\D{0,40})`, 'iy');

const localNames = lazy(() => new LocalNames([[LOCAL_NAMES, true]]));

/** Whether "phone" in another language is one of the last few words. */
function hasLocalName(text: string, start: number, hint: string): boolean {
  if (endOf(AFTER_LOCAL_NAME, text, start) === -1 && !(hint && ANY_LOCAL_NAME.test(hint))) return false;
  const names = localNames().in(leadOf(text, start, hint), 3);
  return names.some(({ gap }) => gap.at(-1) !== 'id');
}

/** Whether the words before the number are those of a path or a user agent, as in `GET /api/sms 502 10482`. */
function hasOnlyWordsOfRequest(text: string, start: number, number: string, hint: string): boolean {
  const since = textSinceRequest(text, start, number);
  if (since === undefined || ANY_WORD.test(since) || ANY_LOCAL_NAME.test(since)) return false;
  return !PHONE_WORDS.test(contextOf('', 0, hint).label) && !hasLocalName('', 0, hint);
}

/** Words that lead from a phone word on to its number, as in "sms sent to" and "phone number is". */
const LINKING_WORD = new RegExp(
  ` (?:${oneOf(PERSONAL)}s?|${oneOf(`
    to from for of at on in is was as or and now me us him her them my your his their our number numbers no nr num
    send sent sending set got call calls calling home work office desk main primary new old line contact invalid unknown
  `)}|[a-z]+ed|[\\u4e00-\\u9fff]+) `,
);
const AFTER_LAST_PHONE_WORD = new RegExp(`^.*(?:${PHONE_WORDS.source})(.*)$`);

/** Whether a phone word among the last words labels the number. In "sms queue depth 5021048" it describes the queue. */
function isLabelled({ near, role }: Context, before: string, number: string, hint: string): boolean {
  const between = AFTER_LAST_PHONE_WORD.exec(near)?.[1];
  if (between === undefined) return false;
  const isFigure = role === 'word' && /^[1-9]\d*$/.test(number) && /(?<![A-Za-z])[a-z]+ $/.test(before);
  return !between || !isFigure || LINKING_WORD.test(` ${between}`) || ANY_WORD.test(hint);
}

function phoneAt(text: string, start: number, run: string, hint: string): string | undefined {
  const international = run.includes('+') && INTERNATIONAL.exec(run)?.[0];
  if (international) {
    const isAmount = endOf(/ (?:bytes|[kKMG]i?B|[mn]s)\b/y, text, start + international.length) !== -1;
    return isAmount || NOT_A_NUMBER.test(international) ? undefined : international;
  }
  const national = NATIONAL.exec(run)?.[0];
  const number = national ?? LOCAL.exec(run)?.[0];
  if (!number || NOT_A_NUMBER.test(number)) return undefined;
  const end = start + number.length;
  const before = textBefore(text, start, REACH);
  const isLabelledAfter = endOf(LABEL_AFTER, text, end) !== -1;
  const isNamed = hasLocalName(text, start, hint);
  if (!national && !isNamed && !isLabelledAfter && !ANY_WORD.test(before) && !(hint && ANY_WORD.test(hint)))
    return undefined;
  if (!national && !isLabelledAfter && hasOnlyWordsOfRequest(text, start, number, hint)) return undefined;
  const context = contextOf(text, start, hint);
  if (PHONE_WORDS.test(context.label) && !context.label.endsWith(' id ')) return number;
  if (isMeasurement(text, start, end) && !isNamed && !CALL_WORDS.test(context.near)) return undefined;
  if (isFragment(text, start, end) || (VERSION.test(number) && !isNamed)) return undefined;
  const isBare = !/\D/.test(number);
  if (namesAnId(context) && !/\d{3}\D\d{4}$/.test(number)) return undefined;
  if (isBare && (COUNTER_SIGN.test(before) || COMPACT_DATE.test(number))) return undefined;
  const isDialled =
    (CALL_WORDS.test(context.near) && !(isBare && PROGRAMS_CALL.test(before))) ||
    (/^0\d+[ -]/.test(number) && context.near.includes(' number '));
  if (isNamed || isDialled || isLabelledAfter || isLabelled(context, before, number, hint)) return number;
  return national && !endsAName(text, start, number, hint) ? number : undefined;
}

/** A part of each number that needs no word before it: an international one, a national one, and one with a label after it. */
const SHAPES = [
  /\+[1-9][ ().-]{0,2}\d[ ().-]{0,2}\d[ ().-]{0,2}\d[ ().-]{0,2}\d/,
  /(?:\d\)[ -]?\d\d\d[ .-]|\d\d\d-\d\d\d-|\d\d\d\.\d\d\d\.)\d\d\d\d|\D0\d{1,3}-\d\d\d\d-\d\d\d\d\D/,
  /\D(?:86)?1[3-9]\d[ -]?\d\d\d\d[ -]?\d\d\d\d\D/,
  /\d[ ([,-]{1,3}(?:home|work|office|desk)/,
];

const WORDS = `
  phone telephone cellphone tel mobile cell fax msisdn whatsapp sms landline hotline call called calling dial text reach contact number
`;
const SHAPE = new RegExp(anyOf(SHAPES), 'i');

/** Numbers are common in logs, so the gate also asks for a phone's shape, or for one of the words. */
const SIGN = gate(
  { test: (text) => ANY_WORD.test(text) || ANY_LOCAL_NAME.test(text) || SHAPE.test(` ${text} `) },
  undefined,
  () => choice([readOutline(SHAPE), outlineOfNames([...WORDS.trim().split(' '), ...localNames().latin])]),
);

const NEAR_SIGN = near([beside(NUMBER, SIGN)], REACH);

export const phone: Detector = {
  gates: NEAR_SIGN.gates,
  find(text, hint, report, scan) {
    scan.eachMatch(CANDIDATE, NEAR_SIGN, text, ({ 0: run, index }, end) => {
      if (NEVER_A_PHONE.test(run)) return end;
      // A bracket that the number does not close belongs to the sentence.
      const skip = Number(run[0] === '(' && !run.includes(')'));
      const number = phoneAt(text, index + skip, run.slice(skip), hint);
      if (number) {
        const numberEnd = index + skip + number.length;
        report(index + skip, Math.max(numberEnd, endOf(EXTENSION, text, numberEnd)));
        return numberEnd;
      }
      const nextWord = run.search(/ [(\d]\d\d/);
      return nextWord < 0 ? end : index + nextWord;
    });
  },
};
