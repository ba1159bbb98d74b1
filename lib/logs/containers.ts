// The records of Docker's json-file driver and of Kubernetes' CRI. Each wraps a line of the application, or a part of one.
import { closingQuote, escape, unescape } from '../text/escapes';
import { type MaskCutEntry, reportLost, withholdAt } from './cuts';
import type { Line, LineReader, MaskEntry } from './line';

interface ContainerRecord {
  readonly line: Line;
  readonly stream: string;
  /** Its part of the application's line, and whether more follows. */
  readonly text: string;
  readonly isPartial: boolean;
  /** The record with another text in it. */
  wrap(text: string): string;
}

const CRI = /^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d) (stdout|stderr) ([PF])(?::\S*)?(?: |$)/;
const DOCKER = '{"log":"';

function criRecord(line: Line): ContainerRecord | undefined {
  const [head, stream, tag] = (line.text[10] === 'T' && CRI.exec(line.text)) || [];
  if (head === undefined) return undefined;
  const wrap = (text: string): string => head + text.replaceAll('\n', `\n${head}`);
  return { line, stream: stream!, text: line.text.slice(head.length), isPartial: tag === 'P', wrap };
}

/** Docker escapes more than JSON needs, such as `<`. The new text gets the same escapes as the old. */
function escapedLike(written: string, text: string): string {
  const escapes = new Map(
    (written.match(/\\(?:u[\da-fA-F]{4}|.)/g) ?? []).map((one) => [unescape(one), one]),
  );
  return text.replace(/[^\w ]/g, (char) => escapes.get(char) ?? (char < '\x7f' ? escape(char) : char));
}

function dockerRecord(line: Line, mask: MaskEntry): ContainerRecord | undefined {
  const end = line.text.startsWith(DOCKER) ? closingQuote(line.text, DOCKER.length) : -1;
  const stream = end === -1 ? undefined : /"stream":"(stdout|stderr)"/.exec(line.text.slice(end))?.[1];
  if (!stream) return undefined;
  const written = line.text.slice(DOCKER.length, end);
  const whole = unescape(written);
  const ending = /(?:\r?\n)?$/.exec(whole.slice(-2))![0];
  const own = whole.slice(0, whole.length - ending.length);
  function wrap(text: string): string {
    // A record has attributes of its own, and a rule may name all of its `log`.
    const wrapper = mask({
      text: DOCKER + line.text.slice(end),
      number: line.number,
      kind: 'wrapper',
      isInner: true,
    });
    if (!wrapper.startsWith(`${DOCKER}"`)) return wrapper;
    return (
      DOCKER + (text === own ? written : escapedLike(written, text + ending)) + wrapper.slice(DOCKER.length)
    );
  }
  return { line, stream, text: own, isPartial: ending === '', wrap };
}

/** Spreads the masked line over its records. A cut in text that has not changed stays where it was. */
function settleRecords(records: readonly ContainerRecord[], original: string, result: string | null): void {
  if (result === null) return records.forEach(({ line }) => line.settle(null));
  let tail = 0;
  const room = records.length > 1 ? Math.min(original.length, result.length) : 0;
  while (tail < room && original[original.length - 1 - tail] === result[result.length - 1 - tail]) tail++;
  let [from, cut] = [0, 0];
  for (const record of records) {
    cut += record.text.length;
    const isInTail = original.length - cut <= tail;
    let to = isInTail ? result.length - (original.length - cut) : Math.min(cut, result.length - tail);
    if (/[\udc00-\udfff]/.test(result[to] ?? '') && /[\ud800-\udbff]/.test(result[to - 1] ?? '')) to++;
    record.line.settle(record.wrap(result.slice(from, (from = Math.max(from, to)))));
  }
}

