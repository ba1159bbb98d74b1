// Regexes that are run from a given place.

/** The match of a sticky regex at a place, or the first match of a global one from there. */
export function matchAt(regex: RegExp, text: string, at: number): RegExpExecArray | null {
  regex.lastIndex = at;
  return regex.exec(text);
}

/** The end of a sticky regex's match at a place, or -1. */
export function endOf(regex: RegExp, text: string, at: number): number {
  regex.lastIndex = at;
  return regex.test(text) ? regex.lastIndex : -1;
}

/** The start of a global regex's first match from a place, or the end of the text. */
export const until = (regex: RegExp, text: string, from: number): number =>
  matchAt(regex, text, from)?.index ?? text.length;

/** It may return the place to go on from. */
export type Visit = (match: RegExpExecArray, end: number) => number | void;

/** Visits the matches of a global regex. */
export function eachMatch(regex: RegExp, text: string, visit: Visit): void {
  for (let from = 0, match; (match = matchAt(regex, text, from));) {
    const end = match.index + match[0].length;
    from = visit(match, end) ?? end;
  }
}

/** Up to so many characters before a place. */
export const textBefore = (text: string, at: number, length: number): string =>
  text.slice(Math.max(0, at - length), at);

/** The source of a regex that matches what any of these does. */
export const anyOf = (regexes: readonly RegExp[]): string =>
  `(?:${regexes.map(({ source }) => source).join('|')})`;

/** The source of a regex that matches any of the words, which are given with white space between them. */
export const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

/** The source of a regex in which each lower-case letter of ASCII also matches its capital. */
export const inAnyCase = (source: string): string =>
  source.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
