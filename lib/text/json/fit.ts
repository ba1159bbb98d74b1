// Fits the spans of rules that read a JSON line as plain text to its keys and values, so that the line stays valid.
import type { Refine } from '../../regex/search/search';
import { EscapeMap, QUOTE, backslashesBefore, closingQuote } from '../escapes';
import { Span } from '../span';
import { type JsonTokens, Token } from './tokens';

const CAN_FOLLOW_A_STRING = ':,}] \t\r\n';
const CAN_STAND_OUTSIDE_STRINGS = /^[\d\s:,{}[\].+Ea-z-]*$/;

/** Whether starring is safe even if the text, which has no backslash, turns out to be JSON. */
export function isInsideString(text: string, { start, end, rule }: Span): boolean {
  if (rule.mask.kind !== 'fill' || text.indexOf('"', start) < end) return false;
  if (text.charCodeAt(start - 1) === QUOTE && !CAN_FOLLOW_A_STRING.includes(text[start])) return true;
  if (text.charCodeAt(end) === QUOTE && !':,{[ \t\r\n'.includes(text[end - 1])) return true;
  return !CAN_STAND_OUTSIDE_STRINGS.test(text.slice(start, end));
}

/** Whether the quote at this place stands where JSON starts a string. */
export function opensString(text: string, at: number): boolean {
  if (text.charCodeAt(at) !== QUOTE) return false;
  while (text.charCodeAt(--at) <= 32);
  return at >= 0 && (text[at] === ':' || text[at] === ',' || text[at] === '[' || text[at] === '{');
}

/**
 * In `{"pin":"a\"b"}` the pattern `"pin":"([^"]*)"` stops at the escaped quote. This extends its span to the real end.
 */
export function runOn(text: string, span: Span): void {
  if (text.charCodeAt(span.end) !== QUOTE || backslashesBefore(text, span.end) % 2 === 0) return;
  if (!opensString(text, span.start - 1)) return;
  const end = closingQuote(text, span.start);
  if (end > span.end) span.end = end;
}

/**
 * In `{"a":"pin=1","b":2}` the pattern `pin=(\S+)` runs out of the string. This ends such a match with the string, if
 * the pattern also matches there.
 */
export const endingWithString =
  (text: string, tokens: JsonTokens): Refine =>
  ({ branch, match }) => {
    const last = match.index + match[0].length - 1;
    let index = tokens.at(match.index);
    // The match may start at a key and go on into its value.
    if (tokens.kinds[index] === Token.Key && last >= tokens.ends[index]) index++;
    const end = tokens.ends[index] - 1;
    if (tokens.kinds[index] !== Token.String || match.index >= end || last <= end) return match;
    const shorter = branch.matchAt(text.slice(0, end), match.index);
    const hidesAsMuch = shorter && branch.groups.every(({ slot }) => !match[slot] || shorter[slot]);
    return hidesAsMuch ? shorter : match;
  };

/** The token of the value of an entry's `level`, or -1. */
function levelToken(text: string, tokens: JsonTokens): number {
  for (let key = 1; tokens.kinds[key] === Token.Key; key = tokens.lastOf(key + 1) + 1)
    if (text.startsWith('"level"', tokens.starts[key])) return key + 1;
  return -1;
}

/** Cuts spans down to the parts of keys and values that they cover. */
export function fitToJson(
  text: string,
  tokens: JsonTokens,
  spans: readonly Span[],
  isEntry: boolean,
): Span[] {
  const { kinds, starts, ends } = tokens;
  const maps = new Map<number, EscapeMap>();
  const fitted: Span[] = [];
  // A `replace` rule that cuts a long line at its 100th character would otherwise empty the level.
  const level = isEntry && spans.some(({ rule }) => rule.kind === 'replace') ? levelToken(text, tokens) : -1;

  function piece(span: Span, index: number, replacement: string | undefined): Span | undefined {
    const quote = Number(tokens.isQuoted(index));
    const [first, last] = [starts[index] + quote, ends[index] - quote];
    const part = new Span(Math.max(span.start, first), Math.min(span.end, last), span.rule, replacement);
    if (part.start > part.end) return undefined;
    if (kinds[index - 1] === Token.Key) part.key = text.slice(starts[index - 1] + 1, ends[index - 1] - 1);
    if (quote) {
      if (!maps.has(index)) maps.set(index, new EscapeMap(text.slice(first, last), first));
      part.start = maps.get(index)!.aligned(part.start, 'start');
      part.end = maps.get(index)!.aligned(part.end, 'end');
      part.escapes = 1;
    } else part.literal = [first, last];
    return part.start < part.end || (span.start === span.end && part.start === part.end) ? part : undefined;
  }

  for (const span of spans) {
    let replacement = span.text;
    // Keys are structure, unless the span lies in one or covers the whole object that holds it.
    let coveredUntil = 0;
    for (let index = Math.max(0, tokens.at(span.start)); starts[index] <= span.end; index++) {
      if (kinds[index] >= Token.Object) {
        if (starts[index] >= span.start && ends[index] <= span.end)
          coveredUntil = Math.max(coveredUntil, ends[index]);
        continue;
      }
      const liesInside = starts[index] <= span.start && span.end <= ends[index];
      if (
        kinds[index] === Token.Key &&
        !liesInside &&
        (starts[index] >= coveredUntil || span.text !== undefined)
      )
        continue;
      if (index === level && span.rule.kind === 'replace' && !liesInside) continue;
      const part = piece(span, index, replacement);
      if (!part) continue;
      fitted.push(part);
      if (replacement !== undefined) replacement = '';
    }
  }
  return fitted;
}
