// How a log is read. `scrub`, `scan` and `test` share these types, so a fixture is read as a real log is.

/** A line of a log, or one that a container's records hold. */
export interface Line {
  /** Without its line end. */
  readonly text: string;
  readonly number: number;
  /** The line before it ended in a CR with no LF. */
  readonly followsReturn?: boolean;
  /** Called once, with the text to write in its place. `null` drops the line and its line end. */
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

const LOOK_AHEAD = 200;

/** Settles the lines of an entry with the lines of its masked text. If that has fewer, lines before the last are dropped. */
export function settleAll(lines: readonly Line[], result: string): void {
  if (lines.length === 1) return lines[0].settle(result);
  const parts = result.split('\n');
  let next = 0;
  lines.forEach((line, at) => {
    if (at === lines.length - 1) return line.settle(parts.slice(next).join('\n'));
    // A line that is unchanged keeps its own place, and with that the time of its record.
    const spare = lines.length - at - (parts.length - next);
    const isLater = (): boolean =>
      lines.slice(at + 1, at + 1 + Math.min(spare, LOOK_AHEAD)).some(({ text }) => text === parts[next]);
    const goes = spare > 0 && (next === parts.length - 1 || (line.text !== parts[next] && isLater()));
    line.settle(goes ? null : parts[next++]);
  });
}

/** For each line break of a text, whether it is still there in the result. */
export function keptBreaks(text: string, result: string): boolean[] {
  const kept: boolean[] = [];
  const lines = text.split('\n').map((part, at): Line => ({
    text: part,
    number: at + 1,
    settle: (settled) => (kept[at] = settled !== null),
  }));
  settleAll(lines, result);
  return kept.slice(0, -1);
}

export const textOf = (lines: readonly Line[]): string =>
  lines.length === 1 ? lines[0].text : lines.map(({ text }) => text).join('\n');
