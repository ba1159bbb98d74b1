// The states of the prefilter's automaton, which are worked out as texts need them.
import type { Node } from '../tree/ast';
import { COLUMNS, type Position, advance, graphOf, reachedFrom } from './positions';

/** The state in which no match has begun. */
export const ROOT = 1;
const MAX_STATES = 16_384;

const flagsOf = (positions: readonly Position[]): number =>
  positions.reduce((flags, { flag }) => flags | flag, 0);

/** A name that is equal for equal sets. It sorts the positions, and removes those that stand twice. */
function nameOf(positions: Position[]): string {
  positions.sort((a, b) => a.id - b.id);
  let [name, count] = ['', 0];
  for (let index = 0; index < positions.length; index++) {
    if (index && positions[index] === positions[index - 1]) continue;
    name += `,${(positions[count++] = positions[index]).id}`;
  }
  positions.length = count;
  return name;
}

/**
 * The matches that the last character has begun. A space begins one for each of some hundred token prefixes, so what
 * follows from an opening is worked out once, for all the states that have it.
 */
interface Opening {
  readonly id: number;
  readonly positions: readonly Position[];
  readonly flags: number;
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
  private readonly openings = new Map<string, Opening>();
  private readonly openingByColumn: Opening[] = [];
  private readonly states: State[];
  private readonly numbers = new Map<string, number>([['0', ROOT]]);

  constructor(regexes: readonly (readonly [Node, number])[]) {
    this.starts = reachedFrom(graphOf(regexes));
    this.always = flagsOf(this.starts);
    const root = { opening: this.openingOf([]), older: [] };
    this.states = [root, root];
  }

  get isFull(): boolean {
    return this.states.length === MAX_STATES;
  }

  private openingOf(positions: Position[]): Opening {
    const name = nameOf(positions);
    if (!this.openings.has(name))
      this.openings.set(name, { id: this.openings.size, positions, flags: flagsOf(positions), byColumn: [] });
    return this.openings.get(name)!;
  }

  /** Fills in one entry of the table, and gives it. It stays 0 if there is no room for another state. */
  learn(number: number, column: number): number {
    const state = this.states[number];
    const opening = (this.openingByColumn[column] ??= this.openingOf(advance(this.starts, column)));
    const opened = (state.opening.byColumn[column] ??= advance(state.opening.positions, column));
    const older = advance(state.older, column, opened.slice());
    const name = opening.id + nameOf(older);
    let next = this.numbers.get(name);
    if (next === undefined) {
      if (this.isFull) return 0;
      next = this.states.push({ opening, older }) - 1;
      this.flags.push(opening.flags | flagsOf(older));
      this.numbers.set(name, next);
    }
    return (this.table[number * COLUMNS + column] = this.flags[next] ? -next : next);
  }
}
