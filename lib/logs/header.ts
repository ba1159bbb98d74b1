// Finds the header and the separator of a table among its first lines, which may start with a title.
import { TextDecoder } from 'node:util';
import { type Cell, SEPARATORS, cellsOf } from './cells';
import { quotesIn, unquotedCells } from './stray-quotes';

/** Whether a rule, or else a default rule, names the column. */
export type IsNamed = (column: string) => boolean;

export interface Header {
  /** The index of its first line, and of the line after its last. */
  readonly start: number;
  readonly end: number;
  readonly separator: string;
  readonly columns: readonly string[];
}

/** One way to read a line as the header. */
interface Candidate extends Header {
  readonly cells: readonly Cell[];
  /** The records below it, up to a blank line. */
  readonly rows: readonly (readonly Cell[])[];
  /** The share of those rows that have as many cells as it has. */
  readonly fit: number;
  readonly isFollowedByGap: boolean;
}

/** The header starts within so many lines, and so many more show whether the rows agree with it. */
export const HEADER_LINES = 20;
export const SAMPLE_LINES = HEADER_LINES + 10;
const MAX_HEADER_LENGTH = 1 << 16;

const STATED_SEPARATOR = /^"?sep=(.)"?$/;
/** The `+----+` between the rows that a database's shell prints. */
const RULER = /^[-+= ]*$/;
const LABEL = /^(?=.*\p{L}|[^\0-\x7f])[^=\n{]{1,80}$/u;
/** A time, a date, an address or a level, which belong in a row or in a log. */
const VALUE = /\d:\d\d|\d[-/.]\d+[-/.]\d|\S@\S|^\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|FATAL)\b|^\[?ERROR[\]:]/;
/** A header in one of these code pages arrives as Latin-1, and is decoded again to look up its names. */
const CODE_PAGES = ['gbk', 'big5', 'shift_jis', 'euc-kr', 'windows-1251'];

export const isLabel = ({ value }: Cell): boolean => LABEL.test(value.trim().replaceAll('\n', ' '));
const isName = (cell: Cell): boolean => isLabel(cell) && !VALUE.test(cell.value.trim());
const isFilled = ({ value }: Cell): boolean => value.trim() !== '';
const isSpaced = (cells: readonly Cell[]): boolean => cells.slice(1).some(({ value }) => value[0] === ' ');

/** The spelling of a header's cell that the rules know, as `Card_Number` for "Card Number". */
export function columnOf({ value }: Cell, isNamed: IsNamed): string {
  const label = value.trim();
  const joined = label.replace(/\s+/g, '_');
  const bytes = /^[\0-\xff]*[\x80-\xff]/.test(label) ? Buffer.from(label, 'latin1') : undefined;
  const decoded = bytes ? CODE_PAGES.map((page) => new TextDecoder(page).decode(bytes)) : [];
  return [label, joined, ...decoded].find(isNamed) ?? joined;
}

/** Whether the first line of a file without a telling name shows by itself that the file is a table. */
export function opensTable(text: string, isNamed: IsNamed): boolean {
  if (STATED_SEPARATOR.test(text)) return true;
  if (text.length > 4096 || !/^"?[\p{L}_@#]/u.test(text) || /[=:{[]|[,;|] [^"]/.test(text)) return false;
  const cells = SEPARATORS.map((separator) => cellsOf(text, separator, true)!).reduce((most, next) =>
    next.length > most.length ? next : most,
  );
  if (cells.length < 2 || !cells.every(isLabel)) return false;
  return cells.length > 2 || cells.some(({ value }) => isNamed(value));
}

/** Whether a line is worth holding until the next ones show if it is a header. */
export const mayBeHeader = (text: string, isNamed: IsNamed): boolean =>
  text.length <= MAX_HEADER_LENGTH &&
  candidatesIn([text], isNamed).some((one) => isPlainHeader(one) && one.columns.some(isNamed));

