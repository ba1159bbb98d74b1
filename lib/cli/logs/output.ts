// The lines of a log on their way out, in the order in which they came.
import type { Line } from '../../logs/line';
import type { Encode } from './codecs';

export class HeldLine implements Line {
  result: string | null | undefined = undefined;
  followsReturn = false;

  /** `mark` is a byte-order mark before it. */
  constructor(
    readonly text: string,
    readonly number: number,
    readonly mark: string,
    public end: string,
    readonly encode: Encode,
  ) {}

  settle(result: string | null): void {
    this.result = result;
  }
}

export class Output {
  private lines: HeldLine[] = [];

  get isWaiting(): boolean {
    return this.lines.length > 0;
  }

  add(line: HeldLine): void {
    this.lines.push(line);
  }

  /** Adds the LF of a CRLF that came in two chunks. Returns false if the line has already been written. */
  extendEnd(char: string): boolean {
    const last = this.lines.at(-1);
    if (last) last.end += char;
    return last !== undefined;
  }

  /** The bytes of the lines up to the first that is not settled. */
  take(): Buffer {
    const { lines } = this;
    const parts: Buffer[] = [];
    let [text, at] = ['', 0];
    for (let line; (line = lines[at])?.result !== undefined;) {
      if (line.result !== null) text += line.mark + line.result + line.end;
      const next = lines[++at];
      if (next?.encode === line.encode && next.result !== undefined) continue;
      parts.push(line.encode(text));
      text = '';
    }
    this.lines = lines.slice(at);
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}
