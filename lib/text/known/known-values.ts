// Finds any of many known values, in a time that hardly depends on their number.
import { codeAt } from '../../support/code-at';
import { type Rule, Span } from '../span';
import { MIN_LENGTH, type Spelling, spellingsOf } from './spellings';

interface Entry extends Spelling {
  readonly rule: Rule;
  /** How many added values have this spelling. A value may be added twice, and two PEM keys may share a line. */
  uses: number;
}

const BITS_PER_ENTRY = 64;
const [LEAST_BITS, MOST_BITS] = [15, 24];
const BASE64 = /[\w+/-]/;

/** A hash of the last eight characters: each moves up four bits, so that the ninth has left the 32. */
const rolled = (hash: number, code: number): number => ((hash << 4) + Math.imul(code, 0x2c1b3c6d)) | 0;
const scattered = (hash: number): number => Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);

function hashOfEnd(text: string): number {
  let hash = 0;
  for (let at = text.length - MIN_LENGTH; at < text.length; at++) hash = rolled(hash, codeAt(text, at));
  return hash;
}

/** The fields are `#private`, so that no dump of an object can show a value. */
export class KnownValues {
  readonly #entries = new Map<string, Entry>();
  /** By the hash of a spelling's end, the lengths that are worth looking up. */
  #lengths = new Map<number, number[]>();
  /** One bit for each such hash. Nearly every place in a text is ruled out here. */
  #filter = new Int32Array(0);
  #shift = 32;
  /** How many spellings the filter has been given, counting those that were taken out again. */
  #indexed = 0;
  /** Grows with each value that is added. */
  version = 0;

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  /** Gives a function that takes the value out again. */
  add(value: string, rule: Rule): () => void {
    let added = spellingsOf(value).map((spelling) => {
      const entry = { ...spelling, rule, uses: (this.#entries.get(spelling.text)?.uses ?? 0) + 1 };
      this.#entries.set(entry.text, entry);
      if (entry.uses === 1) this.#index(entry.text);
      return entry.text;
    });
    this.version++;
    return () => {
      for (const text of added) if (--this.#entries.get(text)!.uses === 0) this.#entries.delete(text);
      added = [];
    };
  }

  #index(text: string): void {
    const room = Math.max(2 * this.#entries.size, (32 * this.#filter.length) / BITS_PER_ENTRY);
    const mayGrow =
      this.#shift > 32 - MOST_BITS && this.#indexed * BITS_PER_ENTRY >= 32 * this.#filter.length;
    if (mayGrow || this.#indexed >= room) return this.#rebuild();
    this.#mark(text);
  }

  #rebuild(): void {
    const wanted = Math.ceil(Math.log2(2 * BITS_PER_ENTRY * this.#entries.size));
    const bits = Math.min(MOST_BITS, Math.max(LEAST_BITS, wanted));
    [this.#filter, this.#shift] = [new Int32Array(2 ** (bits - 5)), 32 - bits];
    [this.#lengths, this.#indexed] = [new Map(), 0];
    for (const text of this.#entries.keys()) this.#mark(text);
  }

  #mark(text: string): void {
    const hash = hashOfEnd(text);
    const bit = scattered(hash) >>> this.#shift;
    this.#filter[bit >>> 5] |= 1 << bit;
    const lengths = this.#lengths.get(hash) ?? [];
    if (!lengths.includes(text.length)) this.#lengths.set(hash, [...lengths, text.length]);
    this.#indexed++;
  }

  /** Every occurrence of every value, including those that overlap. */
  find(text: string): Span[] | undefined {
    const { length } = text;
    if (length < MIN_LENGTH || this.isEmpty) return undefined;
    const filter = this.#filter;
    const shift = this.#shift;
    let spans: Span[] | undefined;
    for (let at = 0, hash = 0; at < length;) {
      // The inner loop makes no call, which lets the compiler keep it tight.
      let isLikely = false;
      while (at < length && !isLikely) {
        hash = rolled(hash, codeAt(text, at++));
        const bit = scattered(hash) >>> shift;
        isLikely = (filter[bit >>> 5] & (1 << bit)) !== 0;
      }
      if (!isLikely) break;
      for (const size of this.#lengths.get(hash) ?? []) {
        const entry = size <= at ? this.#entries.get(text.slice(at - size, at)) : undefined;
        if (entry) (spans ??= []).push(spanOf(text, at - size, at, entry));
      }
    }
    return spans;
  }
}

function spanOf(text: string, start: number, end: number, { before, after, rule }: Entry): Span {
  const reach = (isShared: boolean | undefined, at: number): number =>
    Number(!!isShared && BASE64.test(text[at] ?? ''));
  return new Span(start - reach(before, start - 1), end + reach(after, end), rule);
}