function recordsIn(
  lines: readonly string[],
  separator: string,
): { start: number; end: number; cells: Cell[] }[] {
  const records = [];
  for (let start = 0, end; start < lines.length; start = end) {
    let cells = cellsOf(lines[start], separator);
    for (end = start + 1; !cells && end < lines.length;)
      cells = cellsOf(lines.slice(start, ++end).join('\n'), separator);
    // A quote that does not close is an ordinary character.
    if (!cells || cells.some(({ value, isQuoted }) => !isQuoted && value.includes('\n')))
      [cells, end] = [cellsOf(lines[start], separator, true)!, start + 1];
    // The header is not known yet, so the record's own first line gives the width.
    const unquoted = unquotedCells(lines[start], separator);
    const columns = unquoted.map(({ value }) => value);
    if (end > start + 1 && quotesIn(cells, separator, columns, () => false) === 'stray')
      [cells, end] = [unquoted, start + 1];
    records.push({ start, end, cells });
  }
  return records;
}

/** The best reading of each record, from the top. */
function candidatesIn(lines: readonly string[], isNamed: IsNamed): Candidate[] {
  const stated = STATED_SEPARATOR.exec(lines[0])?.[1];
  const readings = (stated ? [stated] : SEPARATORS).flatMap((separator) => {
    const records = recordsIn(lines, separator);
    return records.flatMap(({ start, end, cells }, at): Candidate[] => {
      if (start >= HEADER_LINES || (stated && start === 0) || !cells.some(isFilled)) return [];
      const below = records.slice(at + 1).filter((_, index, all) => index > 0 || lines[all[0].start]);
      const gap = below.findIndex((record) => !lines[record.start]);
      const rows = below.slice(0, gap === -1 ? undefined : gap).map((record) => record.cells);
      const fitting = rows.filter((row) => row.length === cells.length).length;
      const columns = cells.map((cell) => columnOf(cell, isNamed));
      const fit = fitting / (rows.length || 1);
      return [{ start, end, separator, columns, cells, rows, fit, isFollowedByGap: lines[end] === '' }];
    });
  });
  // Cut at the commas, "Address (street, city);Password" also ends in a named cell, but one that holds a ";".
  const namesWholeCell = ({ columns }: Candidate): boolean =>
    columns.some((column) => isNamed(column) && !SEPARATORS.some((other) => column.includes(other)));
  const merit = (one: Candidate): number =>
    one.cells.length < 2 ? 0 : 1 + one.fit + (namesWholeCell(one) ? 0.75 : 0);
  readings.sort((a, b) => a.start - b.start || merit(b) - merit(a) || b.cells.length - a.cells.length);
  const best: Candidate[] = [];
  for (const one of readings) if (one.start >= (best.at(-1)?.end ?? 0)) best.push(one);
  return best;
}

/** In "ann,token" above "bob,token", the word is a value. A header that is printed again does not count. */
function isRow({ cells, rows }: Candidate): boolean {
  const repeats = (row: readonly Cell[]): number =>
    cells.filter((cell, at) => isFilled(cell) && cell.value === row[at]?.value).length;
  const filled = cells.filter(isFilled).length;
  const echoes = rows.filter((row) => repeats(row) > 0 && repeats(row) < filled).length;
  // One row may hold its column's name by chance, as the password "password" does.
  return echoes > 1 && echoes * 4 >= rows.length;
}

/** A header may also have years, dates or empty cells. */
function hasNames({ cells }: Candidate): boolean {
  const names = cells.filter(isName).length;
  return names > 1 || names * 2 > cells.filter(isFilled).length;
}

