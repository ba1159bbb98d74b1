// JSON's string escapes: adds them, takes them out, and maps places between the two forms of a string.
import { eachMatch } from '../support/matching';

export const QUOTE = 34;
const BACKSLASH = 92;

const ESCAPE = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g;
const MEANINGS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

const meaning = (escape: string): string =>
  escape.length === 6
    ? String.fromCharCode(parseInt(escape.slice(2), 16))
    : (MEANINGS[escape[1]] ?? escape[1]);

/** What JSON.parse takes between quotes. It unescapes many times faster than a replacement does. */
const VALID_STRING = /^[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*$/;
/** Past this, V8's regex engine may run out of stack on that test. */
const MAX_PARSED = 1 << 16;

/** An invalid escape, such as `\q`, stays as it is. */
export function unescape(text: string, times = 1): string {
  for (let i = 0; i < times && text.includes('\\'); i++) {
    const isValid = text.length < MAX_PARSED && VALID_STRING.test(text);
    text = isValid ? (JSON.parse(`"${text}"`) as string) : text.replace(ESCAPE, meaning);
  }
  return text;
}

export function escape(text: string, times = 1): string {
  for (let i = 0; i < times; i++) text = JSON.stringify(text).slice(1, -1);
  return text;
}

/** As util.inspect writes a string between single quotes. */
const inspected = (text: string): string =>
  escape(text).replace(/\\(.)/g, (all, char) => (char === '"' ? char : all));

const ESCAPERS = [escape, inspected, (text: string): string => inspected(text).replaceAll("'", "\\'")];

/** The ways in which a format may have escaped the text. */
export const escapersFor = (text: string): readonly ((text: string) => string)[] =>
  /["\\\0-\x1f]/.test(text) ? ESCAPERS : [];

export const XML_ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

export function backslashesBefore(text: string, at: number): number {
  let count = 0;
  while (text.charCodeAt(at - count - 1) === BACKSLASH) count++;
  return count;
}

/** The first quote at or after `from` that is not escaped, or -1. */
export function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at !== -1 && backslashesBefore(text, at) % 2) at = text.indexOf('"', at + 1);
  return at;
}

/** The last index of a sorted list whose value is at most `limit`, or -1. */
export function lastAtMost<T>(
  sorted: readonly T[],
  limit: number,
  valueOf: (item: T) => number = Number,
): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (valueOf(sorted[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Where the escapes of one string lie, to carry places between its written form and its value. */
export class EscapeMap {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly decodedAt: number[] = [];

  constructor(
    written: string,
    private readonly offset: number,
    /** Each match of this regex stands for one character of the value. */
    escapes = ESCAPE,
  ) {
    let saved = 0;
    eachMatch(escapes, written, ({ 0: found, index }) => {
      this.starts.push(offset + index);
      this.ends.push(offset + index + found.length);
      this.decodedAt.push(index - saved);
      saved += found.length - 1;
    });
  }

  /** Converts a place in the unescaped value to a place in the text. */
  written(decoded: number): number {
    const before = lastAtMost(this.decodedAt, decoded - 1);
    return before < 0 ? this.offset + decoded : this.ends[before] + decoded - this.decodedAt[before] - 1;
  }

  /** Converts the edge of a span in the text to a place in the unescaped value. */
  decoded(at: number, edge: 'start' | 'end'): number {
    const place = this.aligned(at, edge);
    const before = lastAtMost(this.ends, place);
    return before < 0 ? place - this.offset : this.decodedAt[before] + 1 + place - this.ends[before];
  }

  /**
   * Moves the edge of a span out of an escape. A `\uXXXX` that a rule touched is hidden whole. Half of a `\n`
   * or `\"` was matched by accident and is left: the rule sees the real character in the decoded string.
   */
  aligned(at: number, edge: 'start' | 'end'): number {
    const index = lastAtMost(this.starts, at - 1);
    if (index < 0 || this.ends[index] <= at) return at;
    const grows = this.ends[index] - this.starts[index] === 6;
    return grows === (edge === 'start') ? this.starts[index] : this.ends[index];
  }
}
