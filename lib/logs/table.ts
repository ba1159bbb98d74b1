// CSV and TSV exports. Each row is masked as a JSON object, whose keys are the names in the header.
import { Token, opensLikeJson, parseValue, tokenize } from '../text/json/tokens';
import { type Cell, cellsOf, rewritten } from './cells';
import { reportLost } from './cuts';
import { HEADER_LINES, type Header, type IsNamed, columnOf, isLabel, mayBeHeader } from './header';
import { type Line, type LineReader, type MaskEntry, keptBreaks, settleAll, textOf } from './line';
import type { MaskRecord } from './record-patterns';
import { quotesIn, unquotedCells } from './stray-quotes';

export interface TableRules {
  readonly mask: MaskEntry;
  readonly isNamed: IsNamed;
  /** Masks a whole record by the patterns alone, if there are any. */
  readonly byPatterns: MaskRecord | undefined;
}

/** The header of a later table is among so many records after a blank line. */
const MAX_TITLES = 5;
/** Past this, a quote is taken never to close. */
const MAX_LINES = 2000;
const MAX_LENGTH = 1 << 22;
/** A line that starts with a bracket, or with a time and a message. */
const LOG_LINE = /^[{[]|^[^,;|\t]{0,30}\d:\d\d[\d:.,Z+\]-]* +\S/;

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
  private readonly separator: string;
  private columns: readonly string[];
  /** The records since the last blank line, and whether that line ended a table of some length. */
  private unbroken = 1;
  private isAfterGap = false;
  /** Each record since the last blank line had one filled cell. */
  private isBelowTitle = false;
  private lines: Line[] = [];
  private length = 0;
  /** The line of a quote that was given up at a limit, until the next quote shows whether it was a stray one. */
  private cutAt: number | undefined;
  /** The line taken for the header looks like a title, so the real header may still come. */
  private lacksHeader: boolean;

  /** It is given the lines below the header. If the file may be a log after all, `log` takes those that are no rows. */
  constructor(
    private readonly rules: TableRules,
    { separator, columns }: Pick<Header, 'separator' | 'columns'>,
    private readonly log?: LineReader,
  ) {
    [this.separator, this.columns] = [separator, columns];
    this.lacksHeader =
      columns.length > 0 && columns.filter(Boolean).length < 2 && !columns.some(rules.isNamed);
  }

  push(line: Line): void {
    const { lines } = this;
    this.checkCut(line.text);
    if (!lines.length && !line.text) {
      if (this.unbroken) [this.isAfterGap, this.unbroken] = [this.unbroken > 1 || this.isAfterGap, 0];
      this.isBelowTitle = true;
      return this.log ? this.log.push(line) : line.settle('');
    }
    if (!lines.length) {
      this.unbroken++;
      if (this.log && this.isLogLine(line.text)) return this.log.push(line);
      this.log?.flush('end');
      if (this.isAfterGap && this.unbroken <= MAX_TITLES && this.startsTable(line.text)) {
        this.isBelowTitle = this.lacksHeader = false;
        return line.settle(this.asText(line.text, line.number));
      }
      this.checkLateHeader(line);
    }
    lines.push(line);
    this.length += line.text.length;
    const cells =
      lines.length === 1 || line.text.replaceAll('""', '').includes('"')
        ? cellsOf(textOf(lines), this.separator)
        : undefined;
    // This line's quote does not close the cell, so the quote that opened it was a stray one.
    if (cells && lines.length > 1 && cells.some(({ value, isQuoted }) => !isQuoted && value.includes('\n')))
      this.giveUp();
    else if (cells) this.settleRecord(cells);
    else if (lines.length >= MAX_LINES || this.length > MAX_LENGTH) {
      this.cutAt = lines[0].number;
      this.giveUp();
    }
  }

  flush(reason: 'idle' | 'end'): void {
    while (reason === 'end' && this.lines.length) this.giveUp();
    this.log?.flush(reason);
  }

  /** If the quote closes after all, the lines of its record have been read under the wrong columns. */
  private checkCut(text: string): void {
    if (this.cutAt === undefined || !text.replaceAll('""', '').includes('"')) return;
    if (cellsOf(`"${text}`, this.separator, true)![0].isQuoted) reportLost(this.rules.mask, this.cutAt);
    this.cutAt = undefined;
  }

  private checkLateHeader({ text, number }: Line): void {
    if (!this.lacksHeader || number <= HEADER_LINES || number > MAX_LINES) return;
    if (!mayBeHeader(text, this.rules.isNamed)) return;
    this.lacksHeader = false;
    reportLost(this.rules.mask, number);
  }

  private isLogLine(text: string): boolean {
    const cells = cellsOf(text, this.separator);
    const isJson = opensLikeJson(text) && tokenize(text) !== undefined;
    const width = cells?.length ?? this.columns.length;
    return isJson || width === 1 || (width !== this.columns.length && LOG_LINE.test(text));
  }

  private settleRecord(cells: readonly Cell[]): void {
    const { lines, separator, columns, rules } = this;
    const quotes = quotesIn(cells, separator, columns, rules.isNamed);
    if (quotes === 'stray') return this.giveUp(unquotedCells(lines[0].text, separator));
    if (quotes === 'unclear') reportLost(rules.mask, lines[0].number);
    this.settle(cells);
  }

  /** Settles the first held line as a record by itself, and reads the others again. */
  private giveUp(cells = cellsOf(this.lines[0].text, this.separator, true)!): void {
    const rest = this.lines.splice(1);
    this.settle(cells);
    for (const line of rest) this.push(line);
  }

  /** A report may hold several tables. A row that could as well belong to the one before stays under its rules too. */
  private startsTable(text: string): boolean {
    const { isNamed } = this.rules;
    const cells = cellsOf(text, this.separator, true)!;
    const named = cells.map((cell) => columnOf(cell, isNamed));
    if (!cells.every(isLabel) || !named.some(isNamed)) return false;
    // Further down, only a line below a title is a header.
    if (this.unbroken > 1 && (cells.length < 2 || !this.isBelowTitle)) return false;
    const earlier = cells.length === this.columns.length ? this.columns : [];
    const isLost = (at: number): boolean =>
      at < earlier.length && isNamed(earlier[at]) && !isNamed(named[at]);
    this.columns = named.map((column, at) => (isLost(at) ? earlier[at] : column));
    return !named.some((_, at) => isLost(at));
  }

  private asText(text: string, number: number): string {
    return this.rules.mask({ text, number, kind: 'entry', isInner: false });
  }

  private settle(cells: readonly Cell[]): void {
    const { lines, separator, columns } = this;
    [this.lines, this.length] = [[], 0];
    const [{ number }] = lines;
    // Extra cells mean that a value held a separator, so a named column may have moved right by that many.
    const spare = Math.max(0, cells.length - columns.length);
    const keys = cells.map(
      (_, at) =>
        (spare ? columns.slice(Math.max(0, at - spare), at + 1).find(this.rules.isNamed) : undefined) ??
        columns[at] ??
        '',
    );
    const values = this.masked(keys, cells, number);
    const written = cells.map((cell, at) => rewritten(cell, values[at], separator));
    const record = written.join(separator);
    this.isBelowTitle &&= cells.filter(({ value }) => value.trim()).length === 1;
    // Line ends may differ within a record, so a cell that loses a line break has to lose its own.
    const kept = lines.length > 1 ? cells.flatMap((cell, at) => keptBreaks(cell.written, written[at])) : [];
    for (const line of lines.filter((_, at) => kept[at] === false)) line.settle(null);
    const remaining = lines.filter((_, at) => kept[at] !== false);
    // A record with more cells than the header may be a line of text, so it is also masked as one.
    if (spare) settleAll(remaining, this.asText(record, number));
    else settleAll(remaining, this.rules.byPatterns?.(record, textOf(lines)) ?? record);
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
}
