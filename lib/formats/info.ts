import type { Logform } from 'winston';

export type Format = Logform.Format;

/** A log entry as winston hands it to a format. */
export type Info = Record<string | symbol, unknown>;

/** Set by a layout that dropped its final `%n`: the length of the line that it wrote. */
export const DROPPED_NEWLINE = Symbol.for('winston-mask.droppedNewline');

/** A logform format is an object with a `transform` and its `options`. */
export const toFormat = (transform: (info: Info) => Info): Format => ({
  options: {},
  transform: transform as unknown as Format['transform'],
});

/** The transport writes the last newline. Colour codes may follow it. */
export function withoutFinalNewline(line: string): string {
  if (line.endsWith('\n')) return line.slice(0, -1);
  const at = line.endsWith('m') ? line.lastIndexOf('\n') : -1;
  return at >= 0 && /^(?:\x1b\[[\d;]*m)+$/.test(line.slice(at + 1))
    ? line.slice(0, at) + line.slice(at + 1)
    : line;
}
