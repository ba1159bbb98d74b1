// "Your verification code is 493817". Only a value with a digit in it can be told from the rest of a sentence.
import { eachMatch, oneOf } from '../../support/matching';
import { afterNames, hideByMatch } from './forms';
import type { Syntax } from './name-search';

export const AMOUNT = String.raw`[\d.,]+ ?(?:m?s|[mhd]|(?:milli)?seconds|minutes|hours|days|bytes|bits|char[a-z]*)\b|\d{4}-\d\d-\d\d`;
export const ALGORITHM = String.raw`(?:[Bb]ase|sha|SHA|utf|UTF|AES|[HRE]S|[Aa]rgon|PBKDF|OAuth)-?\d{1,3}(?:url|id)?(?![!-~]*\w)`;
const FOR_USER = String.raw`for(?: user)? [^\s:]{1,128}`;
const VALUE = String.raw`["']?(?!${AMOUNT}|${ALGORITHM})(?=[!-~]{0,64}\d)([!#-&(-~]{4,256})(?<![.,;:)])`;
const IS = new RegExp(
  String.raw`(?: (?:(?:${FOR_USER} )?(?:is|was):?|(?:provided|given|supplied|received|used|${FOR_USER}):) |[是为為][:：]? ?)${VALUE}`,
  'yu',
);
const ANNOUNCES = oneOf(String.raw`
  generated created issued saved stored loaded fetched obtained entered typed submitted set value \(\w{1,16}\)
`);
/** After these words an id or a time is as likely, so the value has to mix letters with its digits, and be no pair or path. */
const ANNOUNCED = new RegExp(
  String.raw`(?: ${ANNOUNCES}:|(?<=[Pp]assword)(?: (?:(?:is|was) )?(?:set|reset|changed))?(?: to)?) (?=["']?[!-~]{8})(?=[!-~]{0,64}[A-Za-z])(?![\w.]{1,64}[=:][^\s=]|[/(]|[\w.-]{1,64}@[\w-]{1,64}\.)${VALUE}`,
  'yu',
);
const IS_YOUR = /\b(\d{4,10}|\d{3}[ -]\d{3}) is your ((?:[\w-]{1,32} ?){1,5})/g;
/** Chinese needs no word between the name and the code: `验证码493817`. */
const CHINESE_CODE = /(?<=[码碼]) ?(\d{4,8})(?!\d)/g;
/**
 * With only a space between them, the value has to look like a key, or be a number after the name of a code.
 * The key is taken in a lookahead, so that a run that is too long is not tried again at every shorter length.
 */
const BARE_KEY = / (?=(?:[A-Za-z_+/-]{0,32}\d{1,8}(?=[A-Za-z])){2})(?=([\w+/=-]{16,512}))\1(?![+/=.:-]*\w)/y;
const BARE_CODE = /(?<=otp|cv[cv]|pin|code) (\d{3,8})(?![\w.:/-]?\w)/iy;

export const sentences = afterNames(() => [IS, ANNOUNCED, BARE_KEY, BARE_CODE]);

/** Text messages that carry a one-time code. */
export const codeMessages: Syntax = {
  marker: /[码碼] ?\d|\d is your /,
  cue: /[码碼] ?\d/,
  find(search) {
    eachMatch(CHINESE_CODE, search.text, (match, end) => hideByMatch(search, match, end));
    eachMatch(IS_YOUR, search.text, ({ 1: value, 2: rest, index }) => {
      const words = rest.trim().split(' ');
      const names = words.flatMap((word, at) => [word, words.slice(Math.max(0, at - 1), at + 1).join(' ')]);
      names.some((name) => search.hide(name, { start: index, end: index + value.length }));
    });
  },
};
