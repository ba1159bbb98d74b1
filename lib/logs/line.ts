// How a log is read. `scrub`, `scan` and `test` all do it through these, so a fixture shows what the others do.

/** A line of a log, or one that a container's records hold. */
export interface Line {
  /** Without its line end. */
  readonly text: string;
  readonly number: number;
  /** Says what stands in its place, or with `null` that it goes together with its line end. It is called once. */
  settle(result: string | null): void;
}

/** Takes lines in order, and settles each as soon as it can. */
export interface LineReader {
  push(line: Line): void;
  /** Settles what it holds. If the input is only `idle`, it keeps what is sure to go on. */
  flush(reason: 'idle' | 'end'): void;
}

/** What is masked as one: a log entry, or a row of a table as a JSON object. */
export interface Entry {
  readonly text: string;
  /** Of its first line. */
  readonly number: number;
  readonly kind: 'entry' | 'row' | 'wrapper';
  /** Its text does not start where its first line does, so its columns mean nothing. */
  readonly isInner: boolean;
}

export type MaskEntry = (entry: Entry) => string;

/** Gives the lines of a text to the lines that it was made from. Where there are fewer, the last keeps its line end. */
export function settleAll(lines: readonly Line[], result: string): void {
  if (lines.length === 1) return lines[0].settle(result);
  const parts = result.split('\n');
  const last = lines.length - 1;
  lines.forEach((line, at) =>
    line.settle(
      at === last
        ? parts.slice(Math.min(at, parts.length - 1)).join('\n')
        : at < parts.length - 1
          ? parts[at]
          : null,
    ),
  );
}

export const textOf = (lines: readonly Line[]): string =>
  lines.length === 1 ? lines[0].text : lines.map(({ text }) => text).join('\n');
