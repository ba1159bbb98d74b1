// Gates: cheap tests that rule out most texts before any rule has to search them.
import { readOutline } from '../regex/search/outline';
import { ALL, type Place, Prefilter } from '../regex/search/prefilter';
import { findLandmark, requiredPart } from '../regex/search/required';
import { EMPTY, type Node, type Regex, choice, setNode } from '../regex/tree/ast';
import { chars } from '../regex/tree/charset';
import { toRegExp } from '../regex/tree/emit';
import { lazy } from '../support/lazy';
import { Scan } from './scan';

/** A cheap test that every text with something to find passes. */
export interface Gate {
  readonly regex: Pick<RegExp, 'test'>;
  /** Each match holds one of these. `indexOf` is many times faster than a regex if the first character is rare. */
  readonly literals: readonly string[] | undefined;
  /** The regex tree that the prefilter looks for in place of `regex`. */
  readonly outline: () => Node;
  /** A regex tree, for the `u` flag, whose first character is rare and which matches every text that `regex` does. */
  readonly opening: Node | undefined;
  /** This gate counts only if the text passes that one too, as the word "phone" does only beside a number. */
  readonly needs: Gate | undefined;
}

/** The gate, for a text that passes the `other` too. */
export const beside = (other: Gate, own: Gate): Gate => ({ ...own, needs: other });

export const outlineOf = (regex: RegExp) => (): Node => readOutline(regex);

/** All gates have one shape, which keeps the loops over them fast. */
export function gate(regex: RegExp, literals?: readonly string[]): Gate;
export function gate(regex: Gate['regex'], literals: Gate['literals'], outline: Gate['outline']): Gate;
export function gate(
  regex: Gate['regex'],
  literals?: Gate['literals'],
  outline = outlineOf(regex as RegExp),
): Gate {
  return { regex, literals, outline, opening: undefined, needs: undefined };
}

/** A gate whose regex is made on first use. As the prefilter does, it reads a line break before and after the text. */
export function gateBy(makeRegex: () => RegExp): Gate {
  const regex = lazy(makeRegex);
  return gate({ test: (text) => regex().test(`\n${text}\n`) }, undefined, () => readOutline(regex()));
}

function passes({ regex, literals }: Gate, text: string): boolean {
  if (literals === undefined) return regex.test(text);
  for (let i = 0; i < literals.length; i++) if (text.includes(literals[i])) return regex.test(text);
  return false;
}

/** A part of a regex that matches none of these characters lies wholly inside one key or one value. */
export const JSON_SYNTAX = '"\\:,{}[]';

/** What a key or a value must hold for the regex to match in the JSON around it. */
export function gateOf(regex: Regex): Gate {
  const part = requiredPart(regex.root, chars(JSON_SYNTAX)) ?? EMPTY;
  const landmark = regex.ignoreCase ? undefined : findLandmark(part);
  const partGate = gate(toRegExp(part, regex), landmark && [landmark.literal], () => part);
  return regex.unicode && !regex.ignoreCase ? { ...partGate, opening: landmark?.rest ?? part } : partGate;
}

/** Colour codes and escapes can break up what a gate looks for. */
export const DISGUISES: Gate = {
  ...gate(/[\x1b\\]/u, ['\x1b', '\\']),
  opening: setNode(chars('\x1b\\')),
};

/** A program that logs only a few lines is not made to build the prefilter. */
const WARM_UP = 200;
/** For up to this many openings, V8's regex engine is quicker than the `Prefilter` automaton. */
const FEW = 6;
/** The gates past this index share its flag, the highest bit that V8 keeps in a small integer. */
const LAST_FLAG = 29;

type Filter = Pick<Prefilter, 'scan'> & { places(): readonly Place[] | undefined };

export type Gates = Pick<GateSet, 'flagsOf' | 'scan'>;

