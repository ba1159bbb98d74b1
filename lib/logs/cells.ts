// The cells of a CSV or TSV record. A parser library would not give back the bytes that it read.

export interface Cell {
  readonly written: string;
  readonly value: string;
  readonly isQuoted: boolean;
}

export const SEPARATORS = [',', ';', '\t', '|'];

/** The end of the quoted cell that opens at a place: -1 if it does not close, and 0 if it is none after all. */
function quotedEnd(text: string, open: number, separator: string): number {
  for (let at = text.indexOf('"', open + 1); at !== -1; at = text.indexOf('"', at + 2)) {
    if (text[at + 1] === '"') continue;
    let end = at + 1;
    while (text[end] === ' ') end++;
    return end === text.length || text[end] === separator ? end : 0;
  }
  return -1;
}

/** Nothing if the record goes on in the next line. With `isWhole`, an open quote is an ordinary character. */
export function cellsOf(text: string, separator: string, isWhole = false): Cell[] | undefined {
  const cells: Cell[] = [];
  for (let start = 0, end; start <= text.length; start = end + 1) {
    let open = start;
    while (text[open] === ' ') open++;
    end = text[open] === '"' ? quotedEnd(text, open, separator) : 0;
    if (end === -1 && !isWhole) return undefined;
    const isQuoted = end > 0;
    if (!isQuoted) end = (text.indexOf(separator, start) + 1 || text.length + 1) - 1;
    const written = text.slice(start, end);
    cells.push({
      written,
      isQuoted,
      value: isQuoted ? written.trim().slice(1, -1).replaceAll('""', '"') : written,
    });
  }
  return cells;
}

/** The cell with another value. */
export function rewritten({ written, value, isQuoted }: Cell, result: string, separator: string): string {
  if (result === value) return written;
  const quoted = `"${result.replaceAll('"', '""')}"`;
  if (isQuoted)
    return written.slice(0, written.indexOf('"')) + quoted + written.slice(written.lastIndexOf('"') + 1);
  if (result.includes(separator) || result.includes('\n') || result[0] === '"') return quoted;
  // The space in "ann, secret" belongs to the layout.
  return /^ */.exec(written)![0] + result.replace(/^ +/, '');
}
