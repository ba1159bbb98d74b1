// What every match of a regex must contain, so that most text can be passed over without running it.
import {
  EMPTY,
  type Node,
  type Repeat,
  alphabet,
  choice,
  descendants,
  isZeroWidth,
  sequence,
  width,
} from '../tree/ast';
import { type CharSet, has, only, overlaps } from '../tree/charset';

/** A rough share of each character in log text. A wrong guess costs time, never a match. */
const SHARES: readonly (readonly [string, number])[] = [
  ['"e ', 0.07],
  ['ta0', 0.045],
  ['rsionc12:d', 0.03],
  ['lpm3456789,u', 0.018],
  ['.fbg-/h', 0.012],
  ['vky_w=x', 0.005],
];
const RARE = 0.002;
const shareOf = Array.from(
  { length: 128 },
  (_, code) => SHARES.find(([group]) => group.includes(String.fromCharCode(code)))?.[1] ?? RARE,
);

function share(set: CharSet): number {
  let sum = set.some(([, last]) => last > 127) ? RARE : 0;
  for (const [first, last] of set)
    for (let code = first; code <= Math.min(last, 127); code++) sum += shareOf[code];
  return Math.min(1, sum);
}

/** The chance that a node matches at a given place. */
function odds(node: Node): number {
  if (node.type === 'set') return share(node.set);
  if (node.type === 'repeat') return odds(node.body) ** node.min;
  if (node.type === 'sequence') return node.items.reduce((product, item) => product * odds(item), 1);
  return node.type === 'choice'
    ? Math.min(
        1,
        node.items.reduce((sum, item) => sum + odds(item), 0),
      )
    : 1;
}

const UNROLLED = 4;

/** The steps that every match takes in turn, with groups opened and the first rounds of repeats written out. */
function steps(node: Node): Node[] {
  if (node.type === 'sequence') return node.items.flatMap(steps);
  if (node.type === 'group' || node.type === 'atomic') return steps(node.body);
  if (node.type !== 'repeat' || node.min === 0 || node.body.type === 'set') return [node];
  const round = steps(node.body);
  const rounds = round.length > 32 ? 1 : Math.min(node.min, UNROLLED);
  const rest: Node[] = node.max > rounds ? [{ ...node, min: node.min - rounds, max: node.max - rounds }] : [];
  return [...Array.from({ length: rounds }, () => round).flat(), ...rest];
}

const isSetRepeat = (node: Node): node is Repeat & { body: { type: 'set'; set: CharSet } } =>
  node.type === 'repeat' && node.body.type === 'set';

const exactly = (repeat: Repeat): Node => ({
  ...repeat,
  min: Math.min(repeat.min, 64),
  max: Math.min(repeat.min, 64),
  mode: 'greedy',
});

const isLiteralChoice = (node: Node): boolean =>
  node.type === 'choice' && node.items.every((item) => steps(item).every((step) => step.type === 'set'));

/** Stretches of consecutive steps that can be searched for in linear time. */
function stretches(all: readonly Node[], avoid: CharSet): Node[][] {
  const found: Node[][] = [[]];
  let choices = 0;
  for (const step of all) {
    const current = found.at(-1)!;
    const previous = current.at(-1);
    if (isZeroWidth(step)) continue;
    if (overlaps(alphabet(step), avoid)) found.push([]);
    else if (step.type === 'set') current.push(step);
    else if (isLiteralChoice(step) && choices++ < 3)
      current.push(choice((step as { items: readonly Node[] }).items.map((item) => sequence(steps(item)))));
    else if (!isSetRepeat(step)) found.push([]);
    else if (step.min === step.max && step.min <= 64) current.push(exactly(step));
    // A run that can be entered only at its first character is scanned only once.
    else if (previous && width(previous).min > 0 && !overlaps(alphabet(previous), step.body.set))
      current.push({ ...step, mode: 'greedy' });
    else {
      current.push(exactly(step));
      found.push([exactly(step)]);
    }
  }
  return found;
}

