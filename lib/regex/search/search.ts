// Finds the matches of several regexes as their alternation would: leftmost first, and the earlier regex on a tie.
import type { Regex } from '../tree/ast';
import { type Branch, pastCharacter, toBranches } from './branch';
import { type Budget, isNegligible, worstSteps } from './budget';
import { Stopwatch } from './stopwatch';

export interface Hit {
  readonly branch: Branch;
  readonly match: RegExpExecArray;
}

/** May put another match of the same branch, with the same start, in the place of one. */
export type Refine = (hit: Hit) => RegExpExecArray;

interface Cursor {
  readonly branch: Branch;
  /** Where its literal first occurs. */
  readonly chance: number;
  /** `undefined` until it has been looked for. */
  match: RegExpExecArray | null | undefined;
}

const NO_HITS: readonly Hit[] = [];
/** Matches that lose to an overlapping one are searched for again; past this many characters that is timed. */
const FREE_REWORK = 1 << 16;

/** One regex that matches wherever any of the given ones does. They hold no groups, and their sets hold both cases. */
function anyOf(regexes: readonly RegExp[]): RegExp | undefined {
  if (!regexes.length || regexes.some(({ flags }) => flags !== regexes[0].flags)) return undefined;
  return new RegExp([...new Set(regexes.map(({ source }) => source))].join('|'), regexes[0].flags);
}

export class Search {
  readonly branches: readonly Branch[];
  /** Rules out, in one pass, all the branches that have a gate and no literal. */
  private readonly sharedGate: RegExp | undefined;
  private readonly gated: readonly boolean[];

  constructor(
    regexes: readonly Regex[],
    private readonly names: readonly string[],
  ) {
    this.branches = regexes.flatMap(toBranches);
    const gates = this.branches.filter(({ literal, gate }) => !literal && gate).map(({ gate }) => gate!);
    this.sharedGate = gates.length > 1 ? anyOf(gates) : undefined;
    this.gated = this.branches.map(
      ({ literal, gate, degree }) => gate !== undefined && (!literal || degree > 1),
    );
  }

  find(text: string, budget: Budget, refine?: Refine): readonly Hit[] {
    const { branches, gated } = this;
    const ruledOut = this.sharedGate !== undefined && !this.sharedGate.test(text);
    let cursors: Cursor[] | undefined;
    let worst: Branch | undefined;
    for (let i = 0; i < branches.length; i++) {
      const branch = branches[i];
      const chance = branch.literal ? branch.chance(text, 0) : ruledOut && gated[i] ? -1 : 0;
      if (chance === -1) continue;
      let match: Cursor['match'];
      if (branch.isOwnGate && isNegligible(text.length, branch.degree)) {
        if (!(match = branch.next(text, 0))) continue;
      } else if (gated[i] && !branch.gate!.test(text)) continue;
      (cursors ??= []).push({ branch, chance, match });
      if (branch.degree > (worst?.degree ?? 1)) worst = branch;
    }
    if (!cursors) return NO_HITS;
    if (!worst || isNegligible(text.length, worst.degree)) return this.merge(text, cursors, budget, refine);
    const live = cursors;
    const culprit = (): Branch =>
      live.find(({ branch, match }) => branch.degree > 1 && match === undefined)?.branch ?? worst;
    let attempts = 0;
    return budget.run(
      worstSteps(text.length, worst.degree),
      () => {
        // An interrupted attempt has moved the cursors past matches that this one has to find again.
        if (attempts++) for (const cursor of live) cursor.match = undefined;
        return this.merge(text, live, budget, refine);
      },
      () => this.names[culprit().owner],
    );
  }

  private merge(text: string, cursors: Cursor[], budget: Budget, refine?: Refine): readonly Hit[] {
    let hits: Hit[] | undefined;
    let rework = 0;
    let stopwatch: Stopwatch | undefined;
    for (let from = 0; from <= text.length;) {
      let best: Cursor | undefined;
      for (const cursor of cursors) {
        if (cursor.match && cursor.match.index < from) {
          rework += cursor.match[0].length;
          cursor.match = undefined;
        }
        if (cursor.match === undefined) {
          const { branch, chance } = cursor;
          cursor.match =
            from === 0 && branch.literal ? branch.nextByLiteral(text, 0, chance) : branch.next(text, from);
        }
        if (!cursor.match || (best && cursor.match.index >= best.match!.index)) continue;
        best = cursor;
        if (cursor.match.index === from) break;
      }
      if (!best) break;
      const { branch } = best;
      const found = best.match!;
      const match = refine ? refine({ branch, match: found }) : found;
      (hits ??= []).push({ branch, match });
      best.match = undefined;
      from = match[0] ? match.index + match[0].length : pastCharacter(text, match.index);

      rework += found[0].length - match[0].length;
      if (rework > FREE_REWORK + 2 * text.length) {
        if (stopwatch) budget.charge(stopwatch.ranMs, this.names[branch.owner]);
        stopwatch = new Stopwatch();
      }
    }
    return hits ?? NO_HITS;
  }
}
