// Cookies with no header's name before them: `sid=x; theme=dark`, or `id=x; Path=/; HttpOnly`.
import { eachMatch, oneOf } from '../../support/matching';
import type { NameSearch, Syntax } from './name-search';

/** A name of the presets. Under `cookie`, a user's mask for that header would be run on its own input. */
const FIELD = 'cookieString';

const NAME = String.raw`[\w.$-]{1,128}`;
const VALUE = String.raw`(?:"[^\s";]{0,4096}"|[^\s"'\x60;,\\<>]{0,4096})`;
const EXPIRES = String.raw`[Ee]xpires=\w{3,9}, [\w :-]{1,32}`;
const FLAG = String.raw`(?:[Hh]ttp[Oo]nly|[Ss]ecure|Partitioned)(?![\w=]| [a-z])`;
const LIST = new RegExp(
  String.raw`(?<![\w.$=%/+-])${NAME}=${VALUE}(?:; ?(?:${EXPIRES}|${FLAG}|${NAME}=${VALUE})){0,64}`,
  'g',
);
const PAIR = new RegExp(`(${NAME})=(${VALUE})`, 'g');

/** With one of these, the list is of cookies beyond doubt. */
const ATTRIBUTE = new RegExp(
  `; ?(?:${FLAG}|${EXPIRES}|[Ss]ame[Ss]ite=|[Mm]ax-[Aa]ge=|[Pp]ath=/(?![\\w.~-]))`,
);
const WELL_KNOWN =
  /(?:^|; ?)(?:__(?:Host|Secure)-[\w.-]+|_ga|_gid|_fbp|__cf_bm|cf_clearance|connect\.sid|PHPSESSID|JSESSIONID|_?(?:csrf|xsrf|CSRF|XSRF)[\w-]*)=/;
/** Other lists may be any pairs, as `user=ann; status=ok` is. Only these names are taken for cookies there. */
const SESSION = /(?:^|[_.-])(?:s?sid|sess(?:ion)?(?:_?id)?|auth|remember_?me)$/;
const SETTING = new RegExp(
  `^${oneOf('path domain expires max-age samesite priority version theme lang language locale tz timezone currency')}$`,
  'i',
);

function hideValues(search: NameSearch, list: string, offset: number): void {
  const isSure = ATTRIBUTE.test(list) || WELL_KNOWN.test(list);
  eachMatch(PAIR, list, ({ 1: name, 2: value }, end) => {
    // A name that has a rule of its own, as in `Set-Cookie=a=b` or `token=x`, is left to that rule.
    if (search.names(name)?.some(({ isHint }) => !isHint)) return;
    if (isSure ? SETTING.test(name) : !SESSION.test(name) || !/^(?=.*\D).{6}/.test(value)) return;
    const quote = Number(value[0] === '"');
    search.hide(FIELD, { start: offset + end - value.length + quote, end: offset + end - quote });
  });
}

export const cookieStrings: Syntax = {
  marker: /; ?(?:[\w.$-]{1,128}=|[Hh]ttp[Oo]nly|[Ss]ecure)/,
  cue: /; ?(?:[Pp]ath=|[Hh]ttp[Oo]|[Ss]ecure|[Ss]ame[Ss]|[Mm]ax-|[Ee]xpires|_)|_g(?:a|id)=|__(?:Host|Secure|cf)|[sS][rR][fF]|sess=|_me=/,
  find(search) {
    if (!search.names(FIELD)) return;
    // After `Cookie:` the rule for that name has decided on the list, and may have exempted it.
    const decided = search.spans.toSorted((a, b) => b.start - a.start);
    eachMatch(LIST, search.text, ({ 0: list, index }, end) => {
      while (decided.length && decided.at(-1)!.end <= index) decided.pop();
      const next = decided.at(-1);
      if (next && next.start <= index && next.end >= end) return;
      if (list.includes(';')) hideValues(search, list, index);
    });
  },
};
