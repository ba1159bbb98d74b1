// Options whose value is the next word, as in `--password x`, and the short ones of well-known programs.
import { eachMatch, endOf, matchAt, textBefore } from '../../support/matching';
import type { NameSearch, Stretch, Syntax } from './name-search';
import { quotedEnd } from './quotes';

/** The programs for which an option is followed by a password. */
const PASSWORD_OPTIONS: Record<string, RegExp> = {
  '-p': /\b(?:(?:docker|podman|buildah|skopeo|nerdctl|az|oc|cf|registry) login|sshpass$|mongo(?:sh|dump|restore|export|import)?|cqlsh)\b/,
  '-P': /\b(?:sqlcmd|bcp|zip|unzip|mosquitto_[ps]ub|ipmitool)\b/,
  '-a': /\b(?:redis|valkey)-cli\b/,
  '-w': /\bldap[a-z]+\b/,
};
/** These take it with no space before it. */
const MYSQL = /\b(?:mysql|mariadb)[a-z-]*\b/;
/** These options take a user, a colon and a password. */
const CURL_USER = /^(?:-[uU]|--(?:proxy-)?user)$/;

/** How far back the name of the program is sought. */
export const COMMAND_LENGTH = 256;

/** The name that an option gives to the next word. `command` gives what stands before the option. */
export function nameOfOption(option: string, command: () => string): string | undefined {
  if (Object.hasOwn(PASSWORD_OPTIONS, option))
    return PASSWORD_OPTIONS[option].test(command().trimEnd()) ? 'password' : undefined;
  if (CURL_USER.test(option) && /\bcurl\b/.test(command())) return 'password';
  return /^(?:--|-[a-z]{3})[\w.-]*$/.test(option) ? option : undefined;
}

export const hasAttachedPassword = (word: string, command: () => string): boolean =>
  /^-p./.test(word) && MYSQL.test(command());

const OPTION = /(?<![^\s"'`])(?:--?[A-Za-z][\w.-]{0,64}|(?<=\bconfig(?:ure)? set )\S{1,128})/gi;
const GAP = /(?:[ \t]|\\\r?\n){1,64}(?!--?[A-Za-z]|[|&;<>=])/y;
const WORD = /(?:[^\s\\"'`]|\\ |\\(?![rn"'])|["'`](?=\w))*/y;

function wordAt(text: string, start: number): Stretch {
  const quote = matchAt(/\\{0,7}["']/y, text, start)?.[0];
  return quote
    ? { start: start + quote.length, end: quotedEnd(text, start + quote.length, quote)[0] }
    : { start, end: endOf(WORD, text, start) };
}

function hideArgument(search: NameSearch, option: string, start: number): number | undefined {
  const { text } = search;
  const end = start + option.length;
  const command = (): string =>
    textBefore(text, start, COMMAND_LENGTH)
      .split(/[|;]|&&|(?<!\\)\n/)
      .at(-1)!;
  if (hasAttachedPassword(text.slice(start, start + 3).trim(), command))
    return search.hide('password', wordAt(text, start + 2));
  const at = endOf(GAP, text, end);
  const name =
    at === -1 ? undefined : option[0] === '-' ? nameOfOption(option, command) : option.split(':').at(-1);
  if (!name || !search.names(name)) return undefined;
  const word = wordAt(text, at);
  if (!CURL_USER.test(option)) return search.hide(name, word, { start, end });
  // The user stays, unless it is a key with no password.
  const user = text.slice(word.start, word.end).search(/:(?=.)|$/) + 1;
  const hasPassword = word.start + user <= word.end;
  if (hasPassword || text[word.end - 1] === ':')
    return search.hide(name, hasPassword ? { ...word, start: word.start + user } : word);
  return word.end;
}

export const commandLines: Syntax = {
  marker: /(?<![^\s"'`])--?[A-Za-z]|config(?:ure)? set /i,
  cue: /[\s"']-[pPuUaw]|-user[\s"']/,
  find: (search) =>
    eachMatch(OPTION, search.text, ({ 0: option, index }, end) =>
      Math.max(end, hideArgument(search, option, index) ?? 0),
    ),
};