/** No sentence, such as "Checking the user, password", and no line of a log. */
function isPlainHeader(one: Candidate): boolean {
  const filled = one.cells.filter(isFilled);
  if (filled.length < 2 || !hasNames(one)) return false;
  const maxWords = filled.length > 2 ? 3 : 1;
  const isSentence =
    /[,;]/.test(one.separator) &&
    isSpaced(one.cells) &&
    filled.some(({ value, isQuoted }) => !isQuoted && value.trim().split(/\s+/).length > maxWords);
  const isCode = filled.some(({ written }) => /^\s*[[{'-]|"\s*:|: |=/.test(written));
  const isOfLog = VALUE.test(filled[0].value.trim()) || filled.some(({ value }) => /\d:\d\d/.test(value));
  return !isSentence && !isCode && !isOfLog;
}

/** Whether the upper line heads a table that ends before the lower line. */
function hasOwnRows({ cells, rows, end, separator }: Candidate, lower: Candidate): boolean {
  const between = rows.slice(0, lower.start - end);
  const isSameShape = separator === lower.separator && cells.length === lower.cells.length;
  const isOver = !isSameShape || between.length === rows.length;
  return (
    isOver && cells.length > 1 && cells.every(isName) && between.some((row) => row.length === cells.length)
  );
}

/** Of two lines that both name a column, the header. If either could be, the columns of both are masked. */
function either(upper: Candidate, lower: Candidate, isNamed: IsNamed): Candidate {
  const isUpperOdd =
    !upper.cells.filter(isFilled).every(isName) ||
    /^#|:$/.test(upper.cells[0].value.trim()) ||
    upper.cells.filter(isFilled).length === 1 ||
    (isSpaced(upper.cells) && !isSpaced(lower.cells));
  const fitsBetter = lower.fit > 0.5 && (upper.fit <= 0.5 || upper.cells.length === 1);
  const standsApart = upper.isFollowedByGap || upper.separator !== lower.separator;
  const namesAnother = lower.columns.some(
    (column, at) => isNamed(column) && !isNamed(upper.columns[at] ?? ''),
  );
  if (!isPlainHeader(lower) || hasOwnRows(upper, lower)) return upper;
  // Below a lone "password", the line "my,secret" is a value with a comma in it.
  const isOneColumn = upper.cells.length === 1 && lower.rows.filter((row) => row.length === 1).length > 1;
  if (fitsBetter && (standsApart || isUpperOdd) && !isOneColumn) return lower;
  if (!namesAnother || !(fitsBetter || isUpperOdd) || upper.separator !== lower.separator) return upper;
  const width = Math.max(upper.columns.length, lower.columns.length);
  const columns = Array.from({ length: width }, (_, at) =>
    isNamed(upper.columns[at] ?? '') ? upper.columns[at] : (lower.columns[at] ?? ''),
  );
  return { ...upper, columns };
}

/** The header of a file that is known to be a table. */
export function headerOf(lines: readonly string[], isNamed: IsNamed): Header | undefined {
  const candidates = candidatesIn(lines, isNamed);
  const [first, ...others] = candidates.filter(
    (one, at) =>
      one.columns.some(isNamed) &&
      (at === 0 || (hasNames(one) && !isRow(one) && isBelowTitle(one, candidates))),
  );
  if (!first) return candidates.find((one) => one.cells.length > 1 && one.fit > 0.5) ?? candidates[0];
  return others.reduce((upper, lower) => either(upper, lower, isNamed), first);
}

/** A line is a row if more than this many records of its width stand right above it. */
const MAX_TITLES_OF_SAME_WIDTH = 5;

function isBelowTitle(one: Candidate, candidates: readonly Candidate[]): boolean {
  const above = candidates.slice(0, candidates.indexOf(one));
  const filled = ({ cells }: Candidate): number => cells.filter(isFilled).length;
  const lastOther = above.findLastIndex((other) => other.isFollowedByGap || filled(other) < filled(one));
  return above.length - 1 - lastOther <= MAX_TITLES_OF_SAME_WIDTH;
}

/** Whether the rows below a line have the shape that it gives them. */
function isAgreed({ fit, rows, cells }: Candidate): boolean {
  if (fit >= 0.5) return true;
  const records = rows.filter((row) => !row.every(({ value }) => RULER.test(value)));
  // Some exports end each row with a separator.
  const fits = (row: readonly Cell[]): boolean =>
    row.length >= cells.length && !row.slice(cells.length).some(isFilled);
  // A row may leave out its empty last cells, or have one to spare where a separator is not quoted.
  return records.some(fits) && records.every((row) => row.length > 1);
}

/** The header of a file that may as well be a log: it has to name a column, and the rows have to agree with it. */
export function guessedHeaderOf(lines: readonly string[], isNamed: IsNamed): Header | undefined {
  const isCertain = (one: Candidate): boolean =>
    isPlainHeader(one) && one.columns.some(isNamed) && isAgreed(one) && !isRow(one);
  const [first, ...others] = candidatesIn(lines, isNamed).filter(isCertain);
  return first && others.reduce((upper, lower) => either(upper, lower, isNamed), first);
}
