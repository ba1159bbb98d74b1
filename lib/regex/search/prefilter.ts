// Many small regexes in one pass over a text, by a deterministic automaton. It tells which of them may match, and where.
// It reads them loosely, so it may flag a regex that does not match, and never misses one that does.
import { codeAt } from '../../support/code-at';
import type { Node } from '../tree/ast';
import { EDGE, columnOf } from './positions';
import { ROOT, States, entryOf } from './states';

export const ALL = -1;

/** A match of the regexes with these flags may end with the character `at`. That is the text's length at its edge. */
export interface Place {
  readonly at: number;
  readonly flags: number;
}

/** From this length on a text is read in two lanes, which makes a log call with a long text 13 to 20% faster. */
const TWO_LANES = 160;
/** A copy of a part of the text, which reads faster than a string that was joined from parts. */
const UNITS = new Uint16Array(4096);
const BYTES = Buffer.from(UNITS.buffer);
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

/** So many new steps, and so many places, are allowed to a scan. A text that is made to be slow gets no more. */
const allowanceFor = (length: number): number => 256 + (length >> 3);

export class Prefilter {
  private states: States;
  private flags = 0;
  private allowance = 0;
  private found: Place[] | undefined = undefined;

  /** Each regex comes with its flag, a bit. They hold no back-references. */
  constructor(private readonly regexes: readonly (readonly [Node, number])[]) {
    this.states = new States(regexes);
  }

  /** The flags of the regexes that may match. */
  scan(text: string): number {
    const { length } = text;
    if (this.states.isFull) this.states = new States(this.regexes);
    this.flags = this.states.always;
    this.allowance = allowanceFor(length);
    this.found = undefined;
    let state = this.step(ROOT, EDGE, 0);
    if (length < TWO_LANES) state = this.inOneLane(text, state);
    else for (let at = 0; at < length; at += UNITS.length) state = this.inTwoLanes(text, at, state);
    this.step(state, EDGE, length);
    return this.flags;
  }

  /** The places of the last scan, in order. Undefined if a match may be anywhere. */
  places(): Place[] | undefined {
    if (this.allowance < 0 || this.states.always) return undefined;
    return this.found?.sort((a, b) => a.at - b.at) ?? [];
  }

  private inOneLane(text: string, first: number): number {
    const { table } = this.states;
    const { length } = text;
    let state = first | 0;
    for (let at = 0; at < length; at++) {
      // The inner loop makes no call, which lets the compiler keep it tight.
      for (let next; at < length; at++, state = next) {
        const code = codeAt(text, at);
        next = code <= 0x7f ? table[(state << 7) | code] : 0;
        if (next <= 0) break;
      }
      if (at < length) state = this.rareStep(state, codeAt(text, at), at) | 0;
    }
    return state;
  }

  /** Reads the part of the text from `start`. Each step waits for the last one's load, so two halves take little longer than one. */
  private inTwoLanes(text: string, start: number, first: number): number {
    const length = BYTES.write(text.slice(start, start + UNITS.length), 'utf16le') >> 1;
    if (IS_BIG_ENDIAN) BYTES.subarray(0, 2 * length).swap16();
    const units = UNITS;
    const half = length >> 1;
    const { table } = this.states;
    let early = first | 0;
    let late = ROOT;
    for (let at = 0; at < half; at++) {
      for (; at < half && (units[at] | units[half + at]) <= 0x7f; at++) {
        const nextEarly = table[(early << 7) | units[at]];
        const nextLate = table[(late << 7) | units[half + at]];
        if (nextEarly <= 0 || nextLate <= 0) break;
        early = nextEarly;
        late = nextLate;
      }
      if (at === half) break;
      early = this.step(early, units[at], start + at) | 0;
      late = this.step(late, units[half + at], start + half + at) | 0;
    }
    if (length % 2) late = this.step(late, units[length - 1], start + length - 1);
    // A match may have begun in the first half. So that lane goes on, until it is in the state that the second was in.
    let again = ROOT;
    for (let at = half; early !== again && at < length; at++) {
      early = this.step(early, units[at], start + at);
      again = this.step(again, units[at], start + at);
    }
    units.fill(0, 0, length);
    return early === again ? late : early;
  }

  private step(state: number, code: number, at: number): number {
    const next = code <= 0x7f ? this.states.table[(state << 7) | code] : 0;
    return next > 0 ? next : this.rareStep(state, code, at);
  }

  private rareStep(state: number, code: number, at: number): number {
    const { states } = this;
    const column = columnOf(code);
    const next =
      states.table[entryOf(state, column)] || (--this.allowance < 0 ? 0 : states.learn(state, column));
    if (next > 0) return next;
    if (next === 0) {
      [this.flags, this.allowance] = [ALL, -1];
      return ROOT;
    }
    const flags = states.flags[-next];
    this.flags |= flags;
    if (--this.allowance >= 0) (this.found ??= []).push({ at, flags });
    return -next;
  }
}
