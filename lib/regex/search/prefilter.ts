// Many small regexes in one pass over a text, by a deterministic automaton that is built as texts need it.
// It reads them loosely, so it may flag a regex that does not match, and never misses one that does.
import { codeAt } from '../../support/code-at';
import { type Node, sequence, setNode } from '../tree/ast';
import { type CharSet, has, invert } from '../tree/charset';

export const ALL = -1;

/** Characters outside ASCII share the column of NUL. */
const COLUMNS = 128;
/** Stands before and after each text, where a boundary wants a character. */
const EDGE = 10;
/** The state in which no match has begun. */
const ROOT = 1;
const TWO_LANES = 192;
/** A copy of the text, which reads faster than a string that was joined from parts. */
const UNITS = new Uint16Array(4096);
const BYTES = Buffer.from(UNITS.buffer);
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
const MAX_STATES = 8192;
/** Text that is made to explore the automaton gets no more than this out of each scan. */
const MAX_NEW_STEPS = 48;
/** Longer counts would multiply the states. */
const MAX_ROUNDS = 8;
const WIDE: CharSet = [[0, 0]];

/** A place in a regex. One with a set consumes a character; one with a flag is its end. */
interface Place {
  readonly id: number;
  readonly set?: CharSet;
  readonly flag?: number;
  readonly next: Place[];
}

function asCharacter(node: Node | undefined, behind: boolean): Node[] {
  const isBoundary = node?.type === 'look' && node.negated && node.behind === behind;
  return isBoundary && node.body.type === 'set' && !has(node.body.set, EDGE)
    ? [setNode(invert(node.body.set))]
    : [];
}

/** Turns the lookarounds at the ends of a regex into what they look at. */
function consuming(node: Node): Node {
  if (node.type === 'choice') return { ...node, items: node.items.map(consuming) };
  if (node.type !== 'sequence') return node;
  const { items } = node;
  const at = items.findLastIndex((item) => item.type === 'look' && item.behind && !item.negated);
  const head = at < 0 ? asCharacter(items[0], true) : [(items[at] as { body: Node }).body];
  return sequence([...head, ...items.slice(at + 1), ...asCharacter(items.at(-1), false)]);
}

function placesOf(regexes: readonly (readonly [Node, number])[]): Place {
  let count = 0;
  const place = (next: Place[], set?: CharSet, flag?: number): Place => ({ id: count++, set, flag, next });
  function build(node: Node, next: Place): Place {
    switch (node.type) {
      case 'set': {
        const highest = node.set.at(-1)?.[1] ?? 0;
        const set = highest < COLUMNS ? node.set : [...WIDE, ...node.set];
        return place(highest > 0xffff ? [next, place([next], WIDE)] : [next], set);
      }
      case 'sequence':
        return node.items.reduceRight((after, item) => build(item, after), next);
      case 'choice':
        return place(node.items.map((item) => build(item, next)));
      case 'group':
      case 'atomic':
        return build(node.body, next);
      case 'repeat': {
        let first = next;
        if (node.max > MAX_ROUNDS) (first = place([next])).next.push(build(node.body, first));
        else
          for (let round = node.min; round < node.max; round++)
            first = place([next, build(node.body, first)]);
        for (let round = Math.min(node.min, MAX_ROUNDS); round > 0; round--) first = build(node.body, first);
        return first;
      }
      default:
        return next;
    }
  }
  return place(regexes.map(([node, flag]) => build(consuming(node), place([], undefined, flag))));
}

function closure(places: readonly Place[]): Place[] {
  const reached = new Set(places);
  for (const place of reached) if (!place.set) for (const next of place.next) reached.add(next);
  return [...reached].filter(({ set, flag }) => set ?? flag);
}

export class Prefilter {
  /** For each state and character, the next state: negative if it has flags, and 0 if not yet known. */
  private readonly table = new Int16Array(MAX_STATES * COLUMNS);
  private readonly states: (readonly Place[])[] = [[], []];
  private readonly flags = [0, 0];
  private readonly numbers = new Map<string, number>([['', ROOT]]);
  /** A match may start anywhere, so these belong to every state. */
  private readonly starts: readonly Place[];
  private readonly first: number;
  private readonly always: number;
  private found = 0;
  private learnt = 0;

  /** Each regex comes with its flag, a bit. They hold no back-references. */
  constructor(regexes: readonly (readonly [Node, number])[]) {
    this.starts = closure([placesOf(regexes)]);
    this.first = Math.abs(this.learn(ROOT, EDGE));
    this.always = this.starts.reduce((flags, { flag = 0 }) => flags | flag, this.flags[this.first]);
  }

  /** The flags of the regexes that may match. */
  scan(text: string): number {
    this.found = this.always;
    this.learnt = 0;
    this.step(
      text.length < TWO_LANES || text.length > UNITS.length ? this.inOneLane(text) : this.inTwoLanes(text),
      EDGE,
    );
    return this.found;
  }

  private inOneLane(text: string): number {
    const { table } = this;
    const { length } = text;
    let state = this.first | 0;
    for (let at = 0; at < length; at++) {
      // The inner loop makes no call, which lets the compiler keep it tight.
      for (let next; at < length; at++, state = next) {
        const code = codeAt(text, at);
        next = code <= 0x7f ? table[(state << 7) | code] : 0;
        if (next <= 0) break;
      }
      if (at < length) state = this.rareStep(state, codeAt(text, at)) | 0;
    }
    return state;
  }

  /** Each step waits for the last one's load, so two halves take little longer than one. */
  private inTwoLanes(text: string): number {
    const length = BYTES.write(text, 0, BYTES.length, 'utf16le') >> 1;
    if (IS_BIG_ENDIAN) BYTES.subarray(0, 2 * length).swap16();
    const units = UNITS;
    const half = length >> 1;
    const { table } = this;
    let early = this.first | 0;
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
      early = this.step(early, units[at]) | 0;
      late = this.step(late, units[half + at]) | 0;
    }
    if (length % 2) late = this.step(late, units[length - 1]);
    // A match may have begun in the first half.
    for (let at = half; early !== ROOT && at <= length; at++)
      early = this.step(early, at < length ? units[at] : EDGE);
    units.fill(0, 0, length);
    return late;
  }

  private step(state: number, code: number): number {
    const next = code <= 0x7f ? this.table[(state << 7) | code] : 0;
    return next > 0 ? next : this.rareStep(state, code);
  }

  private rareStep(state: number, code: number): number {
    const column = code < COLUMNS ? code : 0;
    const known = this.table[state * COLUMNS + column];
    const next = Math.abs(known || (++this.learnt > MAX_NEW_STEPS ? 0 : this.learn(state, column)));
    this.found |= next ? this.flags[next] : ALL;
    return next || ROOT;
  }

  /** 0 if there is no room for another state. */
  private learn(state: number, column: number): number {
    const moving = [...this.starts, ...this.states[state]].filter(({ set }) => set && has(set, column));
    const places = closure(moving.flatMap(({ next }) => next));
    const name = Uint32Array.from(places, ({ id }) => id)
      .sort()
      .join();
    let next = this.numbers.get(name);
    if (next === undefined) {
      if (this.states.length === MAX_STATES) return 0;
      next = this.states.push(places) - 1;
      this.flags.push(places.reduce((flags, { flag = 0 }) => flags | flag, 0));
      this.numbers.set(name, next);
    }
    return (this.table[state * COLUMNS + column] = this.flags[next] ? -next : next);
  }
}
