// Groups that do not hide what their author meant.
import {
  type Node,
  type Regex,
  alphabet,
  children,
  descendants,
  sequence,
  width,
} from '../../regex/tree/ast';
import { chars, subtract } from '../../regex/tree/charset';

export interface Problem {
  readonly code:
    | 'noGroup'
    | 'emptyGroup'
    | 'shortGroup'
    | 'keyGroup'
    | 'duplicate'
    | 'secretInPolicy'
    | 'noRules'
    | 'slow'
    | 'slashes'
    | 'doubledBackslash'
    | 'finalLineBreak'
    | 'pathAsField'
    | 'severalNames'
    | 'switchedOff'
    | 'noDefaults'
    | 'noPolicy'
    | 'notChecked';
  readonly message: string;
  readonly fix: string;
  /** A regex to write in its place. */
  readonly suggestion?: string;
}

interface Placed {
  readonly index: number;
  readonly steps: readonly Node[];
  readonly before: readonly Node[];
  readonly after: readonly Node[];
}

const flat = (node: Node): Node[] =>
  node.type === 'sequence' || node.type === 'group' ? children(node).flatMap(flat) : [node];

function placed(node: Node, before: readonly Node[], after: readonly Node[]): Placed[] {
  // In `(?!(a))` the group never captures: where it matches, the pattern does not.
  if (node.type === 'look' && node.negated) return [];
  if (node.type === 'sequence') {
    return node.items.flatMap((item, at) =>
      placed(item, [...before, ...node.items.slice(0, at)], [...node.items.slice(at + 1), ...after]),
    );
  }
  const inner = children(node).flatMap((child) => placed(child, before, after));
  return node.type === 'group' ? [{ index: node.index, steps: flat(node), before, after }, ...inner] : inner;
}

const isWithin = (node: Node, spec: string): boolean => subtract(alphabet(node), chars(spec)).length === 0;

/** Whether it matches wherever it stands. */
const isOptional = (node: Node): boolean =>
  node.type === 'repeat' && node.min === 0
    ? true
    : node.type === 'choice'
      ? node.items.some(isOptional)
      : ['sequence', 'group', 'repeat', 'atomic'].includes(node.type) && children(node).every(isOptional);

/** How many characters the group can get. A lazy repeat that nothing has to follow stops at once. */
function reach({ steps, before, after }: Placed): number {
  const last = steps.at(-1);
  if (last?.type !== 'repeat' || !after.every(isOptional)) return width(sequence(steps)).max;
  const greedy = steps.length === 1 ? before.flatMap(flat).at(-1) : undefined;
  const isStarved =
    greedy?.type === 'repeat' &&
    greedy.mode !== 'lazy' &&
    greedy.max === Infinity &&
    greedy.body.type === 'set' &&
    !subtract(alphabet(last), greedy.body.set).length;
  return width(
    sequence(last.mode === 'lazy' || isStarved ? [...steps.slice(0, -1), { ...last, max: last.min }] : steps),
  ).max;
}

/** Spelt out, in either case: it can only be one of a few words. */
const isWords = (node: Node): boolean =>
  descendants(node).every(
    (part) =>
      part.type !== 'set' || part.set.reduce((size, [first, last]) => size + last - first + 1, 0) <= 8,
  ) &&
  descendants(node).filter((part) => part.type === 'set' && isWithin(part, 'a-zA-Z\u0100-\uffff')).length > 1;

function isAroundKey({ steps, after }: Placed, groupCount: number): boolean {
  const telling = (nodes: readonly Node[]): Node[] =>
    nodes.flatMap(flat).filter((node) => !isWithin(node, '"\'\\ \t-\r'));
  const [own, [next, ...rest]] = [telling(steps), telling(after)];
  if (isWords(sequence(steps)))
    return next !== undefined && (isWithin(next, '=:：') || width(sequence([next, ...rest])).max > 8);
  return (
    groupCount === 1 &&
    rest.length > 0 &&
    isWithin(next, '=') &&
    own.every((node) => isWithin(node, 'a-zA-Z0-9_'))
  );
}

export function groupProblems({ root, groupCount }: Regex): Problem[] {
  if (!groupCount) {
    return [
      {
        code: 'noGroup',
        message: 'the pattern has no group, so its whole match is starred; Logback would hide nothing',
        fix: 'put brackets around the part to hide',
      },
    ];
  }
  const groups = placed(root, [], []);
  if (!groups.length) {
    const message = 'the pattern has groups only inside (?!...) or (?<!...), where they capture nothing';
    return [{ code: 'noGroup', message, fix: 'put brackets around the part to hide' }];
  }
  return groups.flatMap((group): Problem[] => {
    const [most, name] = [reach(group), `group ${group.index}`];
    const fix = 'say where the value ends: write (\\S+) for a word, or (.*) for the rest of the line';
    if (most === 0)
      return [{ code: 'emptyGroup', message: `${name} can only be empty, so it hides nothing`, fix }];
    // One character may be two code units.
    if (most <= 2 && width(sequence(group.steps)).min === 1 && width(sequence(group.steps)).max > 2)
      return [
        { code: 'shortGroup', message: `${name} stops after one character, and the rest stays visible`, fix },
      ];
    if (!isAroundKey(group, groups.length)) return [];
    return [
      {
        code: 'keyGroup',
        message: `${name} is around the key, so it stars the key and not the value`,
        fix: 'put the group around the value, and write (?:...) for brackets that hide nothing',
      },
    ];
  });
}
