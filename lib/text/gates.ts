// Gates: cheap tests that rule out most texts before any rule has to search them.
import { readOutline } from '../regex/search/outline';
import { ALL, Prefilter } from '../regex/search/prefilter';
import { findLandmark, requiredPart } from '../regex/search/required';
import { EMPTY, type Node, type Regex, choice, setNode } from '../regex/tree/ast';
import { chars } from '../regex/tree/charset';
import { toRegExp } from '../regex/tree/emit';

/** A cheap test that every text with something to find passes. */
export interface Gate {
  readonly regex: Pick<RegExp, 'test'>;
  /** Each match holds one of these. `indexOf` is many times faster than a regex if the first character is rare. */
  readonly literals: readonly string[] | undefined;
  /** The regex tree that the prefilter looks for in place of `regex`. */
  readonly outline: () => Node;
  /** A regex tree, for the `u` flag, whose first character is rare and which matches every text that `regex` does. */
  readonly opening: Node | undefined;
}

export const outlineOf = (regex: RegExp) => (): Node => readOutline(regex);

/** All gates have one shape, which keeps the loops over them fast. */
export function gate(regex: RegExp, literals?: readonly string[]): Gate;
export function gate(regex: Gate['regex'], literals: Gate['literals'], outline: Gate['outline']): Gate;
export function gate(
  regex: Gate['regex'],
  literals?: Gate['literals'],
  outline = outlineOf(regex as RegExp),
): Gate {
  return { regex, literals, outline, opening: undefined };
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
/** The gates past this index share its flag. */
const LAST_FLAG = 28;
/** The flag for what is found with no gate: the highest bit that V8 keeps in a small integer. */
export const SPARE_FLAG = 1 << (LAST_FLAG + 1);

export type Gates = Pick<GateSet, 'flagsOf'>;

/** Rules out the many strings in which no rule can find anything. */
export class GateSet {
  private readonly gates: readonly Gate[];
  private readonly flags: readonly number[];
  /** Up to this length of text, one scan by the prefilter is quicker than a call for each gate. */
  private readonly reach: number;
  private prefilter: Pick<Prefilter, 'scan'> | undefined = undefined;
  private uses = 0;

  constructor(gates: readonly Gate[]) {
    this.gates = [...new Set(gates)];
    this.flags = this.gates.map((_, index) => 1 << Math.min(index, LAST_FLAG));
    const slow = this.gates.filter(({ literals }) => !literals).length;
    this.reach = slow > 3 ? Infinity : (64 * this.gates.length) / (4 - slow);
  }

  flagsOfGates(gates: readonly Gate[]): number {
    return gates.reduce((flags, one) => flags | this.flags[this.gates.indexOf(one)], 0);
  }

  test(text: string): boolean {
    const likely = this.likely(text);
    return likely !== 0 && this.confirmed(text, likely, true) !== 0;
  }

  /** The flags of the gates that the text passes, among those that are wanted. */
  flagsOf(text: string, wanted = ALL): number {
    const likely = this.likely(text) & wanted;
    return likely && this.confirmed(text, likely, false);
  }

  private likely(text: string): number {
    if (text.length > this.reach || (this.prefilter === undefined && ++this.uses < WARM_UP)) return ALL;
    return (this.prefilter ??= this.buildPrefilter()).scan(text);
  }

  private buildPrefilter(): Pick<Prefilter, 'scan'> {
    const { gates, flags } = this;
    const openings = gates.flatMap(({ opening }) => opening ?? []);
    if (gates.length > FEW || openings.length < gates.length)
      return new Prefilter(gates.map(({ outline }, index) => [outline(), flags[index]]));
    const any = toRegExp(choice(openings), { unicode: true, ignoreCase: false });
    return { scan: (text) => (any.test(text) ? ALL : 0) };
  }

  private confirmed(text: string, likely: number, anyWillDo: boolean): number {
    const { gates, flags } = this;
    let confirmed = 0;
    for (let i = 0; i < gates.length; i++) {
      if ((likely & ~confirmed & flags[i]) === 0 || !passes(gates[i], text)) continue;
      confirmed |= flags[i];
      if (anyWillDo) break;
    }
    return confirmed;
  }
}
