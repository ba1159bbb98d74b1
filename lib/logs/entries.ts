// A log file does not say where an entry of several lines ends, so its lines have to tell.
import { type Line, type LineReader, type MaskEntry, settleAll, textOf } from './line';

const COLOURS = String.raw`(?:\x1b\[[\d;]*m)*`;
const HEADER = new RegExp(
  String.raw`^${COLOURS}\[?(?:\d{4}[-/]\d\d[-/]\d\d|\d\d:\d\d:\d\d|[A-Z][a-z]{2} [ \d]\d \d\d:|(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL)\b|(?:error|warn|info|http|verbose|debug|silly)${COLOURS}[:\]])`,
);
const CONTINUATION = /^(?:\s|[}\])]|Caused by|$)/;
const OPEN_KEY = /-{4} ?BEGIN (?!.*-{4} ?END )/;
/** The first line of JSON over many lines, or of what prettyPrint() writes. */
const OPENS_BLOCK = /^(?:\{|\[\s*(?:[{["]|$)|\s+[{[]\s*$)/;
const IN_BLOCK = /^(?:[\s"'}\],]|$)/;
const STRING_OR_BRACKET = /"[^"\\]*(?:\\.[^"\\]*)*"?|(?<!\w)'[^'\\]*(?:\\.[^'\\]*)*'|\x1b\[|[{}[\]]/g;

/** Past these, an entry is taken never to end. */
const MAX_LENGTH = 1 << 22;
const MAX_LINES_OF_TEXT = 1000;

const isJsonLine = (text: string): boolean =>
  text[0] === '{'
    ? (text.endsWith('}') || text.trimEnd().endsWith('}')) && /^\{\s*"/.test(text)
    : text[0] === '[' && /^\[\s*\{\s*"/.test(text) && text.trimEnd().endsWith(']');

function depthOf(text: string): number {
  let depth = 0;
  for (const sign of text.match(STRING_OR_BRACKET) ?? [])
    depth += Number(sign === '{' || sign === '[') - Number(sign === '}' || sign === ']');
  return depth;
}

export class Entries implements LineReader {
  private lines: Line[] = [];
  private length = 0;
  /** A `headed` entry starts with a time or a level, and takes in all up to the next. A `block` ends at its bracket. */
  private kind: 'headed' | 'block' | 'key' | 'plain' = 'plain';
  private depth = 0;
  private readonly maxLength: number;

  constructor(
    private readonly mask: MaskEntry,
    maxLength: number,
    private readonly isInner = false,
  ) {
    this.maxLength = Math.min(maxLength, MAX_LENGTH);
  }

  push(line: Line): void {
    const { text } = line;
    const isJson = isJsonLine(text);
    const isHeader = !isJson && HEADER.test(text);
    if (this.lines.length && this.length + text.length >= this.maxLength) this.overflow();
    if (this.lines.length && (isHeader || !this.takes(text, isJson))) this.flush('end');

    if (!this.lines.length) {
      if (isJson)
        return line.settle(this.mask({ text, number: line.number, kind: 'entry', isInner: this.isInner }));
      this.kind = isHeader ? 'headed' : OPENS_BLOCK.test(text) ? 'block' : 'plain';
    }
    this.lines.push(line);
    this.length += text.length + 1;
    if (this.kind === 'block') {
      if ((this.depth += depthOf(text)) <= 0) this.flush('end');
    } else if (this.kind !== 'headed' && text.includes('----'))
      this.kind = OPEN_KEY.test(text) ? 'key' : text.includes('END ') ? 'plain' : this.kind;
  }

  private takes(text: string, isJson: boolean): boolean {
    const { kind, lines } = this;
    if (kind === 'block') {
      // A bracket at the margin starts the next entry, unless this one is a list that does not indent its items.
      const isFlat = lines[0].text[0] === '[' && !/^\s/.test(lines[1]?.text ?? '');
      return IN_BLOCK.test(text) || (isFlat && /[[,]\s*$/.test(lines.at(-1)!.text) && /^[{[\d-]/.test(text));
    }
    if (isJson || lines.length >= MAX_LINES_OF_TEXT) return false;
    const isOpener = /^[{[]\s*$/.test(kind === 'headed' ? text : text.trimStart());
    return !isOpener && (kind !== 'plain' || CONTINUATION.test(text));
  }

  /** A block that is too long is read again without its first line, so that each object in it is an entry. */
  private overflow(): void {
    const rest = this.kind === 'block' ? this.lines.splice(1) : [];
    this.flush('end');
    for (const line of rest) this.push(line);
  }

  flush(reason: 'idle' | 'end'): void {
    const { lines } = this;
    if (!lines.length || (reason === 'idle' && this.kind === 'block')) return;
    [this.lines, this.length, this.depth] = [[], 0, 0];
    // Empty lines stand between entries.
    const blanks = lines.splice(lines.findLastIndex(({ text }) => text !== '') + 1);
    if (lines.length)
      settleAll(
        lines,
        this.mask({ text: textOf(lines), number: lines[0].number, kind: 'entry', isInner: this.isInner }),
      );
    for (const blank of blanks) blank.settle('');
  }
}
