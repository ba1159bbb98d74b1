// "The initial password is 'marmalade'". The quotes tell the value from the sentence, so it may be any word.
import { lazy } from '../../support/lazy';
import { eachMatch, oneOf } from '../../support/matching';
import { QUOTED, afterNames } from './forms';
import type { Syntax } from './name-search';

const PASSWORD = oneOf('pass(?:word|wd|phrase|code) pwd');
const OWNER = String.raw`(?: (?:for|of|on)(?: [^\s,;\x60]{1,64}){1,5}?)?`;
const CHANGED = '(?:(?:re)?set|changed|updated|defaults) to';
const VERB = `(?:(?:is|was|has been|(?:will|should|must) be)(?: now| still| always)?(?: ${CHANGED})?|${CHANGED})`;
/** In "password is 'required'" the word tells of the password. */
const STATE = String.raw`["'\x60“‘]?${oneOf(`
  required optional missing empty invalid incorrect wrong expired undefined null too not string
`)}(?:[\s"'\x60”’]|\.?$)`;

/** Each starts where the name ends. */
const FORMS = lazy(() =>
  [
    `(?<=${PASSWORD}|secret|key|pin)${OWNER} ${VERB}:? (?!${STATE})${QUOTED}`,
    `(?<=${PASSWORD})(?: to| of| as|${OWNER}:)? (?!${STATE})(?!\`)${QUOTED}`,
    // After "is:", the last word of the line needs no quotes.
    String.raw`(?<=${PASSWORD})${OWNER} ${VERB}: (?!${STATE})([^\s"'\x60“‘]{4,256})(?=\r?\n|$)`,
  ].map((form) => new RegExp(`(?= )${form}`, 'yi')),
);
/** "Use 'marmalade' as the password." */
const VALUE_FIRST = new RegExp(
  String.raw`(?<!\w)["'\x60“‘]([^\s"'\x60”’]{1,128})["'\x60”’] (?:as|is) (?:the|your|my|a|its) (?:[a-z]{1,16} )?(${PASSWORD})(?! (?!for|to|and|when|on|in)\w|\w)`,
  'gi',
);

export const quotedPasswords = afterNames(FORMS);

export const passwordsAfterValue: Syntax = {
  marker: /["'`”’] [ai]s /i,
  find: (search) =>
    eachMatch(VALUE_FIRST, search.text, ({ 1: value, 2: name, index }) =>
      search.hide(name, { start: index + 1, end: index + 1 + value.length }),
    ),
};
