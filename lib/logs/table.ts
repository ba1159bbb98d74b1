// CSV and TSV exports. Each row is masked as a JSON object, whose keys are the names in the header.
import { TextDecoder } from 'node:util';
import { Token, opensLikeJson, parseValue, tokenize } from '../text/json-tokens';
import { type Cell, cellsOf, rewritten, separatorOf } from './cells';
import { type Line, type LineReader, type MaskEntry, settleAll, textOf } from './line';

export interface TableRules {
  readonly mask: MaskEntry;
  /** Whether a rule, or else a default rule, names the column. */
  isNamed(column: string): boolean;
  /** Masks a whole record by the patterns alone, if there are any. */
  readonly byPatterns: ((record: string) => string) | undefined;
}

/** A title may stand in so many records above the header. */
const MAX_TITLES = 5;
const MAX_HEADER_LINES = 20;
const OPEN_QUOTE = /^(?:[^"]*"[^"]*")*[^"]*(?<=^|[,;|\t])"[^"]*$/;
/** Past this, a quote is taken never to close. */
const MAX_LINES = 2000;
const MAX_LENGTH = 1 << 22;
const LABEL = /^(?=.*\p{L}|[^\0-\x7f])[^=\n{]{1,80}$/u;
/** A header in one of these reads as Latin-1. */
const CODE_PAGES = ['gbk', 'big5', 'shift_jis', 'euc-kr', 'windows-1251'];

const labelsIn = (cells: readonly Cell[]): number =>
  cells.filter(({ value }) => LABEL.test(value.trim())).length;

/** Whether a log without a telling name starts like a table. */
export function isHeaderLine(text: string, isNamed: TableRules['isNamed']): boolean {
  if (/^sep=.$/.test(text)) return true;
  if (text.length > 4096 || !/^"?[\p{L}_@#]/u.test(text) || /[=:{[]|[,;|] [^"]/.test(text)) return false;
  const cells = cellsOf(text, separatorOf(text), true)!;
  if (cells.length < 2 || labelsIn(cells) < cells.length) return false;
  return cells.length > 2 || cells.some(({ value }) => isNamed(value));
}

/** The members of a JSON object, with the text of each value. Nothing if it is none. */
function membersOf(json: string): [key: string, raw: string][] | undefined {
  const tokens = tokenize(json);
  if (tokens?.kinds[0] !== Token.Object) return undefined;
  const rawOf = (token: number): string => json.slice(tokens.starts[token], tokens.ends[token]);
  const members: [string, string][] = [];
  for (let key = 1; key < tokens.kinds.length; key = tokens.lastOf(key + 1) + 1)
    members.push([parseValue(rawOf(key)) as string, rawOf(key + 1)]);
  return members;
}

export class Table implements LineReader {
  private separator = ',';
  private isSeparatorStated = false;
  private columns: readonly string[] = [];
  private labels = 0;
  private records = 0;
  /** The records since the last blank line, and whether that line ended a table of some length. */
  private unbroken = 0;
  private isAfterGap = false;
  private lines: Line[] = [];
  private length = 0;

  constructor(private readonly rules: TableRules) {}

  push(line: Line): void {
    const { lines } = this;
    if (!lines.length && !line.text) {
      [this.isAfterGap, this.unbroken] = [this.unbroken > 1, 0];
      return line.settle('');
    }
    lines.push(line);
    if (lines.length === 1) this.unbroken++;
    if (!this.columns.length && lines.length < MAX_HEADER_LINES && OPEN_QUOTE.test(textOf(lines))) return;
    if ((lines.length === 1 || !this.columns.length) && this.readsHeader(textOf(lines))) {
      this.lines = [];
      return settleAll(lines, this.asText(textOf(lines), lines[0].number));
    }
    this.length += line.text.length;
    const cells =
      lines.length === 1 || line.text.replaceAll('""', '').includes('"')
        ? cellsOf(textOf(lines), this.separator)
        : undefined;
    // A stray quote, and not this line's, has opened the cell.
    if (cells && lines.length > 1 && cells.some(({ value, isQuoted }) => !isQuoted && value.includes('\n')))
      this.giveUp();
    else if (cells) this.settle(cells);
    else if (lines.length >= MAX_LINES || this.length > MAX_LENGTH) this.giveUp();
  }

  flush(reason: 'idle' | 'end'): void {
    while (reason === 'end' && this.lines.length) this.giveUp();
  }

  /** Reads the first line that is held as a record by itself. */
  private giveUp(): void {
    const rest = this.lines.splice(1);
    if (!this.columns.length) this.readsHeader(this.lines[0].text);
    this.settle(cellsOf(this.lines[0].text, this.separator, true)!);
    for (const line of rest) this.push(line);
  }

  /** Takes the line as the header if it is the first, or has more names than the title above it has cells. */
  private readsHeader(text: string): boolean {
    if (this.records++ > 0 && this.isAfterGap && this.unbroken === 1 && this.startsTable(text)) return true;
    if (this.records > MAX_TITLES) return false;
    const stated = this.records === 1 && /^"?sep=(.)"?$/.exec(text)?.[1];
    if (stated) return ([this.separator, this.isSeparatorStated] = [stated, true])[1];
    const separator = this.isSeparatorStated ? this.separator : separatorOf(text);
    const cells = cellsOf(text, separator, true)!;
    const filled = cells.filter(({ value }) => value.trim()).length;
    const isFirst = this.columns.length === 0;
    if (
      !isFirst &&
      (this.columns.some(this.rules.isNamed) || filled <= this.labels || labelsIn(cells) < filled)
    )
      return false;
    [this.separator, this.labels] = [separator, filled];
    this.columns = cells.map(({ value }) => this.columnOf(value.trim()));
    return true;
  }

  /** A report may hold several tables. A row that could as well belong to the one before stays under its rules too. */
  private startsTable(text: string): boolean {
    const { isNamed } = this.rules;
    const cells = cellsOf(text, this.separator, true)!;
    const named = cells.map(({ value }) => this.columnOf(value.trim()));
    if (labelsIn(cells) < cells.length || !named.some(isNamed)) return false;
    const earlier = cells.length === this.columns.length ? this.columns : [];
    const isLost = (at: number): boolean =>
      at < earlier.length && isNamed(earlier[at]) && !isNamed(named[at]);
    this.columns = named.map((column, at) => (isLost(at) ? earlier[at] : column));
    return !named.some((_, at) => isLost(at));
  }

  /** The spelling of a header's cell that the rules know, as `Card_Number` for "Card Number". */
  private columnOf(label: string): string {
    const joined = label.replace(/\s+/g, '_');
    const bytes = /^[\0-\xff]*[\x80-\xff]/.test(label) ? Buffer.from(label, 'latin1') : undefined;
    const decoded = bytes ? CODE_PAGES.map((page) => new TextDecoder(page).decode(bytes)) : [];
    return [label, joined, ...decoded].find(this.rules.isNamed) ?? joined;
  }

  private asText(text: string, number: number): string {
    return this.rules.mask({ text, number, kind: 'entry', isInner: false });
  }

  private settle(cells: readonly Cell[]): void {
    const { lines, separator, columns } = this;
    [this.lines, this.length] = [[], 0];
    const [{ number }] = lines;
    // With cells to spare, one of them has been split, and a named column may be any of those after its place.
    const spare = Math.max(0, cells.length - columns.length);
    const keys = cells.map(
      (_, at) =>
        (spare ? columns.slice(Math.max(0, at - spare), at + 1).find(this.rules.isNamed) : undefined) ??
        columns[at] ??
        '',
    );
    const values = this.masked(keys, cells, number);
    const record = cells.map((cell, at) => rewritten(cell, values[at], separator)).join(separator);
    // It may be no row at all.
    settleAll(lines, spare ? this.asText(record, number) : this.withPatterns(record));
  }

  private masked(keys: readonly string[], cells: readonly Cell[], number: number): string[] {
    const values = cells.map(({ value }) => value);
    const filled = [...values.keys()].filter((at) => values[at].trim());
    const rawOf = (value: string): string =>
      opensLikeJson(value) && tokenize(value) ? value.trim() : JSON.stringify(value);
    const text = `{${filled.map((at) => `${JSON.stringify(keys[at])}:${rawOf(values[at])}`).join()}}`;
    const result = this.rules.mask({ text, number, kind: 'row', isInner: true });
    if (result === text) return values;
    const members = membersOf(result);
    const isComplete = members?.length === filled.length;
    for (const at of filled) {
      // A rule may have removed a member, or the row may have been withheld.
      const raw =
        members && (isComplete || members[0]?.[0] === keys[at])
          ? members.shift()![1]
          : members
            ? 'null'
            : JSON.stringify(result);
      if (raw !== rawOf(values[at]))
        values[at] = raw[0] === '"' ? (parseValue(raw) as string) : raw === 'null' ? '' : raw;
    }
    return values;
  }

  /** A pattern may have been written for the separators around a value. Its stars are taken, but not on those. */
  private withPatterns(record: string): string {
    const masked = this.rules.byPatterns?.(record) ?? record;
    if (masked === record || masked.length !== record.length) return record;
    return record.replace(/[^",;\t|\n{}[\]:]+/g, (part, at: number) => masked.slice(at, at + part.length));
  }
}
