// Encoded text, which the rules have to read decoded: `%22` of a URL, `&quot;` of XML, `\x22` of nginx, `#012` of rsyslog.
import { lazy } from '../support/lazy';
import { endOf, matchAt } from '../support/matching';
import { EscapeMap } from './escapes';
import { gate } from './gates';
import { type Scan, near } from './scan';
import { Span } from './span';

export const ENCODED = gate(
  /%[\dA-Fa-f][\dA-Fa-f]|=[\w.-]+\+|&(?:lt|quot|apos|amp|#[\dxX][\dA-Fa-f]{1,4});|\\x[\dA-Fa-f][\dA-Fa-f]|#0(?:1[125]|33)/u,
  ['%', '+', '&', '\\', '#'],
);

/** An escape, or a parameter in which a form has written a plus for a space. */
const FORM_ENCODED = /%[\da-f]{2}|=[\w.-]+\+/gi;
const AT_ENCODED = near([ENCODED]);
const RUN_BEFORE = /(?<=([^\s"&]*))/y;
const RUN_AFTER = /[^\s"&]*/y;
/** The bytes of one character in UTF-8, each after a `lead`. */
const bytesAfter = (lead: string): string =>
  ['[0-7][\\da-f]', `[cd][\\da-f]${lead}[89ab][\\da-f]`, `e[\\da-f](?:${lead}[89ab][\\da-f]){2}`]
    .map((bytes) => lead + bytes)
    .join('|');

// Each match of these two is one character of the decoded text.
const PERCENT_ESCAPE = new RegExp(bytesAfter('%'), 'gi');
/** These encode a whole text, spaces and all. rsyslog writes a tab and the line ends in octal. */
const TEXT_ESCAPE = new RegExp(
  `&(?:[lg]t|quot|apos|amp|#\\d{1,4}|#x[\\da-f]{1,4});|${bytesAfter('\\\\x')}|#01[125]`,
  'gi',
);
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' };

function fromBytes(escape: string): string {
  if (escape.length <= 4) return String.fromCharCode(parseInt(escape.slice(-2), 16));
  return Buffer.from(escape.replace(/%|\\x/gi, ''), 'hex').toString()[0];
}

function fromTextEscape(escape: string): string {
  if (escape[0] === '\\') return fromBytes(escape);
  if (escape[0] === '#') return String.fromCharCode(parseInt(escape.slice(1), 8));
  const name = escape.slice(1, -1).toLowerCase();
  return ENTITIES[name] ?? String.fromCharCode(Number(`0${name.slice(1)}`));
}

/**
 * Runs `find` on each encoded part, decoded, and gives the spans their places in the text. The values that
 * field rules have `named` need no decoding, since they are hidden whole.
 */
export function findInEncoded(
  text: string,
  scan: Scan,
  named: readonly Span[] | undefined,
  find: (decoded: string) => Span[] | undefined,
): Span[] | undefined {
  const spans: Span[] = [];
  function search(written: string, offset: number, decoded: string, escapes: RegExp): void {
    const found = decoded !== written ? find(decoded) : undefined;
    const map = found && new EscapeMap(written, offset, escapes);
    for (const { start, end, rule, key, isToken } of found ?? []) {
      if (rule.mask.kind === 'none') continue;
      // The quotes of a JSON string stay as they are encoded.
      const quote = Number(isToken && decoded[start] === '"' && decoded[end - 1] === '"');
      spans.push(
        Object.assign(new Span(map!.written(start + quote), map!.written(end - quote), rule), { key }),
      );
    }
  }

  const startByEnd = lazy(
    () =>
      new Map(named?.flatMap(({ start, end, rule }) => (rule.mask.kind === 'none' ? [] : [[end, start]]))),
  );
  scan.eachMatch(FORM_ENCODED, AT_ENCODED, text, ({ index }) => {
    const end = endOf(RUN_AFTER, text, index);
    if (named && startByEnd().get(end)! <= index + Number(text[index] === '=')) return end;
    const start = index - matchAt(RUN_BEFORE, text, index)![1].length;
    const run = text.slice(start, end);
    // The plus in `pin=a+b` may be a space or a part of the secret, so both readings are tried. A value in encoded
    // quotes (`%22`, `%27`) is found whole either way.
    const spaced = run.replaceAll('+', ' ');
    for (const reading of spaced === run || /%2[27]/.test(run) ? [spaced] : [spaced, run])
      search(run, start, reading.replace(PERCENT_ESCAPE, fromBytes), PERCENT_ESCAPE);
    return end;
  });
  if ((text.includes('&') && text.includes(';')) || text.includes('\\x') || text.includes('#01'))
    search(text, 0, text.replace(TEXT_ESCAPE, fromTextEscape), TEXT_ESCAPE);
  return spans.length ? spans : undefined;
}
