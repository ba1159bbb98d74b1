// The ways in which a known value turns up in a log.
import { escape, escapersFor } from '../escapes';

/** A shorter text occurs in logs by chance, and stars in those places would give it away. */
export const MIN_LENGTH = 8;

const COMMON =
  /^(?:postgres(?:ql)?|rabbitmq|localhost|127\.0\.0\.1|(?:(?:my)?pass(?:w[o0]rd)?|p@ssw[o0]rd|secret|admin|root|test|qwerty|welcome|change-?(?:me|it))\d{0,4}!?|0?1234567(?:8(?:90?)?)?|(.)\1*)$/i;
/** Up to eleven letters that can be pronounced. */
const WORD = /^(?!.*[^aeiouy]{4})[A-Z]?[a-z]{1,11}$/;

export const isTooCommon = (text: string): boolean =>
  text.length < MIN_LENGTH || (text.length < 32 && (COMMON.test(text) || WORD.test(text)));

export interface Spelling {
  readonly text: string;
  /** In base64, the character before or after `text` also holds some bits of the value. */
  readonly before?: boolean;
  readonly after?: boolean;
}

function urlEncoded(text: string): string[] {
  if (!/[^\w.-]/.test(text)) return [];
  // Through UTF-8, since half a surrogate pair cannot be encoded.
  const whole = Buffer.from(text).toString();
  const forms = [
    encodeURI(whole),
    encodeURIComponent(whole),
    String(new URLSearchParams({ '': whole })).slice(1),
  ];
  // URL encodes each of its parts in its own way.
  const url = Object.assign(new URL('https://example.com'), { password: whole, search: whole, hash: whole });
  forms.push(url.password, url.search.slice(1), url.hash.slice(1));
  return forms
    .filter((form) => form.length >= MIN_LENGTH)
    .flatMap((form) => [form, form.replace(/%../g, (code) => code.toLowerCase())]);
}

/** The base64 characters that depend on the value alone, for each of its three offsets in a group of bytes. */
function inBase64(text: string): Spelling[] {
  const bytes = Buffer.from(`\0\0${text}`);
  return [0, 1, 2].flatMap((shift) => {
    const shifted = bytes.subarray(2 - shift);
    const [first, last] = [(shift * 4) / 3, (shifted.length * 4) / 3];
    return (['base64', 'base64url'] as const).map((alphabet) => ({
      text: shifted.toString(alphabet).slice(Math.ceil(first), Math.floor(last)),
      before: first % 1 !== 0,
      after: last % 1 !== 0,
    }));
  });
}

function escaped(text: string): string[] {
  const json = escape(text);
  const ascii = json.replace(/[^\0-~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return [
    text,
    ...escapersFor(text).map((spell) => spell(text)),
    escape(json),
    ascii,
    json.replaceAll('/', '\\/'),
  ];
}

/** Expects a value that is trimmed and not `isTooCommon`. */
export function spellingsOf(value: string): Spelling[] {
  // The first and last lines of a PEM key are the same for everyone.
  const lines = value.includes('\n')
    ? value
        .split('\n')
        .map((line) => line.trim())
        .filter((line) => !isTooCommon(line) && !line.startsWith('-----'))
    : [];
  const texts = new Set([...[value, ...lines].flatMap(escaped), ...urlEncoded(value)]);
  const encoded = new Map(inBase64(value).map((spelling) => [spelling.text, spelling]));
  return [...[...texts].map((text) => ({ text })), ...encoded.values()];
}