interface Stream {
  readonly reader: LineReader;
  parts: ContainerRecord[];
  length: number;
  /** The number of the last line that it has had. */
  lastSeen: number;
  /** How many of its lines its reader holds, and how many characters have come since its last record. */
  held: number;
  waited: number;
  /** It was flushed in the middle of an entry. */
  isCut: boolean;
  /** Its line is too long, and the parts are dropped up to the last. */
  isWithheld: boolean;
}

/** Output keeps its order, so a held line of stdout also holds up stderr. After this many lines, a silent stream is flushed. */
const PATIENCE = 1000;

export class Containers implements LineReader {
  private readonly streams = new Map<string, Stream>();
  /** The CRI record that the line before belongs to, if any. */
  private lastCri: ContainerRecord | undefined;

  /** `outer` reads the lines that are no records, and `inner` makes a reader for those of each stream. */
  constructor(
    private readonly outer: LineReader,
    private readonly inner: () => LineReader,
    private readonly mask: MaskCutEntry,
    private readonly maxLength: number,
  ) {}

  push(line: Line): void {
    this.lastCri = criRecord(line) ?? this.restOfCri(line);
    const record = this.lastCri ?? dockerRecord(line, this.mask);
    if (this.streams.size)
      for (const [name, stream] of this.streams) if (name !== record?.stream) this.wait(stream, line);
    if (!record) return this.outer.push(line);
    this.outer.flush('end');
    if (!this.streams.has(record.stream))
      this.streams.set(record.stream, {
        reader: this.inner(),
        parts: [],
        length: 0,
        lastSeen: 0,
        held: 0,
        waited: 0,
        isCut: false,
        isWithheld: false,
      });
    const stream = this.streams.get(record.stream)!;
    if (stream.isCut) reportLost(this.mask, line.number);
    [stream.lastSeen, stream.waited, stream.isCut] = [line.number, 0, false];
    if (stream.isWithheld) {
      stream.isWithheld = record.isPartial;
      return line.settle(record.isPartial ? null : record.wrap(''));
    }
    stream.parts.push(record);
    if (!record.isPartial) this.join(stream);
    else if ((stream.length += line.text.length) > 2 * this.maxLength) {
      const [first, ...rest] = stream.parts.splice(0);
      first.line.settle(first.wrap(withholdAt(this.mask, first.line.number)));
      settleRecords(rest, '', null);
      [stream.length, stream.isWithheld] = [0, true];
    }
  }

  /**
   * A CRI record ends only at LF. In `P 10%\r20% password=Xy`, the CR ends the application's line "10%", and the rest
   * starts a line that goes on in the next record.
   */
  private restOfCri(line: Line): ContainerRecord | undefined {
    const { lastCri } = this;
    if (!lastCri || !line.followsReturn || line.text.startsWith(DOCKER)) return undefined;
    this.join(this.streams.get(lastCri.stream)!);
    return { ...lastCri, line, text: line.text, wrap: (text) => text };
  }

  /** Counts another stream's line against this one. An open entry is given up once the waiting lines take too much memory. */
  private wait(stream: Stream, line: Line): void {
    stream.waited += line.text.length + 1;
    if (line.number - stream.lastSeen < PATIENCE) return;
    this.release(stream, 'idle');
    if (stream.waited <= this.maxLength || !(stream.held || stream.parts.length)) return;
    this.release(stream, 'end');
    stream.isCut = true;
  }

  private join(stream: Stream): void {
    const records = stream.parts.splice(0);
    stream.length = 0;
    if (!records.length) return;
    const text = records.map((record) => record.text).join('');
    stream.held++;
    stream.reader.push({
      text,
      number: records[0].line.number,
      settle(result) {
        stream.held--;
        settleRecords(records, text, result);
      },
    });
  }

  private release(stream: Stream, reason: 'idle' | 'end'): void {
    if (reason === 'end') this.join(stream);
    stream.reader.flush(reason);
  }

  flush(reason: 'idle' | 'end'): void {
    for (const stream of this.streams.values()) this.release(stream, reason);
    this.outer.flush(reason);
  }
}
