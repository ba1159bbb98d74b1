// Masks that hide a range of characters and show the rest.
import { ConfigError } from '../errors';
import { lazy } from '../support/lazy';
import { type Mask, partial, whole } from './mask';

const segmenter = lazy(() => new Intl.Segmenter());
/** `Intl.Segmenter` takes quadratic time on Node 20. */
const LONGEST_SEGMENTED = 512;

/** What a reader sees as characters: a flag or an accented letter is one. */
function characters(text: string): string[] {
  if (text.length > LONGEST_SEGMENTED)
    return text.match(/[^](?:[\p{M}\p{Emoji_Modifier}]|\u200d[^])*/gu) ?? [];
  return Array.from(segmenter().segment(text), ({ segment }) => segment);
}

function hideUnits(text: string, start: number, end: number, char: string): string {
  const hidden = text.slice(start, end).length;
  return text.slice(0, start) + char.repeat(hidden) + text.slice(start + hidden);
}

/** Hides from `start` up to `end`, which counts from the back if it is negative. */
const hideRange = (text: string, start: number, end: number, char: string): string =>
  /[\u0300-\uffff]/.test(text)
    ? characters(text).fill(char, start, end).join('')
    : hideUnits(text, start, end, char);

export const keepEnds = (text: string, start: number, end: number, char = '*'): string =>
  hideRange(text, start, end ? -end : Infinity, char);

export const POSITION = /^(?:(\d+) *, *(\d+)|(.+)([<>])\((\d+) *, *(\d+)\))$/s;

/** `4,7` in the value, `@>(4,7)` before the first `@`, or `@<(1,3)` after it. */
export function position(spec: string, char = '*'): Mask {
  if (spec === 'password') return whole(() => char.repeat(6));
  const match = POSITION.exec(spec.trim()) ?? [];
  const [first, last] = [Number(match[1] ?? match[5]), Number(match[2] ?? match[6])];
  if (!(first >= 1 && last >= first)) {
    throw new ConfigError(`"${spec}" is not a position`, {
      fix: 'write a range that counts from 1, such as "4,7", "@>(4,7)" or "@<(1,3)"',
    });
  }
  const { 3: marker, 4: side } = match;
  const hide = (text: string): string => hideRange(text, first - 1, last, char);
  if (!marker) return partial(hide);
  return partial((text) => {
    const at = text.indexOf(marker);
    if (at < 0) return undefined;
    const after = at + marker.length;
    return side === '>'
      ? hide(text.slice(0, at)) + text.slice(at)
      : text.slice(0, after) + hide(text.slice(after));
  });
}

/** Counts digits only, and leaves the spaces and dashes between them. */
function keepDigits(text: string, start: number, end: number, least: number): string | undefined {
  if (/^\d+$/.test(text)) return text.length < least ? undefined : hideUnits(text, start, -end, '*');
  const total = text.replace(/[ ().+-]/g, '');
  if (total.length < least || /\D/.test(total)) return undefined;

  let seen = 0;
  return text.replace(/\d/g, (digit) => (seen++ < start || seen > total.length - end ? digit : '*'));
}

function email(text: string): string | undefined {
  const at = text.indexOf('@');
  if (at < 1 || text.includes('@', at + 1)) return undefined;
  const name = keepEnds(text.slice(0, at), 1, 0);
  return (name.endsWith('*') ? name : '*') + text.slice(at);
}

export const CUSTOMARY = {
  phone: partial((text) => keepDigits(text, 3, 4, 10)),
  email: partial(email),
  idCard: partial((text) => (text.length >= 15 ? keepEnds(text, 6, 4) : undefined)),
  bankCard: partial((text) => keepDigits(text, 6, 4, 12)),
  name: partial((text) => keepEnds(text, 1, 0)),
  address: partial((text) => keepEnds(text, 6, 0)),
};
