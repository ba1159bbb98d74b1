// Assignments and calls in source code, where more than a separator stands between the name and its value.
import { lazy } from '../../support/lazy';
import { eachMatch, oneOf } from '../../support/matching';
import { QUOTED, afterNames, valueOf } from './forms';
import type { NameSearch, Syntax } from './name-search';

const QUOTE = String.raw`\\{0,7}["']`;
const LITERAL = `[@bLru]?${QUOTED}`;
const TEXT_TYPE = oneOf('[Ss]tr(?:ing)? STRING [Tt]ext TEXT n?(?:var)?char2? N?(?:VAR)?CHAR2? bytes? u8 any');
/** Such as `string`, `&'static str`, `Optional[str]`, `VARCHAR(20)` or `str | None`. */
const TYPE = String.raw`(?:&'static |[\w&*.:<[\]]{0,24}?)${TEXT_TYPE}[\d()>[\]?!]{0,8}(?: \| \w{1,16})?`;
const DECLARED = String.raw`(?:\[\w{0,32}\]|(?: ?: ?| (?:As )?)${TYPE}) {0,8}:?= {0,8}`;
const SETTER = oneOf(String.raw`
  define put\w{0,8} set\w{0,24} add\w{0,16} append header with\w{0,16} option config env [Gg]etenv get getProperty
  getOrDefault fetch Set\w{0,24} Add\w{0,16}
`);
const LOGIN = oneOf(`
  NetworkCredential PasswordCredentials? PasswordAuthentication [Bb]asic_?[Aa]uth DigestAuth Credentials\\.basic
`);

/** Each starts where the name ends. */
const FORMS = lazy(() =>
  Object.values({
    // var password string = "x"
    declaration: DECLARED + LITERAL,
    // password <- "x"
    operator: String.raw` {0,8}(?:<-|(?:\|\||\?\??|[+!.])==?) {0,8}${LITERAL}`,
    // PASSWORD ?= x
    makefile: String.raw`(?:(?<=[A-Z])| ) {0,8}\?= {0,8}([^\s"']{1,256})`,
    // password = new String("x")
    wrapped: String.raw` ?= ?new [\w.]{1,64}\(${LITERAL}`,
    // password: process.env.DB || 'x'
    fallback: String.raw`(?:${QUOTE})?(?:[\])]| ?[:=] ?[\w$.[\]()"']{1,96})? (?:\|\||\?[?:]|or) (?<!(?:${QUOTE}|[a-z]) or )${LITERAL}`,
    // password.equals("x")
    comparison: String.raw`\.[Ee]quals\( ?${LITERAL}`,
    // define('DB_PASSWORD', 'x')
    secondArgument: String.raw`${QUOTE} ?, {0,8}(?<=\b${SETTER}\( ?${QUOTE}[\w.-]{1,64}${QUOTE} ?, {0,8})${LITERAL}`,
    // uint8_t key[16] = { 0x01, … } and key = new byte[] { 1, … }
    bytes: String.raw`(?:${DECLARED}| ?:?= ?(?:new )?(?:[\w.[\]]{1,24}!?\(? ?))([[{][\s\da-fA-Fx,]{31,2048}[\]}])`,
  }).map((form) => new RegExp(String.raw`(?<=\w)(?!\w)${form}`, 'y')),
);

/** `new NetworkCredential("ann", "x")` */
const LOGIN_CALL = new RegExp(String.raw`${LOGIN}\( ?[^\s,()]{1,128}, ?${LITERAL}`, 'g');
/** A call with one string. */
const CALL = new RegExp(
  String.raw`\((?<=(\.?\b\w{1,64})\() ?@?(${QUOTE})((?:(?!\2)[^\r\n]){1,512})(?=\2 ?\))`,
  'g',
);
/** Calls whose string is the value, with the name as a group. In `getToken("github")` the string only says which token. */
const TAKES_VALUE = new RegExp(
  `^${oneOf(String.raw`
    \.?(?:set|with)_?(\w+)
    \.?(?:hash|check|verify|validate|compare|encode|encrypt|change|update)_?(password)
    \.(password|secret|token|api_?key|(?:client|access|secret)_?[a-z]+)
  `)}$`,
  'i',
);

function findInCalls(search: NameSearch): void {
  eachMatch(CALL, search.text, ({ 1: callee, 3: value, index }, end) => {
    const name = TAKES_VALUE.exec(callee)?.slice(1).find(Boolean);
    return (name && search.hide(name, { start: end - value.length, end })) || index + 1;
  });
}

export const assignments = afterNames(FORMS);

export const calls: Syntax = {
  marker: /\w\( ?@?\\{0,7}["']|(?:Auth|auth|Credentials?|Authentication|basic)\(/,
  cue: /[Aa]uthentication\(/,
  find(search) {
    eachMatch(LOGIN_CALL, search.text, (match, end) =>
      search.hide('password', valueOf(search.text, match, end)),
    );
    findInCalls(search);
  },
};
