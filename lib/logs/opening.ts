// Reads the first lines of a file, which show whether it is a table and where its header is.
import {
  HEADER_LINES,
  type Header,
  SAMPLE_LINES,
  guessedHeaderOf,
  headerOf,
  mayBeHeader,
  opensTable,
} from './header';
import { type Line, type LineReader, settleAll, textOf } from './line';
import { Table, type TableRules } from './table';

/** Of a longer line, only so much counts for the choice of the header. */
const MAX_SAMPLE_LENGTH = 1 << 18;

const keyOf = ({ start, end, separator, columns }: Header): string =>
  JSON.stringify([start, end, separator, columns]);

export class Opening implements LineReader {
  /** The first lines, including those that are settled. */
  private readonly sample: string[] = [];
  private held: Line[] = [];
  private hasCandidate = false;
  private isDecided = false;
  private headerKey: string | undefined;
  private reader: LineReader;

  /** Without `isTable`, the lines go to `log` unless they turn out to be a table. */
  constructor(
    private readonly rules: TableRules,
    private readonly log: LineReader,
    private isTable: boolean,
  ) {
    this.reader = log;
  }

  push(line: Line): void {
    if (this.isDecided) return this.reader.push(line);
    const { sample, rules } = this;
    const { text } = line;
    if (!sample.length && !text) return line.settle('');
    this.isTable ||= !sample.length && opensTable(text, rules.isNamed);
    this.hasCandidate ||= this.isTable || mayBeHeader(text, rules.isNamed);
    sample.push(text.slice(0, MAX_SAMPLE_LENGTH));
    if (this.hasCandidate) this.held.push(line);
    else this.log.push(line);
    this.isDecided = sample.length >= (this.hasCandidate ? SAMPLE_LINES : HEADER_LINES);
    if (this.isDecided) this.release();
  }

  flush(reason: 'idle' | 'end'): void {
    this.release();
    this.reader.flush(reason);
  }

  /** Settles the held lines by the best header so far. On a live stream, later lines may still show a better one. */
  private release(): void {
    const { held, sample, rules, isTable } = this;
    if (!held.length) return;
    this.held = [];
    const header = (isTable ? headerOf : guessedHeaderOf)(sample, rules.isNamed);
    const first = sample.length - held.length;
    const before = (index: number): number => Math.max(0, index - first);
    const rows = header ? held.splice(before(header.end)) : [];
    const names = header ? held.splice(before(header.start)) : [];
    if (!header || keyOf(header) !== this.headerKey) {
      const above = isTable
        ? new Table(rules, { separator: header?.separator ?? ',', columns: [] })
        : this.log;
      this.use(above);
      for (const line of held) above.push(line);
      if (isTable) above.flush('end');
      if (header) this.use(new Table(rules, header, isTable ? undefined : this.log));
      this.headerKey = header && keyOf(header);
    }
    if (names.length)
      settleAll(
        names,
        rules.mask({ text: textOf(names), number: names[0].number, kind: 'entry', isInner: false }),
      );
    for (const line of rows) this.reader.push(line);
  }

  private use(reader: LineReader): void {
    if (reader !== this.reader) this.reader.flush('end');
    this.reader = reader;
  }
}
