// Regexes that compile and cannot match what their author meant, because of the way they were written into a file.
// A finding fails a build, so a spelling that a sound rule may have too is only a doubt, and becomes a note.
import { createMasker } from '../../masker/masker';
import { lazy } from '../../support/lazy';
import type { Problem } from './groups';

export interface Misspelling extends Problem {
  readonly isSure: boolean;
}

/** A regex as JavaScript writes it. A slash inside it is escaped or in a class, so `/users/(\d+)/` is none. */
const LITERAL = /^\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+)\/([dgimsuvy]{0,6})$/;
/** Flags that no path ends in. `/img`, `/id`, `/msg` and `/gis` are made of flags too. */
const ONLY_FLAGS = /^(?!gis$)(?:gi?m?s?u?|igm?|mg|gmi)$/;
/** An anchor, a word boundary, a space or a quote, which one step of a path does not have. */
const NO_STEP = /^\^|(?<!\\)\$$|\\[bs]|[ "']/;

const withoutClasses = (regex: string): string =>
  regex.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, (part) => (part.startsWith('[') ? '_' : part));

const defaults = lazy(() => createMasker());

/** `/year=(\d+)/` is a folder of a partitioned table, and `/password=(\S+)/` is not. */
function startsWithSecretName(body: string): boolean {
  const pair = `${/^\w+(?=[=:])/.exec(body)?.[0] ?? ''}=x1`;
  return defaults().text(pair) !== pair;
}

function withoutSlashes(body: string, flags: string): string {
  const inline = flags.replace(/[^ims]/g, '');
  return inline ? `(?${inline})${body}` : body;
}

/** `isForKeys`: the regex is tried on the names of fields, where no path is expected. */
export function slashes(source: string, isForKeys: boolean): Misspelling | undefined {
  const [, body, flags] = LITERAL.exec(source) ?? [];
  if (body === undefined || new Set(flags).size < flags.length) return undefined;
  const plain = withoutClasses(body);
  const isSure =
    isForKeys ||
    ONLY_FLAGS.test(flags) ||
    NO_STEP.test(plain) ||
    startsWithSecretName(body) ||
    (flags === 'i' && plain.includes('='));
  const suggestion = withoutSlashes(body, flags);
  return {
    code: 'slashes',
    isSure,
    message: `the slashes${flags && ' and flags'} are part of the regex, so it matches only a text that has them`,
    fix: `write ${suggestion}; if you do mean a slash, start with [/]`,
    suggestion,
  };
}

/** Under `fields` a string is a name, even if it is spelt as a regex. */
export function regexAsName(name: string): Misspelling | undefined {
  const [, body, flags] = LITERAL.exec(name) ?? [];
  if (body === undefined) return undefined;
  const suggestion = withoutSlashes(body, flags);
  return {
    code: 'slashes',
    isSure: flags === 'i' || ONLY_FLAGS.test(flags) || /[\\^$|([+]|\.\*/.test(body),
    message: 'a string under "fields" is a name, so this matches only a key with the slashes in it',
    fix: `write { "regex": ${JSON.stringify(suggestion)} }`,
    suggestion,
  };
}

/** Stands for `\\`, the regex for one backslash, so that any backslash left over is an escape. */
const PAIR = '\0';
/** `\\w+` is a backslash and "www". */
const REPEATED_CLASS = /\0(?=[dws][+*{]|p\{)/gi;
/** `Bearer\\s(.+)`, `[^\\s]` and `\\b(`, but not `logs\\data`, nor the account in `CORP\\s([0-9]+)`. */
const LONE_CLASS = /(?<![A-Z]{2})\0[dwsDWSb](?![\w$])|\[[^\]]*\0[dwsDWS]/;
/** `example\\.com`, though `home\\.ssh` may be meant. */
const DOT = /\w\0\.\w/;
const WINDOWS_PATH = /(?<![A-Za-z])[A-Za-z\]]:\0(?![dws](?![\w\0]))|\0\0/;

export function doubledBackslashes(source: string): Misspelling | undefined {
  const paired = source.replaceAll('\\\\', PAIR);
  const unquoted = paired.replace(/\\Q.*?(?:\\E|$)/gs, '\\Q');
  // Whoever wrote one escape with a single backslash knows how, and means the pairs.
  const isAllPairs = !unquoted.includes('\\');
  const isSuspect = isAllPairs && !WINDOWS_PATH.test(unquoted);
  const isSure = unquoted.search(REPEATED_CLASS) >= 0 || (isSuspect && LONE_CLASS.test(unquoted));
  if (!isSure && !(isSuspect && DOT.test(unquoted))) return undefined;
  const suggestion = isSuspect
    ? paired.replaceAll(PAIR, '\\')
    : paired.replace(REPEATED_CLASS, '\\').replaceAll(PAIR, '\\\\');
  return {
    code: 'doubledBackslash',
    isSure,
    message: 'a backslash is doubled, so it matches a real backslash and escapes nothing',
    fix: `write '${suggestion.replaceAll("'", "''")}' in YAML, or ${JSON.stringify(suggestion)} in JSON`,
    suggestion,
  };
}

/** For the text of a YAML block. Under the flag `(?x)` a line break means nothing. */
export function finalLineBreak(source: string): Misspelling | undefined {
  if (!source.endsWith('\n') || /\(\?[a-zA-Z]*x/.test(source)) return undefined;
  return {
    code: 'finalLineBreak',
    isSure: true,
    message: 'the YAML block ends in a line break, so the regex matches only before one',
    fix: 'start the block with |- or >-',
    suggestion: source.replace(/\n+$/, ''),
  };
}