/** Rules out the many strings in which no rule can find anything. */
export class GateSet {
  private readonly gates: readonly Gate[];
  private readonly flags: readonly number[];
  private readonly flagByGate: ReadonlyMap<Gate, number>;
  /** The flags of the gates that open a rule. The other gates only give places, or are needed by one of these. */
  private readonly ruleFlags: number;
  private readonly needy: readonly { readonly flag: number; readonly needs: number }[];
  /** Up to this length of text, one scan by the prefilter is quicker than a call for each gate. */
  private readonly reach: number;
  private filter: Filter | undefined = undefined;
  private uses = 0;
  /** The scan of a text that has to be searched though it passes no gate. */
  readonly blank: Scan;

  /** The gates `forPlaces` open no rule. A scan only tells where they stand. */
  constructor(gates: readonly Gate[], forPlaces: readonly Gate[] = []) {
    this.gates = [...new Set([...forPlaces, ...gates.flatMap(({ needs }) => needs ?? []), ...gates])];
    this.flags = this.gates.map((_, index) => 1 << Math.min(index, LAST_FLAG));
    this.flagByGate = new Map(this.gates.map((one, index) => [one, this.flags[index]]));
    this.ruleFlags = this.flagsOfGates(gates);
    this.needy = this.gates
      .slice(0, LAST_FLAG)
      .flatMap(({ needs }, index) =>
        needs ? { flag: this.flags[index], needs: this.flagByGate.get(needs)! } : [],
      );
    const slow = this.gates.filter(({ literals }) => !literals).length;
    this.reach = slow > 3 ? Infinity : (64 * this.gates.length) / (4 - slow);
    this.blank = new Scan(0, 0, 0, [], this.flagByGate);
  }

  flagsOfGates(gates: readonly Gate[]): number {
    return gates.reduce((flags, one) => flags | this.flagByGate.get(one)!, 0);
  }

  /** The flags of the gates that a key passes, whatever else those gates need. */
  flagsOf(key: string): number {
    const likely = (this.filterFor(key)?.scan(key) ?? ALL) & this.ruleFlags;
    return likely && this.confirmed(key, likely);
  }

  /** Undefined if no rule can find anything in the text. `hintFlags` are those of the key that it stands under. */
  scan(text: string, hintFlags = 0): Scan | undefined {
    const filter = this.filterFor(text);
    let flags = filter ? filter.scan(text) : ALL;
    if (this.opened(flags, hintFlags) === 0) return undefined;
    const places = filter?.places();
    // With places, a finder reads less than its gate's regex would.
    if (!places) flags = this.confirmed(text, flags);
    const open = this.opened(flags, hintFlags);
    return open ? new Scan(flags, hintFlags, open, places, this.flagByGate) : undefined;
  }

  private opened(flags: number, hintFlags: number): number {
    let open = (flags | hintFlags) & this.ruleFlags;
    if (open) for (const { flag, needs } of this.needy) if (!(flags & needs)) open &= ~flag;
    return open;
  }

  private filterFor(text: string): Filter | undefined {
    if (text.length > this.reach || (this.filter === undefined && ++this.uses < WARM_UP)) return undefined;
    return (this.filter ??= this.buildFilter());
  }

  private buildFilter(): Filter {
    const { gates, flags } = this;
    const openings = gates.flatMap(({ opening }) => opening ?? []);
    if (gates.length > FEW || openings.length < gates.length)
      return new Prefilter(gates.map(({ outline }, index) => [outline(), flags[index]]));
    const any = toRegExp(choice(openings), { unicode: true, ignoreCase: false });
    return { scan: (text) => (any.test(text) ? ALL : 0), places: () => undefined };
  }

  private confirmed(text: string, likely: number): number {
    const { gates, flags } = this;
    let confirmed = 0;
    for (let i = 0; i < gates.length; i++)
      if (likely & ~confirmed & flags[i] && passes(gates[i], text)) confirmed |= flags[i];
    return confirmed;
  }
}