function trimmed(stretch: readonly Node[]): Node {
  const telling = (step: Node): boolean => odds(step) < 0.5;
  const kept = stretch.slice(Math.max(0, stretch.findIndex(telling)), stretch.findLastIndex(telling) + 1);
  const last = kept.length - 1;
  return sequence(
    kept.map((step, index) =>
      step.type === 'repeat' && (index === 0 || index === last) ? exactly(step) : step,
    ),
  );
}

/**
 * A small regex, linear in time, that any text with a match also matches; nothing if there is none to be had.
 * It holds no character of `avoid`.
 */
export function requiredPart(node: Node, avoid: CharSet = []): Node | undefined {
  const all = steps(node);
  const candidates = stretches(all, avoid).map(trimmed);
  for (const step of all) {
    const options =
      step.type === 'choice' ? step.items : step.type === 'look' && !step.negated ? [step.body] : [];
    const parts = options.map((option) => requiredPart(option, avoid));
    if (parts.length && parts.every((part) => part !== undefined)) candidates.push(choice(parts));
  }
  const best = candidates.reduce((a, b) => (odds(b) < odds(a) ? b : a));
  return odds(best) < 1 ? best : undefined;
}

/** Whether the regex starts so tellingly that the engine skips ahead as fast as a gate would. */
export const opensRarely = (node: Node): boolean =>
  odds(
    sequence(
      steps(node)
        .slice(0, 3)
        .map((step) => (step.type === 'set' ? step : EMPTY)),
    ),
  ) < 1e-3 && steps(node)[0].type === 'set';

/** A literal that every match consumes, and what the match consumes before it and from there on. */
export interface Landmark {
  readonly literal: string;
  readonly before: Node;
  readonly rest: Node;
  /** What stands from the literal on, where the literal alone is too common to tell. */
  readonly onward: Node | undefined;
}

/** Above this share, `indexOf` stops so often that the regex engine is faster. */
const LANDMARK_SHARE = 0.013;

export function findLandmark(node: Node): Landmark | undefined {
  const all = steps(node);
  const codes = all.map((step) => (step.type === 'set' ? only(step.set) : undefined));
  // `indexOf` finds a character by one of its bytes, which in wide text is only rare for ASCII.
  const shares = codes.map((code) => (code === undefined ? 1 : (shareOf[code] ?? LANDMARK_SHARE)));
  const at = shares.indexOf(shares.reduce((a, b) => Math.min(a, b), 1));
  if (at < 0 || shares[at] > LANDMARK_SHARE) return undefined;
  const end = codes.indexOf(undefined, at);
  const literal = String.fromCodePoint(
    ...(codes.slice(at, end < 0 ? undefined : end).slice(0, 6) as number[]),
  );
  const [stretch] = stretches(all.slice(at), []);
  const onward =
    shares[at] > RARE && literal.length < 3 && stretch.length > literal.length
      ? sequence(stretch)
      : undefined;
  return { literal, before: sequence(all.slice(0, at)), rest: sequence(all.slice(at)), onward };
}

/**
 * The assertions and the unbounded run that a regex opens with. If the regex fails where these match,
 * it fails everywhere else in that run, so the run can be skipped whole.
 */
export function openingRun(root: Node): { readonly head: Node; readonly run: Repeat } | undefined {
  if (descendants(root).some((node) => node.type === 'backreference')) return undefined;
  const open = (node: Node): Node[] =>
    node.type === 'sequence' ? node.items.flatMap(open) : node.type === 'group' ? open(node.body) : [node];
  const items = open(root);
  const at = items.findIndex((item) => !isZeroWidth(item));
  const run = items[at];
  if (!run || !isSetRepeat(run) || run.max !== Infinity) return undefined;
  return {
    head: sequence([...items.slice(0, at), { ...run, min: Math.min(run.min, 1), mode: 'greedy' }]),
    run,
  };
}

/** The characters that a regex spells out, alone or in a small class. */
export const mentions = (root: Node, char: string): number =>
  descendants(root).filter(
    (node) => node.type === 'set' && has(node.set, char.charCodeAt(0)) && share(node.set) < 0.3,
  ).length;
