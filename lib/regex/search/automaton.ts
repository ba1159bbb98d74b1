// A regex as a graph with one state for each character it can consume, and one edge for each way to go on.
import { type Node, type Repeat, width } from '../tree/ast';
import { ANY, type CharSet, subtract } from '../tree/charset';

export interface Edge {
  readonly to: number;
  readonly set: CharSet;
}

export interface Automaton {
  /** State 0 stands for the search itself, which may skip any character and try again. */
  readonly edges: readonly (readonly Edge[])[];
  /** States from which the match can no longer fail. */
  readonly accepting: ReadonlySet<number>;
  readonly statesOf: ReadonlyMap<Node, readonly number[]>;
}

interface Fragment {
  readonly first: readonly number[];
  /** `sure`: no assertion stands between this state and the fragment's end. */
  readonly last: readonly { readonly state: number; readonly sure: boolean }[];
  readonly empty: false | 'sure' | 'tested';
}

const NOTHING: Fragment = { first: [], last: [], empty: 'sure' };
const MAX_STATES = 1500;
const MAX_ROUNDS = 4;

export class TooLarge extends Error {}

/** A repeat with more optional rounds than `loopsAbove` is taken as having no bound. */
export function buildAutomaton(root: Node, loopsAbove: number): Automaton {
  const sets: CharSet[] = [ANY];
  const edges: Edge[][] = [[{ to: 0, set: ANY }]];
  const statesOf = new Map<Node, number[]>();
  /** What a possessive run would have consumed itself. */
  const withheld = new Map<number, CharSet>();
  const groups = new Map<number, Node>();

  function link(last: Fragment['last'], first: Fragment['first']): void {
    for (const { state } of last) {
      for (const to of first)
        edges[state].push({
          to,
          set: withheld.has(state) ? subtract(sets[to], withheld.get(state)!) : sets[to],
        });
    }
  }

  function state(set: CharSet): Fragment {
    if (sets.length > MAX_STATES) throw new TooLarge();
    edges.push([]);
    const id = sets.push(set) - 1;
    return { first: [id], last: [{ state: id, sure: true }], empty: false };
  }

  function join(a: Fragment, b: Fragment): Fragment {
    link(a.last, b.first);
    const passed = b.empty
      ? a.last.map(({ state, sure }) => ({ state, sure: sure && b.empty === 'sure' }))
      : [];
    return {
      first: a.empty ? [...a.first, ...b.first] : a.first,
      last: [...passed, ...b.last],
      empty: a.empty && b.empty && (a.empty === 'sure' ? b.empty : 'tested'),
    };
  }

  function loop(body: Fragment): Fragment {
    link(body.last, body.first);
    return body;
  }

  const optional = (fragment: Fragment): Fragment => ({ ...fragment, empty: 'sure' });

  function repeat(node: Repeat, backwards: boolean): Fragment {
    const round = (): Fragment => build(node.body, backwards);
    const spare = node.max - node.min;
    let result = NOTHING;
    const simple = node.body.type === 'set';
    // Many rounds of a body that varies can be shared out in as many ways as rounds without a bound.
    const loops =
      spare > loopsAbove ||
      (node.max > MAX_ROUNDS &&
        !simple &&
        loopsAbove <= MAX_ROUNDS &&
        width(node.body).min < width(node.body).max);
    for (let i = loops ? 1 : 0; i < Math.min(node.min, MAX_ROUNDS); i++) result = join(result, round());
    if (!loops) {
      let tail = NOTHING;
      for (let i = 0; i < Math.min(spare, MAX_ROUNDS); i++) tail = optional(join(round(), tail));
      return join(result, tail);
    }
    const looped = loop(round());
    statesOf.set(node, [...looped.first]);
    if (node.mode === 'possessive') withheld.set(looped.first[0], sets[looped.first[0]]);
    return join(result, node.min ? looped : optional(looped));
  }

  function build(node: Node, backwards: boolean): Fragment {
    switch (node.type) {
      case 'set':
        return state(node.set);
      case 'sequence':
        return (backwards ? node.items.toReversed() : node.items).reduce(
          (a, item) => join(a, build(item, backwards)),
          NOTHING,
        );
      case 'choice': {
        const options = node.items.map((item) => build(item, backwards));
        const empty =
          (['sure', 'tested'] as const).find((kind) => options.some((option) => option.empty === kind)) ??
          false;
        return {
          first: options.flatMap(({ first }) => first),
          last: options.flatMap(({ last }) => last),
          empty,
        };
      }
      case 'group':
        groups.set(node.index, node);
        return build(node.body, backwards);
      case 'atomic':
        return build(node.body, backwards);
      case 'repeat':
        return repeat(node, backwards);
      case 'look':
        // A side road: it costs time and leads nowhere.
        return { first: build(node.body, node.behind).first, last: [], empty: 'tested' };
      case 'assertion':
        return { ...NOTHING, empty: 'tested' };
      case 'backreference': {
        const group = groups.get(node.index);
        const short = group && !node.mustBeSet && width(group).max < 64;
        return { first: (short ? state(ANY) : loop(state(ANY))).first, last: [], empty: 'tested' };
      }
    }
  }

  const whole = build(root, false);
  link([{ state: 0, sure: false }], whole.first);
  return {
    edges,
    statesOf,
    accepting: new Set(whole.last.filter(({ sure }) => sure).map(({ state }) => state)),
  };
}
