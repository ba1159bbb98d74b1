// The AUTH command of Redis, and that of mail servers.
import { eachMatch, oneOf } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { Syntax } from './name-search';

const isAuth = (word: unknown): boolean => typeof word === 'string' && /^auth$/i.test(word);

/** Whether the item is the password in a command that is given as a list of words. */
export function isAuthArgument(words: readonly unknown[], index: number): boolean {
  if (index !== words.length - 1 || index > 4) return false;
  const command = words[0] === 'HELLO' || words[0] === 'hello' ? 2 : 0;
  // `['auth', 'login']` is probably a list of tags, so after a lower-case `auth` the password needs a digit.
  return (
    index > command &&
    isAuth(words[command]) &&
    (words[command] === 'AUTH' || /\d/.test(String(words[index])))
  );
}

/** The name of a Redis command such as `{ name: 'auth', args: […] }`, which ioredis attaches to its errors. */
export function redisCommand(holder: object): string | undefined {
  const names = ['name', 'command'].map((key) => ownValue(holder, key));
  return names
    .find((name): name is string => typeof name === 'string' && /^(?:auth|h?m?set(?:nx)?)$/i.test(name))
    ?.toLowerCase();
}

/** A way to log in, not a password: `AUTH CRAM-MD5`. */
const MECHANISM = String.raw`[([]?(?:(?:CRAM|DIGEST)-MD5|SCRAM-SHA-\d{1,3}(?:-PLUS)?|XOAUTH2?)[)\]]?[:,.]?(?![^\s"'])`;
const OUTCOME = oneOf(`
  fail(?:ed|ure) error rejected denied refused aborted succeeded success(?:ful)? accepted attempt request command warning
`);
/** A remark in brackets, a pair, or an address. */
const DETAIL = String.raw`[([<]|[a-z_]{2,16}=[^\s=]|\d{1,3}(?:\.\d{1,3}){3}|[\w.-]{2,64}(?:\[\d|@[\w-]{1,64}\.[a-z]{2})`;
/** A mail server tells of the command: "after AUTH from unknown[192.0.2.7]", "AUTH failure (LOGIN)". */
const REPORT = `(?:from|for|by) |${OUTCOME} (?:${DETAIL})`;

/** In each regex, group 1 is the password. */
const FORMS = [
  // MONITOR.
  /"auth"(?: "[^"\n]{0,128}")? "((?:[^"\\\n]|\\.){1,1024})"/gi,
  // The wire protocol.
  /\$4\r\nauth\r\n(?:\$\d+\r\n[^\r\n]{0,128}\r\n(?=\$))?\$\d+\r\n([^\r\n]+)/gi,
  // As typed: `AUTH hunter2`. The password needs a digit or a symbol, since "AUTH failed" is a sentence.
  new RegExp(
    String.raw`(?<![\w/.-])AUTH (?!${REPORT})(?:[\w.@-]{1,64} )??(?=[^\s"']{0,64}[\d+/=!@#$%^&*])(?!\d{3}\b|${MECHANISM})([^\s"']{4,})(?<![:,.])`,
    'g',
  ),
  // After a prompt or the client's name, as in `redis-cli auth secret`, a plain word is a password too.
  /(?:\d\]?>|(?:redis|valkey)-cli(?: -\w \S{1,128}){0,8}) auth (?:[\w.@-]{1,64} )?([^\s"']+)/gi,
  // An error of ioredis, inspected.
  /\bname: 'auth',\s{1,64}args: \[\s{1,64}(?:'[^'\n]{0,128}',\s{1,64})?'([^\n]{1,1024}?)'(?=\s+\])/g,
].map((form) => new RegExp(form, `d${form.flags}`));

const COMMAND = /AUTH[\s"']|auth["'\r]|> auth |-cli /;

export const redisAuth: Syntax = {
  marker: COMMAND,
  cue: COMMAND,
  find(search) {
    for (const form of FORMS)
      eachMatch(form, search.text, ({ indices }) => {
        const [start, end] = indices![1]!;
        search.hide('password', { start, end });
      });
  },
};
