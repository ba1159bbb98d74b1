// How badly a backtracking search can behave, from the ambiguity of the regex's automaton:
// two ways round one loop make it exponential, and each loop that can hand the same text on to another adds a power.
import { type Node, descendants } from '../tree/ast';
import { type Automaton, type Edge, TooLarge, buildAutomaton } from './automaton';
import { intersect, overlaps, subtract, union } from '../tree/charset';
import { openingRun } from './required';

type Graph = readonly (readonly Edge[])[];

/** The search gives up, and assumes the worst, after this many states. */
const MAX_VISITS = 20_000;

function reachable(graph: Graph, from: number): Set<number> {
  const seen = new Set(graph[from].map(({ to }) => to));
  for (const state of seen) for (const { to } of graph[state]) seen.add(to);
  return seen;
}

/** The edges that a failing attempt can take: a character that completes the match ends the attempt. */
function failingEdges({ edges, accepting }: Automaton): Graph {
  return edges.map((out, state) => {
    if (state === 0) return out;
    const completing = union(...out.filter(({ to }) => accepting.has(to)).map(({ set }) => set));
    return out.map(({ to, set }) => ({ to, set: subtract(set, completing) })).filter(({ set }) => set.length);
  });
}

function explore(
  start: readonly number[],
  next: (states: readonly number[]) => number[][],
  goal: readonly number[],
): boolean {
  const seen = new Map([[start.join(), start]]);
  for (const states of seen.values()) {
    if (seen.size > MAX_VISITS) throw new TooLarge();
    for (const found of next(states)) seen.set(found.join(), found);
    if (seen.has(goal.join())) return true;
  }
  return false;
}

/** Whether one text leads from the state back to it in two ways. */
function forks(loops: Graph, state: number): boolean {
  const next = ([a, b, parted]: readonly number[]): number[][] =>
    loops[a].flatMap((x) =>
      loops[b].filter((y) => overlaps(x.set, y.set)).map((y) => [x.to, y.to, parted || Number(x !== y)]),
    );
  return explore([state, state, 0], next, [state, state, 1]);
}

/** Whether one text goes round `from`, leads from it to `to`, and goes round `to`. */
function handsOn(all: Graph, loops: Graph, from: number, to: number): boolean {
  const next = ([a, b, c]: readonly number[]): number[][] =>
    loops[a].flatMap((x) =>
      loops[c].flatMap((z) => {
        const shared = intersect(x.set, z.set);
        return all[b].filter((y) => overlaps(shared, y.set)).map((y) => [x.to, y.to, z.to]);
      }),
    );
  return explore([from, from, to], next, [from, to, to]);
}

function degreeOf(root: Node, loopsAbove: number): number {
  const automaton = buildAutomaton(root, loopsAbove);
  const failing = failingEdges(automaton);
  const reach = failing.map((_, state) => reachable(failing, state));
  const loops = failing.map((out, state) => out.filter(({ to }) => reach[to].has(state)));
  const looping = [...loops.keys()].filter((state) => loops[state].length);
  if (looping.some((state) => forks(loops, state))) return Infinity;

  // The search skips an opening run whole, so it is never entered twice.
  const opening = openingRun(root);
  const skipped = (opening && automaton.statesOf.get(opening.run)) ?? [];
  const onward = new Map(looping.map((state) => [state, reachable(automaton.edges, state)]));
  const feeds = (from: number, to: number): boolean =>
    onward.get(from)!.has(to) &&
    !onward.get(to)!.has(from) &&
    !(from === 0 && skipped.includes(to)) &&
    handsOn(automaton.edges, loops, from, to);

  const chains = new Map<number, number>();
  function chainFrom(state: number): number {
    if (!chains.has(state)) {
      const later = [...onward.get(state)!].filter(
        (next) => onward.has(next) && !onward.get(next)!.has(state),
      );
      const lengths = later.map((next) => chainFrom(next) + Number(feeds(state, next)));
      chains.set(state, Math.max(0, ...lengths));
    }
    return chains.get(state)!;
  }
  return 1 + chainFrom(0);
}

/**
 * The search takes at worst about `length ** degree` steps; `Infinity` is exponential.
 * A wide bound such as `{1,100}` counts as none, unless `ignoreBounded` asks about growth alone.
 */
export function worstDegree(root: Node, ignoreBounded = false): number {
  if (!descendants(root).some((node) => node.type === 'repeat' && node.max > 1)) return 1;
  try {
    return degreeOf(root, ignoreBounded ? 1000 : 4);
  } catch (error) {
    if (error instanceof TooLarge) return Infinity;
    throw error;
  }
}
