// A log file does not say where an entry of several lines ends, so its lines have to tell.
import { type CutEntry, type MaskCutEntry, withholdAt } from './cuts';
import { type Line, type LineReader, settleAll, textOf } from './line';
import { LongJson } from './long-json';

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

/** Past this, a text ends before the next line that does not hang from its first. */
const MAX_LINES_OF_TEXT = 1000;
/** Past this, a list is masked item by item, so that each item has the time of one entry. */
const LONG_LIST = 1 << 22;

const isJsonLine = (text: string): boolean =>
  text[0] === '{'
    ? (text.endsWith('}') || text.trimEnd().endsWith('}')) && /^\{\s*"/.test(text)
    : text[0] === '[' && /^\[\s*\{\s*"/.test(text) && text.trimEnd().endsWith(']');

const indentOf = (text: string): number => text.length - text.trimStart().length;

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
  private first = '';
  private second: string | undefined;
  private last = '';
  private count = 0;
  private longJson: LongJson | undefined;
  /** The entry is too long, and its lines are dropped up to its end. */
  private isWithheld = false;

  constructor(
    private readonly mask: MaskCutEntry,
    private readonly maxLength: number,
    private readonly isInner = false,
  ) {}

  push(line: Line): void {
    const { text } = line;
    const isJson = isJsonLine(text);
    const isHeader = !isJson && HEADER.test(text);
    if (this.count && (isHeader || !this.takes(text, isJson))) this.flush('end');
    const isFull = (): boolean => this.length + text.length + (this.longJson?.margin ?? 0) >= this.maxLength;
    if (
      this.count &&
      this.kind !== 'block' &&
      (this.count >= MAX_LINES_OF_TEXT || isFull()) &&
      !this.hangs(text)
    )
      this.end('goesOn');
    while (this.lines.length && isFull()) this.makeRoom();

    if (!this.count) {
      if (isJson)
        return line.settle(this.mask({ text, number: line.number, kind: 'entry', isInner: this.isInner }));
      this.kind = isHeader ? 'headed' : OPENS_BLOCK.test(text) ? 'block' : 'plain';
      [this.first, this.second] = [text, undefined];
    } else this.second ??= text;
    this.last = text;
    this.count++;
    if (this.isWithheld) line.settle(null);
    else {
      this.lines.push(line);
      this.length += text.length + 1;
    }
    if (this.kind !== 'block' && (this.depth > 0 || /[{[]$/.test(text))) this.depth += depthOf(text);
    if (this.kind === 'block') {
      if ((this.depth += depthOf(text)) <= 0) this.flush('end');
      else if (this.depth === 1 && this.first[0] === '[' && text.endsWith(',')) this.settleItems();
    } else if (this.kind !== 'headed' && text.includes('----'))
      this.kind = OPEN_KEY.test(text) ? 'key' : text.includes('END ') ? 'plain' : this.kind;
  }

  private takes(text: string, isJson: boolean): boolean {
    const { kind } = this;
    if (kind === 'block') {
      // A bracket at the margin starts the next entry, unless this one is a list that does not indent its items.
      const isFlat = this.first[0] === '[' && !/^\s/.test(this.second ?? '');
      return IN_BLOCK.test(text) || (isFlat && /[[,]\s*$/.test(this.last) && /^[{[\d-]/.test(text));
    }
    if (isJson) return false;
    const isOpener = /^[{[]\s*$/.test(kind === 'headed' ? text : text.trimStart());
    return !isOpener && (kind !== 'plain' || CONTINUATION.test(text));
  }

  /** Whether the line would lose its meaning without those above it. */
  private hangs(text: string): boolean {
    if (this.depth > 0 && IN_BLOCK.test(text)) return true;
    return text === '' ? this.last !== '' : indentOf(text) > indentOf(this.first);
  }

  /** Settles a piece of JSON. Any other entry that is too long is withheld. */
  private makeRoom(): void {
    const { lines, mask } = this;
    if (this.kind === 'block') this.longJson ??= new LongJson(mask, this.maxLength, this.isInner);
    const settled = this.longJson?.settleSome(lines) ?? 0;
    if (!settled) {
      lines.forEach((line, at) => line.settle(at ? null : withholdAt(mask, line.number)));
      this.isWithheld = true;
    }
    this.drop(settled || lines.length);
  }

  private settleItems(): void {
    if (!this.longJson && this.length < LONG_LIST) return;
    const { lines } = this;
    const longJson = (this.longJson ??= new LongJson(this.mask, this.maxLength, this.isInner));
    let [settled, depth] = [0, longJson.depth];
    for (const [at, { text }] of lines.entries()) {
      if ((depth += depthOf(text)) !== 1 || !text.endsWith(',')) continue;
      settled += longJson.settleSome(lines.slice(settled, at + 1));
      if (settled <= at) break;
    }
    if (settled) this.drop(settled);
  }

  private drop(count: number): void {
    this.lines = this.lines.slice(count);
    this.length = this.lines.reduce((sum, { text }) => sum + text.length + 1, 0);
  }

  flush(reason: 'idle' | 'end'): void {
    if (reason === 'end' || (this.depth <= 0 && !this.isWithheld)) this.end();
  }

  private end(cut?: CutEntry['cut']): void {
    const { lines, longJson, isInner } = this;
    [this.lines, this.length, this.depth, this.count] = [[], 0, 0, 0];
    [this.longJson, this.isWithheld] = [undefined, false];
    // Empty lines stand between entries.
    const blanks = lines.splice(lines.findLastIndex(({ text }) => text !== '') + 1);
    if (lines.length && longJson) longJson.settleRest(lines);
    else if (lines.length)
      settleAll(
        lines,
        this.mask({ text: textOf(lines), number: lines[0].number, kind: 'entry', isInner, cut }),
      );
    for (const blank of blanks) blank.settle('');
  }
}
