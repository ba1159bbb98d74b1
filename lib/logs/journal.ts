// `journalctl -o json` writes a value with a colour code, or that is not UTF-8, as bytes: `"MESSAGE":[27,91,…]`.
import { isUtf8 } from 'node:buffer';
import { parseValue, tokenize } from '../text/json/tokens';
import type { MaskEntry } from './line';

/** journalctl writes these into every record, even with `--output-fields`. */
const JOURNAL_KEY = /"__(?:CURSOR|REALTIME_TIMESTAMP)"\s*:/;
/** Strings are matched too, so that a list inside one is skipped. */
const STRING_OR_LIST = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|\[(\s*)(\d[\d\s,]*)\]/g;

/** Masks the text as a field of that name. `key` is in its quotes. */
function maskField(key: string, text: string, number: number, mask: MaskEntry): string {
  const result = mask({ text: `{${key}:${JSON.stringify(text)}}`, number, kind: 'entry', isInner: true });
  // A field that is withheld gives a placeholder in place of the JSON, and one that is removed gives `{}`.
  return tokenize(result) ? String(Object.values(parseValue(result) as object)[0] ?? '') : result;
}

/** The same bytes if nothing in them is hidden. */
function maskBytes(bytes: Buffer, maskText: (text: string) => string): Buffer {
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  const masked = maskText(text);
  if (masked === text) return bytes;
  return Buffer.from(encoding === 'utf8' ? masked : masked.replace(/[^\0-\xff]/gu, '*'), encoding);
}

/** After each record of a journal, also masks the text in its lists of bytes. They stay lists of bytes. */
export function withJournalBytes(mask: MaskEntry): MaskEntry {
  return (entry) => {
    const masked = mask(entry);
    if (!entry.text.includes('"__') || !JOURNAL_KEY.test(entry.text)) return masked;
    let key = '""';
    return masked.replace(
      STRING_OR_LIST,
      (written, string?: string, colon?: string, padding?: string, list?: string) => {
        if (string && colon) key = string;
        const numbers = list?.split(',').map(Number);
        if (!list || !numbers?.every((number) => number < 256)) return written;
        const bytes = Buffer.from(numbers);
        const result = maskBytes(bytes, (text) => maskField(key, text, entry.number, mask));
        if (result === bytes) return written;
        const comma = /,\s*/.exec(list)?.[0] ?? ',';
        return `[${padding}${result.join(comma)}${list.slice(list.trimEnd().length)}]`;
      },
    );
  };
}
