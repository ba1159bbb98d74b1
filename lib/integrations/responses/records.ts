// Masks JSON that comes in parts and may never end: each value, and each object of a list, as soon as it is whole.
import { type Duplex, Transform, pipeline } from 'node:stream';
import { type Charset, type Form, charsetOf, compressionOf } from './encodings';

/** What masks the records. */
export interface RecordMasker {
  record(text: string, firstIndex: number): string;
  /** Throws if so much may not be held back. */
  checkLength(length: number): void;
}

const SIGNS = /["\\{}[\],\n]/g;

export class Records {
  /** The text that has not been passed on. */
  private pending: string[] = [];
  private pendingLength = 0;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;
  /** Inside a list at the top: the number of the item being read, and of the first that is pending. */
  private list: { index: number; first: number; isOpened: boolean; hasItems: boolean } | undefined;

  constructor(private readonly body: RecordMasker) {}

  /** The masked text of what is now whole. */
  push(text: string): string {
    let [output, from, listEnd, listIndex] = ['', 0, -1, 0];
    const take = (end: number): string => {
      const taken = this.pending.join('') + text.slice(from, end);
      [this.pending, this.pendingLength, from] = [[], 0, end];
      return taken;
    };
    let skipped = this.isEscaped ? 0 : -1;
    for (const { 0: sign, index } of text.matchAll(SIGNS)) {
      if (index === skipped) continue;
      if (this.isInString) {
        if (sign === '\\') skipped = index + 1;
        else if (sign === '"') this.isInString = false;
      } else if (sign === '"') this.isInString = true;
      else if (sign === '{' || sign === '[') {
        if (this.depth++ === 0 && sign === '[')
          this.list = { index: 0, first: 0, isOpened: false, hasItems: false };
      } else if (sign === ',') {
        if (this.list && this.depth === 1) this.list.index++;
      } else if (sign !== '\\') {
        if (sign !== '\n' && this.depth > 0) this.depth--;
        if (this.depth === 0) [output, listEnd] = [output + this.whole(take(index + 1)), -1];
        else if (this.list && this.depth === 1 && sign !== '\n')
          [listEnd, listIndex] = [index + 1, this.list.index];
      }
    }
    if (text) this.isEscaped = skipped === text.length;
    if (listEnd >= 0) output += this.items(take(listEnd), listIndex + 1);
    this.pending.push(text.slice(from));
    this.body.checkLength((this.pendingLength += text.length - from));
    return output;
  }

  /** What is left, whole or not. */
  end(): string {
    return this.whole(this.pending.splice(0).join(''));
  }

  private whole(text: string): string {
    const { list } = this;
    const isClosed = text.endsWith(']');
    const masked = list?.isOpened
      ? this.items(isClosed ? text.slice(0, -1) : text, 0) + (isClosed ? ']' : '')
      : this.value(text);
    this.list = undefined;
    return masked;
  }

  /** A byte-order mark or a record separator may stand before a value. */
  private value(text: string, firstIndex = 0): string {
    const start = text.search(/[^\s\x1e]|$/);
    return start === text.length
      ? text
      : text.slice(0, start) + this.body.record(text.slice(start), firstIndex);
  }

  /** Some items of the list, with the bracket or the comma before them. */
  private items(text: string, next: number): string {
    const list = this.list!;
    const [lead] = /^[\s\x1e]*[[,]?/.exec(text)!;
    const inner = lead === text ? '' : this.value(`[${text.slice(lead.length)}]`, list.first).slice(1, -1);
    // A rule may have removed them all.
    const needsLead = !list.isOpened || !lead.endsWith(',') || (list.hasItems && inner.trim() !== '');
    Object.assign(list, { first: next, isOpened: true, hasItems: list.hasItems || inner.trim() !== '' });
    return (needsLead ? lead : '') + inner;
  }
}

/** The same for bytes that are not compressed. */
export class RecordBytes {
  private readonly records: Records;
  private readonly charset: Charset;

  constructor(body: RecordMasker, form: Form) {
    [this.records, this.charset] = [new Records(body), charsetOf(form)];
  }

  push(bytes: Buffer): Buffer {
    return this.charset.encode(this.records.push(this.charset.decode(bytes, true)));
  }

  end(): Buffer {
    return this.charset.encode(this.records.push(this.charset.decode(Buffer.alloc(0))) + this.records.end());
  }
}

/** The same as a stream, for any bytes. What goes into the first comes masked out of the second, or fails there. */
export function recordStreams(body: RecordMasker, form: Form): [input: Duplex, output: Duplex] {
  const records = new RecordBytes(body, form);
  const attempt = (work: () => Buffer, done: (error: Error | null, bytes?: Buffer) => void): void => {
    let bytes: Buffer;
    try {
      bytes = work();
    } catch (error) {
      return done(error as Error);
    }
    done(null, bytes);
  };
  const masking = new Transform({
    transform: (chunk: Buffer, _encoding, done) => attempt(() => records.push(chunk), done),
    flush: (done) => attempt(() => records.end(), done),
  });
  const [unpack, pack] = compressionOf(form)?.streams() ?? [];
  return unpack && pack ? [unpack, pipeline(unpack, masking, pack, () => {})] : [masking, masking];
}
