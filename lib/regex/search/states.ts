// The states of the prefilter's automaton, which are worked out as texts need them.
import type { Node } from '../tree/ast';
import { ASCII, COLUMNS, type Position, PositionSet, graphOf, reachedFrom } from './positions';

/** The state in which no match has begun. */
export const ROOT = 1;
const MAX_STATES = 16_384;

/** An entry's index in the table. The columns of ASCII fill its first half, so most programs never touch the second. */
export const entryOf = (state: number, column: number): number =>
  (column < ASCII ? state : MAX_STATES + state) * ASCII + (column % ASCII);

/**
 * The matches that the last character has begun. A space begins one for each of some hundred token prefixes, so what
 * follows from an opening is worked out once, for all the states that have it.
 */
interface Opening {
  readonly set: PositionSet;
  readonly byColumn: (readonly Position[] | undefined)[];
}

interface State {
  readonly opening: Opening;
  /** The matches that began earlier. */
  readonly older: readonly Position[];
}

export class States {
  /** For each state and column, the next state: negative if it has flags, and 0 if not yet known. */
  readonly table = new Int16Array(MAX_STATES * COLUMNS);
  readonly flags = [0, 0];
  /** The flags of the regexes that match the empty text. */
  readonly always: number;
  private readonly starts: readonly Position[];
  private readonly openings: Opening[] = [];
  private readonly openingByColumn: Opening[] = [];
  private readonly states: State[];
  /** The number of each state, under its hash or the next free number after that. */
  private readonly numbers = new Map([[0, ROOT]]);

  constructor(regexes: readonly (readonly [Node, number])[]) {
    this.starts = reachedFrom(graphOf(regexes));
    this.always = new PositionSet().addAll(this.starts).flags;
    const root = { opening: this.openingOf(new PositionSet()), older: [] };
    this.states = [root, root];
  }

  get isFull(): boolean {
    return this.states.length === MAX_STATES;
  }

  private openingOf(set: PositionSet): Opening {
    const known = this.openings.find((opening) => set.equals(opening.set.positions));
    return known ?? this.openings[this.openings.push({ set, byColumn: [] }) - 1];
  }

  /** 0 if there is no room for another state. */
  private numberOf(opening: Opening, older: PositionSet): number {
    let hash = opening.set.hash ^ older.hash;
    for (let number; (number = this.numbers.get(hash)); hash++) {
      const state = this.states[number];
      if (state.opening === opening && older.equals(state.older)) return number;
    }
    if (this.isFull) return 0;
    this.numbers.set(hash, this.states.length);
    this.flags.push(opening.set.flags | older.flags);
    return this.states.push({ opening, older: older.positions.slice() }) - 1;
  }

  /** Fills in one entry of the table, and gives it. */
  learn(number: number, column: number): number {
    const { opening, older } = this.states[number];
    const nextOpening = (this.openingByColumn[column] ??= this.openingOf(
      new PositionSet().addAfter(this.starts, column),
    ));
    const opened = (opening.byColumn[column] ??= new PositionSet().addAfter(
      opening.set.positions,
      column,
    ).positions);
    const next = this.numberOf(nextOpening, new PositionSet().addAll(opened).addAfter(older, column));
    return (this.table[entryOf(number, column)] = this.flags[next] ? -next : next);
  }
}
