// Values on the lines below their key: block scalars, lists and maps.
import { matchAt } from '../../support/matching';
import type { Pair, ValueReader } from './pair';

const LINE_START = /(?<=(^|\n)([ \t]{0,256}(?:- ){0,8})["']?)/y;
const HEADER =
  /(?:[!&]\S{0,64} {1,8}){0,2}([|>][+\-\d]{0,2})?[ \t]{0,64}(?:(?<=\s)#[^\n]{0,1024})?(?=\r?\n|$)/y;
const NEXT_LINE = /(?:\r?\n[ \t]*(?=\r?\n)){0,64}\r?\n([ \t]*)(- +)?([^\r\n]*)/y;

/** Whether the key is the first thing on one of several lines. */
export function startsYamlLine(text: string, { separator, nameStart, end }: Pair): boolean {
  const line = separator === ':' && text[end] === ' ' ? matchAt(LINE_START, text, nameStart) : null;
  return !!line && (line[1] !== '' || text.includes('\n', nameStart));
}

const FOLDED_LINE = /\r?\n([ \t]{1,256})(?!at |- |["']?[\w.-]{1,64}["']?:\s)[^\s#{}[\]][^\r\n]*/y;

/** A long value goes on in the lines below it that are indented further. */
export function foldedEnd(text: string, end: number, pair: Pair): number {
  if (!/[\r\n]/.test(text[end] ?? '') || !startsYamlLine(text, pair)) return end;
  const depth = matchAt(LINE_START, text, pair.nameStart)![2].length;
  while ((matchAt(FOLDED_LINE, text, end)?.[1].length ?? 0) > depth) end = FOLDED_LINE.lastIndex;
  return end;
}

export const yamlBlock: ValueReader = (text, at, pair) => {
  const header = pair.separator === ':' ? matchAt(HEADER, text, at) : null;
  if (!header) return undefined;
  const isScalar = header[1] !== undefined;
  const depth = matchAt(LINE_START, text, pair.nameStart)?.[2].length;
  // With no `|` or `>`, the key has to start its line, or a sentence that ends in "password:" would count as YAML.
  if (depth === undefined && !isScalar) return undefined;

  let [start, end] = [-1, at + header[0].length];
  for (let line; (line = matchAt(NEXT_LINE, text, end)); end = NEXT_LINE.lastIndex) {
    const { 1: indent, 2: dash = '', 3: content } = line;
    // A list may stand as far left as its key.
    const isInside = indent.length + Number(dash !== '' && !isScalar) > (depth ?? 0);
    if (!isInside || (!isScalar && /^at \S/.test(content))) break;
    if (start === -1) start = NEXT_LINE.lastIndex - content.length - (isScalar ? dash.length : 0);
  }
  // `password: |` with no lines below has nothing to hide. Stars on the `|` would only make the text look safe.
  if (start === -1) return isScalar ? { start: end, end, isQuoted: false, isSimple: true } : undefined;
  return { start, end, isQuoted: false, isSimple: isScalar };
};
