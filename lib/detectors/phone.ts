import { REACH, contextOf, namesAnId } from './context';
import { type Detector, NUMBER_GATES, eachMatch, isFragment } from './detector';

const CANDIDATE = /(?<![A-Za-z\d+])(?:\+|\(\+?)?\d(?:(?:[ .-]|\)[ .-]?|[ -]?\()?\d){6,19}(?![A-Za-z\d])/g;

/** Each matches from the start of a run of digits, which may go on with something else. */
const INTERNATIONAL = /^\(?\+[1-9](?:\D{0,2}\d){7,14}(?!\d)/;
const NATIONAL =
  /^(?:(?:\d\d?[ .-])?(?:\(\d{3}\)[ -]?\d{3}[ .-]|\d{3}([.-])\d{3}\1)\d{4}|0\d{1,3}-\d{3,4}-\d{4}|(?:86[ -]?)?1[3-9]\d([ -]?)\d{4}\2\d{4})(?!\d)/;
const LOCAL = /^\(?\d(?:\D{0,2}\d){6,14}(?!\d)/;

const NOT_A_NUMBER =
  /^(?:\+?\d+\.\d+$|\d{1,3}(?:\.\d{1,3}){3}$|(?:19|20)\d\d([.-])\d\d?\1\d\d?\b|\d\d?([.-])\d\d?\2(?:19|20)\d\d\b|1\d{12}$)/;
const PHONE_WORDS =
  / (?:(?:tele|cell)?phones?|tel|mobile|cell|fax|msisdn|whatsapp|sms|landline|hotline) |电话|手机|联系方式/;
const CALL_WORDS =
  / (?:call|called|calling|dial|text|reach|contact)(?: (?:me|us|him|her|them|back|at|on|to|from|number))* $/;

/** Part of each word that can make a local number a phone's. It is far cheaper than reading the context. */
const ANY_WORD =
  /phone|tel|mobile|[ac]e?ll|fax|msisdn|whatsapp|sms|line|dial|text|reach|contact|number|电话|手机|联系/i;

function phoneAt(text: string, start: number, run: string, hint: string): string | undefined {
  const international = INTERNATIONAL.exec(run)?.[0];
  if (international) return NOT_A_NUMBER.test(international) ? undefined : international;
  const national = NATIONAL.exec(run)?.[0];
  const number = national ?? LOCAL.exec(run)?.[0];
  if (!number || NOT_A_NUMBER.test(number)) return undefined;
  if (!national && !ANY_WORD.test(text.slice(Math.max(0, start - REACH), start)) && !ANY_WORD.test(hint))
    return undefined;
  const context = contextOf(text, start, hint);
  if (PHONE_WORDS.test(context.label)) return number;
  if (isFragment(text, start, start + number.length) || (namesAnId(context) && !/\d{3}\D\d{4}$/.test(number)))
    return undefined;
  const isDialled =
    CALL_WORDS.test(context.near) || (/^0\d+[ -]/.test(number) && context.near.includes(' number '));
  return national || isDialled || PHONE_WORDS.test(context.near) ? number : undefined;
}

export const phone: Detector = {
  gates: NUMBER_GATES,
  find(text, hint, report) {
    eachMatch(CANDIDATE, text, ({ 0: run, index }, end) => {
      // A bracket that the number does not close belongs to the sentence.
      const skip = Number(run[0] === '(' && !run.includes(')'));
      const number = phoneAt(text, index + skip, run.slice(skip), hint);
      if (number) {
        report(index + skip, index + skip + number.length);
        return index + skip + number.length;
      }
      const nextWord = run.search(/ [(\d]\d\d/);
      return nextWord < 0 ? end : index + nextWord;
    });
  },
};
