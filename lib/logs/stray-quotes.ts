// Many programs write tab- or pipe-separated rows with no quoting. There, `"urgent` in one cell and `15"` in a later
// one look like a single quoted cell, which hides the columns between them from their rules.
import type { Cell } from './cells';

const OFTEN_UNQUOTED = ['\t', '|'];

/** The cells of a line, with each quote as an ordinary character. */
export const unquotedCells = (text: string, separator: string): Cell[] =>
  text.split(separator).map((value) => ({ written: value, value, isQuoted: false }));

/** What the quotes in a record are. `cells` is the record as it reads if they do enclose cells. */
export function quotesIn(
  cells: readonly Cell[],
  separator: string,
  columns: readonly string[],
  isNamed: (column: string) => boolean,
): 'enclosing' | 'stray' | 'unclear' {
  const spansCells = ({ value }: Cell): boolean => value.includes(separator);
  if (!OFTEN_UNQUOTED.includes(separator) || !cells.some(spansCells)) return 'enclosing';
  const record = cells.map(({ written }) => written).join(separator);
  const rows = record.split('\n').map((line) => line.split(separator));
  if (rows.length === 1 && cells.length >= columns.length) return 'enclosing';

  const isNamedAt = (at: number): boolean => at < columns.length && isNamed(columns[at]);
  const areRows = rows[0].length === columns.length && rows.at(-1)!.length === columns.length;
  // If it is one secret after all, reading it as several cells would show a part of it.
  if (areRows) return cells.some((cell, at) => spansCells(cell) && isNamedAt(at)) ? 'unclear' : 'stray';

  // A line that starts with the separator is indented text, as in a stack trace.
  const namedValues = rows
    .filter((row, at) => at === 0 || (row.length > 1 && row[0] !== ''))
    .flatMap((row) => row.filter((value, at) => value.trim() && isNamedAt(at)));
  const mayShow = cells.some(
    (cell, at) =>
      spansCells(cell) &&
      !isNamedAt(at) &&
      cell.written
        .split('\n')
        .some((line) => line.split(separator).some((part) => namedValues.includes(part))),
  );
  return mayShow ? 'unclear' : 'enclosing';
}
