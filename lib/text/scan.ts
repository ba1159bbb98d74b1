// What one pass over a text has shown: which gates it passes, and where. A finder then reads only those places.
import { ALL, type Place } from '../regex/search/prefilter';
import { codeAt } from '../support/code-at';
import { type Visit, eachMatch, matchAt } from '../support/matching';
import { QUOTE, lastAtMost } from './escapes';

const NEWLINE = 10;
/** A shorter text is read whole, which costs less than finding its parts. */
const LONG_TEXT = 256;

const isBreak = (code: number): boolean => code === QUOTE || code === NEWLINE;

/** The start of the part that holds a place. Double quotes and line breaks divide a text into parts. */
function partStart(text: string, at: number, earliest: number): number {
  while (at > earliest && !isBreak(codeAt(text, at - 1))) at--;
  return Math.max(at, earliest);
}

function partEnd(text: string, at: number): number {
  while (at < text.length && !isBreak(codeAt(text, at))) at++;
  return Math.min(at, text.length);
}

/** Where a finder's matches stand: within `reach` characters of a place of one of the `gates`. */
export interface Near<Gate extends object = object> {
  readonly gates: readonly Gate[];
  readonly reach: number;
}

export const near = <Gate extends object>(gates: readonly Gate[], reach = 0): Near<Gate> => ({
  gates,
  reach,
});

export class Scan {
  constructor(
    /** The flags of the gates that the text passes. */
    readonly flags: number,
    /** The flags of the gates that its hint passes. */
    private readonly hintFlags: number,
    /** The flags of the gates whose rules have to look at the text. */
    readonly open: number,
    /** Undefined if the gates may be passed anywhere. */
    private readonly places: readonly Place[] | undefined,
    private readonly flagByGate: ReadonlyMap<object, number>,
  ) {}

  private flagsOf(gates: readonly object[]): number {
    let flags = 0;
    for (const gate of gates) flags |= this.flagByGate.get(gate) ?? ALL;
    return flags;
  }

  opensAny(gates: readonly object[]): boolean {
    return (this.open & this.flagsOf(gates)) !== 0;
  }

  /** The last characters of the gates' matches, in order. Undefined if they may be anywhere. */
  placesOf(gates: readonly object[]): number[] | undefined {
    if (!this.places) return undefined;
    const wanted = this.flagsOf(gates);
    const found: number[] = [];
    for (const { at, flags } of this.places) if (flags & wanted && at !== found.at(-1)) found.push(at);
    return found;
  }

  /** Whether a match of any gate may end in this range. */
  hasPlaceIn(start: number, end: number): boolean {
    const { places } = this;
    if (!places) return true;
    const last = lastAtMost(places, end - 1, ({ at }) => at);
    return last >= 0 && places[last].at >= start;
  }

  /**
   * `eachMatch`, in only those parts of the text that lie near a place, or near the last find. The regex must not match a
   * double quote or a line break. It sees all that stands before it, and what follows up to the end of the last such part.
   */
  eachMatch(regex: RegExp, { gates, reach }: Near, text: string, visit: Visit): void {
    const places =
      text.length < LONG_TEXT || this.hintFlags & this.flagsOf(gates) ? undefined : this.placesOf(gates);
    if (!places) return eachMatch(regex, text, visit);
    let [from, end, head] = [0, -1, ''];
    const extendTo = (at: number): void => {
      if (at > end && end < text.length) head = text.slice(0, (end = partEnd(text, at)) + 1);
    };
    for (const at of places) {
      if (Math.min(at + reach, text.length) <= end) continue;
      from = partStart(text, at - reach, from);
      extendTo(at + reach);
      for (let match; (match = matchAt(regex, head, from));) {
        const matchEnd = match.index + match[0].length;
        const next = visit(match, matchEnd);
        if (next !== undefined) extendTo(next + reach);
        from = next ?? matchEnd;
      }
      from = Math.max(from, end);
    }
  }
}

/** For a text that has not been scanned, in which any finder has to look everywhere. */
export const UNSCANNED = new Scan(ALL, 0, ALL, undefined, new Map());
