// Options whose value is the next word, as in `--password x`, and the short ones of well-known programs.
import { eachMatch, endOf, matchAt, textBefore } from '../../support/matching';
import type { NameSearch, TextRange, Syntax } from './name-search';
import { speaksOfOption } from './prose';
import { endBeforePunctuation } from './punctuation';
import { quotedEnd } from './quotes';

/** The programs for which an option is followed by a password. */
const PASSWORD_OPTIONS: Record<string, RegExp> = {
  '-p': /\b(?:(?:docker|podman|buildah|skopeo|nerdctl|az|oc|cf|registry) login|sshpass$|mongo(?:sh|dump|restore|export|import)?|cqlsh)\b/,
  '-P': /\b(?:sqlcmd|bcp|zip|unzip|mosquitto_[ps]ub|ipmitool)\b/,
  '-a': /\b(?:redis|valkey)-cli\b/,
  '-w': /\bldap[a-z]+\b/,
};
/** These programs take the password with no space before it: `mysql -psecret`. */
const MYSQL = /\b(?:mysql|mariadb)[a-z-]*\b/;
/** These options take a user, a colon and a password. */
const CURL_USER = /^(?:-[A-Za-z]{0,8}[uU]|--(?:proxy-)?user)$/;
const ATTACHED_CURL_USER = /-[uU](?=[^\s:]{1,128}:)|--(?:proxy-)?user=/y;
const CURL = /\bcurl\b/;

/** How many characters before an option are searched for the name of the program. */
export const COMMAND_LENGTH = 256;

/** The name that an option gives to the next word. `command` gives what stands before the option. */
export function nameOfOption(option: string, command: () => string): string | undefined {
  if (Object.hasOwn(PASSWORD_OPTIONS, option))
    return PASSWORD_OPTIONS[option].test(command().trimEnd()) ? 'password' : undefined;
  if (CURL_USER.test(option) && CURL.test(command())) return 'password';
  return /^(?:--|-[a-z]{3})[\w.-]*$/.test(option) ? option : undefined;
}

export const hasAttachedPassword = (word: string, command: () => string): boolean =>
  /^-p./.test(word)
    ? MYSQL.test(command())
    : endOf(ATTACHED_CURL_USER, word, 0) !== -1 && CURL.test(command());

const OPTION = /(?<![^\s"'`])(?:--?[A-Za-z][\w.-]{0,64}|(?<=\bconfig(?:ure)? set )\S{1,128})/gi;
const GAP = /(?:[ \t]|\\\r?\n){1,64}(?!--?[A-Za-z]|[|&;<>=])/y;
const WORD = /(?:[^\s\\"'`]|\\ |\\(?![rn"'])|["'`](?=\w))*/y;

function wordAt(text: string, start: number): TextRange {
  const quote = matchAt(/\\{0,7}["']/y, text, start)?.[0];
  return quote
    ? { start: start + quote.length, end: quotedEnd(text, start + quote.length, quote)[0] }
    : { start, end: endOf(WORD, text, start) };
}

/** Hides the password of `curl -u ann:secret`. In `curl -u apikey:` the user is the secret, and is hidden. */
function hideLogin(search: NameSearch, word: TextRange): number | undefined {
  const { text } = search;
  const user = text.slice(word.start, word.end).search(/:(?=.)|$/) + 1;
  if (word.start + user <= word.end) return search.hide('password', { ...word, start: word.start + user });
  return text[word.end - 1] === ':' ? search.hide('password', word) : word.end;
}

/** The command that leads up to a place, back to the last `|`, `;`, `&&` or line break. A quoted `;` does not count. */
const commandBefore = (text: string, at: number): string =>
  textBefore(text, at, COMMAND_LENGTH)
    .replace(/(?<= )(["'])(?:(?!\1).)*\1(?= )/g, (word) => word.replace(/[|;&]/g, ' '))
    .split(/[|;]|&&|(?<!\\)\n/)
    .at(-1)!;

function hideArgument(search: NameSearch, option: string, start: number): number | undefined {
  const { text } = search;
  const end = start + option.length;
  const command = (): string => commandBefore(text, start);
  const login = endOf(ATTACHED_CURL_USER, text, start);
  if (login !== -1 && CURL.test(command())) return hideLogin(search, wordAt(text, login));
  if (hasAttachedPassword(text.slice(start, start + 3).trim(), command))
    return search.hide('password', wordAt(text, start + 2));
  const at = endOf(GAP, text, end);
  const name =
    at === -1 ? undefined : option[0] === '-' ? nameOfOption(option, command) : option.split(':').at(-1);
  if (!name || !search.names(name)) return undefined;
  if (name === option && speaksOfOption(text, end) && search.isLenient(name)) return undefined;
  const word = wordAt(text, at);
  if (CURL_USER.test(option) && name !== option) return hideLogin(search, word);
  const value = word.start === at ? { start: at, end: endBeforePunctuation(search, name, word) } : word;
  return search.hide(name, value, { start, end });
}

export const commandLines: Syntax = {
  marker: /(?<![^\s"'`])--?[A-Za-z]|config(?:ure)? set /i,
  cue: /[\s"']-[pPaw]|curl[^/]/,
  find: (search) =>
    eachMatch(OPTION, search.text, ({ 0: option, index }, end) =>
      Math.max(end, hideArgument(search, option, index) ?? 0),
    ),
};
