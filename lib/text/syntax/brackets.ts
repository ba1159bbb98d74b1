// A value in brackets after its name: `wrong password(x)`, `user[ann] password[x]`.
import { endOf, matchAt, oneOf, textBefore, until } from '../../support/matching';
import { NAME_BEFORE, hideAfterName } from './forms';
import type { NameSearch, Syntax, TextRange } from './name-search';
import { ALGORITHM, AMOUNT } from './sentences';

/** After a space, brackets mostly hold a remark, as in "password (optional)". So the value has to look like a secret. */
const SPACED = String.raw` (?=\[|\((?=[^\s)]{0,64}[A-Z])(?=[^\s)]{0,64}[a-z]))(?=.[^\s)\]]{0,64}\d)(?=.[^\s)\]]{0,64}[A-Za-z])(?=.[^\s:/=()[\]]{8,256}[)\]])`;
const OPENER = new RegExp(String.raw`(?:${SPACED})?[([]`, 'y');
/** In `password(a)b)` the first closing bracket is part of the value. A value that is cut short ends with its line. */
const CLOSERS: Record<string, RegExp> = {
  '(': /\)(?![^\s()"',;]{1,64}\))|[\r\n]/g,
  '[': /\](?![^\s[\]"',;]{1,64}\])|[\r\n]/g,
};
/** How much of a value, and of the text before its name, is read to tell it from source code. */
const REACH = 128;

const REMARK = oneOf(`
  e?s [ijkn] optional required default hidden masked redacted missing empty invalid expired again null undefined none string
`);
const NO_VALUE = new RegExp(
  [
    String.raw`^(?:${REMARK}|${ALGORITHM}|\.{3}|\W{0,2})$`,
    // A stack frame of Java or Node.
    String.raw`^(?:Native Method|Unknown Source(?::\d+)?|\S+\.[a-z]{1,6}(?::\d+){1,2}|\w+\.(?:java|kt|scala))$`,
    // A typed parameter, a comment, a constant's path, or a list's length.
    String.raw`^\w+\??: [A-Za-z][\w.]*$|/\* |^[A-Za-z_.]+\.(?:[A-Z]+_[A-Z_]+$|length\b)`,
    // An expression, or the start of a dump whose pairs are judged one by one.
    String.raw`^(?:this|self|req|request|ctx|config|options|process)\.[A-Za-z_]|^\w+ ?[=:][^,]*, |^\{ ?["']?\w+["']?[:, ]`,
  ].join('|'),
);
/** These are no secret of a preset, but may be the value of a user's field, such as `age`. */
const COUNT = new RegExp(String.raw`^(?:\d{1,2}|\d+%|\d{1,3}/\d{1,3}|(?:min|max|at least) \d.*|${AMOUNT})$`);
/** The key of a form, as in `token[type]=x` or `token[a][b]=x`, or the text of a link in Markdown. */
const REST_OF_KEY = /\](?:\[\w{0,64}\]){0,8}(?: ?=|["']:|\(http)/y;
/** The program and its process in a line of syslog: `10:00:00 web1 passwd[2143]: `. */
const BEFORE_PROGRAM = /\d:\d\d\S* \S+ $/;

const VERB = oneOf(`
  get set is has check verify validate hash compare create generate make build read load fetch find parse sign decode
  encode encrypt decrypt update change reset refresh revoke save store delete remove clear send use with require extract
  write stringify scan peek compute to add push
`);
const CODE_NAME = new RegExp(`^_?${VERB}(?:[A-Z_])|\\.`);
const CODE_BEFORE =
  /(?:\b(?:function|def|fn|func|async|await|delete|return|new|void|char|byte|get|set) |\b(?:if|while) ?\(|(?: [+|]?=| [?:]|=>|&&|\|\|) |\w\.\w+\(|[!$@]|\w#|^#{1,6} |->|::)$/;
const CODE_AFTER = /[)\]]{1,4}(?: ?\{(?!["'])| =>| = |: [\w<>[\]]{1,64};|\.[a-z]\w{0,32}|:\r?\n[ \t])/y;
const STATEMENT_END = /[)\]];(?:\r?\n|$)/y;
/** No variable is named like this, so it is a value even in what looks like code. */
const LOOKS_CHOSEN = /^(?![A-Z\d]+_[A-Z_]+$)(?=.*\d)[^\s.,'"`()[\]]{8,}$/;
const IN_QUOTES = /^(\\{0,7}["'`]).+\1$/;

function isCode(text: string, name: string, before: string, { start, end }: TextRange): boolean {
  const isIndex = text[start - 1] === '[' && /[^s]s$/.test(name);
  const isStatement = /(?:^|[\n|{])[ \t]*$/.test(before) && endOf(STATEMENT_END, text, end) !== -1;
  return (
    isIndex ||
    isStatement ||
    CODE_NAME.test(name) ||
    CODE_BEFORE.test(before) ||
    endOf(CODE_AFTER, text, end) !== -1
  );
}

function holdsValue(search: NameSearch, name: string, nameEnd: number, range: TextRange): boolean {
  const { text } = search;
  const value = text.slice(range.start, Math.min(range.end, range.start + REACH));
  const before = textBefore(text, nameEnd - name.length, REACH);
  if (NO_VALUE.test(value) || endOf(REST_OF_KEY, text, range.end) !== -1) return false;
  // `Token(id=7)` is a dump of an object.
  if (/^[A-Z][a-z]/.test(name) && /^[A-Za-z_]{1,24}=[^=]/.test(value)) return false;
  if (COUNT.test(value) && (search.isLenient(name) || /^\[\d\]/.test(text.slice(nameEnd, nameEnd + 3))))
    return false;
  if (/^\d+$/.test(value) && text.startsWith(']:', range.end))
    if (name.endsWith('passwd') || BEFORE_PROGRAM.test(before)) return false;
  return LOOKS_CHOSEN.test(value) || !isCode(text, name, before, range);
}

export const bracketedValues: Syntax = {
  find(search) {
    const { text } = search;
    // Remembered, so that many opening brackets before one closing bracket do not each search for it.
    const closedAt: Record<string, number> = { '(': -1, '[': -1 };
    search.eachAfterName(OPENER, ({ index }, start) => {
      const name = matchAt(NAME_BEFORE, text, index)?.[1];
      if (!name) return start;
      const opener = text[start - 1];
      if (closedAt[opener] < start) closedAt[opener] = until(CLOSERS[opener], text, start);
      const end = closedAt[opener];
      if (!holdsValue(search, name, index, { start, end })) return start;
      const quote = end - start > REACH ? 0 : (IN_QUOTES.exec(text.slice(start, end))?.[1].length ?? 0);
      return hideAfterName(search, index, () => ({ start: start + quote, end: end - quote }));
    });
  },
};
