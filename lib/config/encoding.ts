// Text files as people save them.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { TextDecoder } from 'node:util';
import { ConfigError } from '../errors';

export interface Encoding {
  readonly name: 'utf8' | 'utf16le' | 'utf16be';
  /** The length of the byte-order mark. */
  readonly markLength: number;
}

/** By the byte-order mark, or else by the zero byte that UTF-16 gives each of two ASCII characters. */
export function sniffEncoding([a, b, c, d]: Uint8Array): Encoding {
  if (a === 0xef && b === 0xbb && c === 0xbf) return { name: 'utf8', markLength: 3 };
  if (a === 0xff && b === 0xfe) return { name: 'utf16le', markLength: 2 };
  if (a === 0xfe && b === 0xff) return { name: 'utf16be', markLength: 2 };
  if (a && b === 0 && c && d === 0) return { name: 'utf16le', markLength: 0 };
  return { name: a === 0 && b && c === 0 && d ? 'utf16be' : 'utf8', markLength: 0 };
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason =
      code === 'ENOENT'
        ? 'there is no such file'
        : code === 'EISDIR'
          ? 'this is a folder'
          : `the file cannot be read (${code})`;
    throw new ConfigError(reason, { file, fix: `check the path; a relative one starts at ${process.cwd()}` });
  }
}

/** Western text has its few other letters among ASCII ones. Other code pages give runs, and UTF-8 its own pairs. */
const looksWestern = (bytes: string): boolean =>
  !/[\x80-\xff]{3}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])|[\xc2-\xdf][\x80-\xbf]/.test(bytes);

/** The file's text, with its own line ends. `legacy` names the encoding of a file that is not Unicode, given its bytes as Latin-1. */
export function readRawText(file: string, legacy?: (bytes: string) => string | undefined): string {
  const bytes = readBytes(file);
  const { name, markLength } = sniffEncoding(bytes);
  const body = bytes.subarray(markLength);
  let label: string | undefined = name === 'utf8' ? 'utf-8' : name.replace('utf', 'utf-');
  if (name === 'utf8' && !isUtf8(body)) {
    const raw = body.toString('latin1');
    label = legacy?.(raw) ?? (looksWestern(raw) ? 'windows-1252' : undefined);
  }
  let text: string | undefined;
  try {
    text = label && new TextDecoder(label).decode(body);
  } catch {
    // An encoding that Node does not know is reported as the others are.
  }
  if (text !== undefined && !text.includes('\0')) return text;
  // A guessed code page would change the rule's letters, and the rule would silently match nothing.
  const line =
    body
      .toString()
      .split('\n')
      .findIndex((row) => /[\ufffd\0]/.test(row)) + 1;
  throw new ConfigError('the file is not UTF-8, UTF-16 or Western European text', {
    file,
    line,
    fix: 'save it as UTF-8',
  });
}

/** The file's text, with `\n` line ends. */
export const readText: typeof readRawText = (file, legacy) =>
  readRawText(file, legacy).replace(/\r\n?/g, '\n');
