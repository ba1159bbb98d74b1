// Splits a JSON text into keys and values, and records where each starts and ends.
import { codeAt } from '../../support/code-at';
import { QUOTE, closingQuote, lastAtMost, unescape } from '../escapes';

export enum Token {
  Key,
  String,
  Literal,
  Object,
  Array,
}

const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** The keys and values of a JSON text in order, by their places. A container ends after its last member. */
export class JsonTokens {
  readonly kinds: Token[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  add(kind: Token, start: number, end: number): number {
    this.kinds.push(kind);
    this.starts.push(start);
    return this.ends.push(end) - 1;
  }

  /** The last token that starts at or before a place. */
  at(place: number): number {
    return lastAtMost(this.starts, place);
  }

  /** The last token of a value, which is the value itself unless it has members. */
  lastOf(index: number): number {
    return this.kinds[index] < Token.Object ? index : this.at(this.ends[index] - 1);
  }

  isQuoted(index: number): boolean {
    return this.kinds[index] === Token.Key || this.kinds[index] === Token.String;
  }
}

function skipSpace(text: string, at: number): number {
  for (let code = codeAt(text, at); code === 32 || code === 10 || code === 13 || code === 9;)
    code = codeAt(text, ++at);
  return at;
}

export function opensLikeJson(text: string): boolean {
  const first = text[skipSpace(text, 0)];
  return first === '{' || first === '[';
}

/** Undefined unless the text is one object or array. There is no recursion, so depth cannot overflow the stack. */
export function tokenize(text: string): JsonTokens | undefined {
  if (!opensLikeJson(text)) return undefined;
  const tokens = new JsonTokens();
  const open: number[] = [];
  const inObject = (): boolean => tokens.kinds[open[open.length - 1]] === Token.Object;
  const quoted = (kind: Token, start: number): number => {
    const end = codeAt(text, start) === QUOTE ? closingQuote(text, start + 1) + 1 : 0;
    if (end) tokens.add(kind, start, end);
    return end;
  };

  for (let at = skipSpace(text, 0); ; at = skipSpace(text, at)) {
    if (open.length && inObject()) {
      const end = quoted(Token.Key, at);
      at = skipSpace(text, end);
      if (!end || text[at] !== ':') return undefined;
      at = skipSpace(text, at + 1);
    }
    const first = text[at];
    if (first === '{' || first === '[') {
      open.push(tokens.add(first === '{' ? Token.Object : Token.Array, at, 0));
      at = skipSpace(text, at + 1);
      if (text[at] !== (first === '{' ? '}' : ']')) continue;
    } else if (first === '"') {
      at = quoted(Token.String, at);
      if (!at) return undefined;
    } else {
      LITERAL.lastIndex = at;
      if (!LITERAL.test(text)) return undefined;
      tokens.add(Token.Literal, at, LITERAL.lastIndex);
      at = LITERAL.lastIndex;
    }
    for (at = skipSpace(text, at); text[at] === (inObject() ? '}' : ']'); at = skipSpace(text, at)) {
      tokens.ends[open.pop()!] = ++at;
      if (!open.length) return skipSpace(text, at) === text.length ? tokens : undefined;
    }
    if (text[at++] !== ',') return undefined;
  }
}

/** The value that a token spells. */
export function parseValue(raw: string): unknown {
  if (raw[0] === '"') return unescape(raw.slice(1, -1));
  if (/^-?\d{16,}$/.test(raw) && !Number.isSafeInteger(Number(raw))) return BigInt(raw);
  try {
    return JSON.parse(raw);
  } catch {
    // `tokenize` accepts raw line breaks and invalid escapes in strings, and `JSON.parse` does not.
    return {};
  }
}
