// One alternative of a regex, prepared so that it is tried only where it can match.
import { codeAt } from '../../support/code-at';
import { type Node, type Regex, alphabet, descendants, groupsIn, sequence, width } from '../tree/ast';
import { has } from '../tree/charset';
import { worstDegree } from './cost';
import { compileSource, emit, toRegExp } from '../tree/emit';
import { findLandmark, openingRun, opensRarely, requiredPart } from './required';

/** Where a group lies in a match, if that follows from its length: the engine's `d` flag is slow. */
interface Placement {
  readonly slot: number;
  readonly fromStart?: number;
  readonly fromEnd?: number;
}

function placements(
  node: Node,
  index: number,
  before: Node[] = [],
  after: Node[] = [],
): Omit<Placement, 'slot'> {
  const fixed = (nodes: Node[]): number | undefined => {
    const { min, max } = width(sequence(nodes));
    return min === max ? min : undefined;
  };
  if (node.type === 'group') {
    return node.index === index
      ? { fromStart: fixed(before), fromEnd: fixed(after) }
      : placements(node.body, index, before, after);
  }
  if (node.type !== 'sequence') return {};
  const at = node.items.findIndex((item) => groupsIn(item).includes(index));
  return placements(
    node.items[at],
    index,
    [...before, ...node.items.slice(0, at)],
    [...node.items.slice(at + 1), ...after],
  );
}

/** Below this length, retrying inside an opening run costs less than skipping it from JavaScript. */
const SHORT_TEXT = 512;

export class Branch {
  /** A text with a match holds this; `''` if no literal is rare enough to search for. */
  readonly literal: string;
  /** A text with a match also matches this. */
  readonly gate: RegExp | undefined;
  /** The regex is as quick as its gate. */
  readonly isOwnGate: boolean;
  readonly degree: number;
  readonly slots: ReadonlyMap<number, number>;
  readonly groups: readonly Placement[];
  private readonly sticky: RegExp;
  private readonly global: RegExp;
  private readonly run: RegExp | undefined;
  private readonly nextRun: RegExp | undefined;
  private readonly onward: RegExp | undefined;
  private readonly minBefore: number;
  private readonly maxBefore: number;
  /** For each ASCII code, and at 128 for all others: whether it can stand in a match before the literal. */
  private readonly mayPrecede = new Uint8Array(129);

  constructor(
    readonly root: Node,
    regex: Regex,
    /** The index of its regex in the search. */
    readonly owner: number,
  ) {
    const { source, slots } = emit(root, regex.unicode);
    this.slots = slots;
    this.groups = [...slots].map(([index, slot]) => ({
      slot,
      fromStart: undefined,
      fromEnd: undefined,
      ...placements(root, index),
    }));
    const indices = this.groups.some(
      ({ fromStart, fromEnd }) => fromStart === undefined && fromEnd === undefined,
    )
      ? 'd'
      : '';
    this.sticky = compileSource(source, regex, `y${indices}`);
    this.global = compileSource(source, regex, `g${indices}`);
    this.degree = worstDegree(root);

    const required = requiredPart(root);
    this.gate = required && toRegExp(required, regex);
    const opening = openingRun(root)?.head;
    this.run = opening && toRegExp(opening, regex, 'y');
    this.nextRun = opening && toRegExp(opening, regex, 'g');

    const landmark = regex.ignoreCase ? undefined : findLandmark(root);
    const before = landmark?.before ?? sequence([]);
    this.literal = landmark?.literal ?? '';
    this.onward = landmark?.onward && toRegExp(landmark.onward, regex, 'y');
    this.isOwnGate = !landmark && opensRarely(root);
    ({ min: this.minBefore, max: this.maxBefore } = width(before));
    const set = alphabet(before);
    for (let code = 0; code < 128; code++) this.mayPrecede[code] = Number(has(set, code));
    this.mayPrecede[128] = Number(set.some(([, last]) => last > 127));
  }

  /** The first match that starts at or after `from`. */
  next(text: string, from: number): RegExpExecArray | null {
    if (this.literal) return this.nextByLiteral(text, from);
    if (this.nextRun && text.length > SHORT_TEXT) return this.nextByRun(text, from, this.nextRun);
    this.global.lastIndex = from;
    return this.global.exec(text);
  }

  matchAt(text: string, start: number): RegExpExecArray | null {
    this.sticky.lastIndex = start;
    return this.sticky.exec(text);
  }

  /** The first occurrence of the literal, at or after `from`, that a match could hold; -1 if there is none. */
  chance(text: string, from: number): number {
    const { literal, minBefore, mayPrecede, onward } = this;
    for (let at = text.indexOf(literal, from); at !== -1; at = text.indexOf(literal, at + 1)) {
      if (minBefore > 0 && (at < minBefore || !mayPrecede[Math.min(128, codeAt(text, at - 1))])) continue;
      if (onward === undefined) return at;
      onward.lastIndex = at;
      if (onward.test(text)) return at;
    }
    return -1;
  }

  /** Finds the literal, walks back over what can precede it, and tries each start there once, in order. */
  nextByLiteral(
    text: string,
    from: number,
    first = this.chance(text, from + this.minBefore),
  ): RegExpExecArray | null {
    const { minBefore, maxBefore, mayPrecede } = this;
    let untried = from;
    for (let at = first; at !== -1; at = this.chance(text, at + 1)) {
      const floor = Math.max(untried, at - maxBefore);
      let start = Math.max(at, untried);
      while (start > floor && mayPrecede[Math.min(128, codeAt(text, start - 1))]) start--;
      for (; start <= at - minBefore; start = this.pastFailure(text, start)) {
        const match = this.matchAt(text, start);
        if (match) return match;
      }
      untried = start;
    }
    return null;
  }

  private nextByRun(text: string, from: number, nextRun: RegExp): RegExpExecArray | null {
    for (let at = from; at <= text.length;) {
      nextRun.lastIndex = at;
      const run = nextRun.exec(text);
      const match = run && this.matchAt(text, run.index);
      if (match || !run) return match;
      at = run[0] ? run.index + run[0].length : pastCharacter(text, run.index);
    }
    return null;
  }

  private pastFailure(text: string, start: number): number {
    const { run } = this;
    if (!run) return start + 1;
    run.lastIndex = start;
    return run.test(text) && run.lastIndex > start ? run.lastIndex : start + 1;
  }
}

export const pastCharacter = (text: string, at: number): number =>
  at + (text.codePointAt(at)! > 0xffff ? 2 : 1);

/** Where a group that took part starts. */
export function groupStart(match: RegExpExecArray, { slot, fromStart, fromEnd }: Placement): number {
  if (fromStart !== undefined) return match.index + fromStart;
  if (fromEnd !== undefined) return match.index + match[0].length - fromEnd - match[slot].length;
  return match.indices![slot]![0];
}

const MAX_BRANCHES = 16;

export function toBranches(regex: Regex, owner: number): Branch[] {
  const { root } = regex;
  const splits =
    root.type === 'choice' &&
    root.items.length <= MAX_BRANCHES &&
    !descendants(root).some(({ type }) => type === 'backreference');
  return (splits ? root.items : [root]).map((node) => new Branch(node, regex, owner));
}
