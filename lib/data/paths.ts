// All the paths of a policy as one automaton, built as keys are met, so that a step costs one lookup.
import type { PathState } from '../text/path-state';
import type { Rule } from '../text/span';
import { ANY_KEY, type Path, type Segment } from './path-syntax';

interface Step {
  readonly id: number;
  readonly next: Map<Segment, Step>;
  /** The index of the last rule that ends here. */
  end: number;
}

/** Wildcards can multiply the states; past this many, new ones are not kept. */
const MAX_STATES = 2048;

/** One of 32 bits, by the key's length and first character. */
const bitOf = (key: string): number => 1 << (key ? key.length * 5 + key.charCodeAt(0) : 0);

export function compilePaths(paths: readonly { readonly path: Path; readonly rule: Rule }[]): PathState {
  let count = 0;
  const newStep = (): Step => ({ id: count++, next: new Map(), end: -1 });
  const [root, anywhere] = [newStep(), newStep()];
  paths.forEach(({ path }, index) => {
    for (const spelling of path.spellings) {
      let step = path.fromRoot ? root : anywhere;
      for (const segment of spelling) {
        if (!step.next.has(segment)) step.next.set(segment, newStep());
        step = step.next.get(segment)!;
      }
      step.end = index;
    }
  });

  const states = new Map<string, State>();
  function stateOf(reached: readonly Step[]): State | undefined {
    const steps = anywhere.next.size ? [anywhere, ...reached] : reached;
    if (!steps.length) return undefined;
    const name = steps.map(({ id }) => id).join();
    const state = states.get(name) ?? new State(steps);
    if (states.size < MAX_STATES) states.set(name, state);
    return state;
  }

  class State implements PathState {
    readonly rule: Rule | undefined;
    /** `null` until the key is first met. Keys that no path names share `other`. */
    private readonly named = new Map<string, State | undefined | null>();
    private other: State | undefined | null = null;

    /** The `bitOf` of every key in `named`. */
    private namedBits = 0;

    constructor(private readonly steps: readonly Step[]) {
      this.rule = paths[Math.max(...steps.map(({ end }) => end))]?.rule;
      for (const { next } of steps)
        for (const key of next.keys()) if (key !== ANY_KEY) this.named.set(key, null);
      for (const key of this.named.keys()) this.namedBits |= bitOf(key);
    }

    step(key: string): State | undefined {
      // A key whose bit is not set is in no path, which spares most keys the lookup.
      if (this.other !== null && (this.namedBits & bitOf(key)) === 0) return this.other;
      const known = this.named.get(key);
      if (known) return known;
      if (known === undefined && this.other !== null) return this.other;
      const state = stateOf(
        this.steps.flatMap(({ next }) =>
          [next.get(key), next.get(ANY_KEY)].filter((step) => step !== undefined),
        ),
      );
      if (states.size >= MAX_STATES) return state;
      if (known === null) this.named.set(key, state);
      else this.other = state;
      return state;
    }
  }

  return stateOf([root])!;
}

const pairs = new WeakMap<PathState, WeakMap<PathState, PathState>>();

/** Follows two states at once, such as those of `paths` and `only`. The same two states always give the same object. */
export function either(a: PathState | undefined, b: PathState | undefined): PathState | undefined {
  if (!a || !b || a === b) return a ?? b;
  if (!pairs.has(a)) pairs.set(a, new WeakMap());
  const withA = pairs.get(a)!;
  if (!withA.has(b))
    withA.set(b, {
      rule: a.rule ?? b.rule,
      unlisted: a.unlisted ?? b.unlisted,
      step: (key) => either(a.step(key), b.step(key)),
    });
  return withA.get(b);
}
