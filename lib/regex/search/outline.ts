// Reads one of our own regexes into a tree for the prefilter. Unlike the parsers of users' regexes it checks nothing, and
// outside ASCII it knows only the characters that are spelt out. That makes it quick enough for a program's start.
import { groupBy } from '../../support/group';
import { EMPTY, type Node, choice, sequence, setNode } from '../tree/ast';
import { type CharSet, MAX_CODE_POINT, single } from '../tree/charset';

const TOKEN =
  /\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{\w*\}|u\w{4}|x\w\w|.)|\((?:\?(?::|<?[=!]|<\w+>))?|(?:\{\d+,?\d*\}|[*+?])\??|./gsu;
const ASCII = String.fromCharCode(...Array(128).keys());
const MAY_BE_WIDE = /^\[\^|^\.$|\\[pPuSWDs]|\\x[89a-fA-F]|[^\0-\x7f]/;
/** A letter, or a class that lists some, as `[Пп]` does. */
const LETTERS = /^\[?([A-Za-z\x80-\ud7ff]+)\]?$/;
const COUNTS: Record<string, readonly [min: number, max: number]> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};

/** Asks the regex engine which characters of ASCII a class, an escape or a letter matches. */
function setOf(token: string, flags: string): CharSet {
  if (/^[\w ]$/.test(token) && !flags.includes('i')) return single(token.charCodeAt(0));
  const wide = [0x80, flags.includes('u') ? MAX_CODE_POINT : 0xffff] as const;
  const letters = flags.includes('i') ? undefined : LETTERS.exec(token)?.[1];
  if (letters) return [...letters].sort().flatMap((letter) => single(letter.charCodeAt(0)));
  if (/^\[?[^\0-\x7f]+\]?$/.test(token)) return [wide];
  const runs = [...ASCII.matchAll(new RegExp(`${token}+`, `g${flags}`))];
  const ranges = runs.map(({ 0: run, index }) => [index, index + run.length - 1] as const);
  return MAY_BE_WIDE.test(token) ? [...ranges, wide] : ranges;
}

const isCount = (token: string): boolean => token[0] in COUNTS || (token[0] === '{' && token.length > 1);

function repeated(body: Node, count: string): Node {
  const [least, most = least] = count.slice(1, count.indexOf('}')).split(',');
  const [min, max] = COUNTS[count[0]] ?? [Number(least), most ? Number(most) : Infinity];
  return { type: 'repeat', body, min, max, mode: 'greedy' };
}

/** The same few classes stand in many regexes. */
const sets = new Map<string, Node>();

function atomOf(token: string, flags: string): Node {
  if (token === '^' || token === '$' || token === '\\b' || token === '\\B') return EMPTY;
  const key = `${flags} ${token}`;
  if (!sets.has(key)) sets.set(key, setNode(setOf(token, flags)));
  return sets.get(key)!;
}

/** A group whose closing bracket is still to come. `options` are its alternatives so far. */
interface OpenGroup {
  readonly opening: string;
  readonly options: Node[][];
}

function closed({ opening, options }: OpenGroup): Node {
  const body = choice(options.map((items) => sequence(items.slice())));
  const isLook = opening.endsWith('=') || opening.endsWith('!');
  return isLook ? { type: 'look', behind: opening[2] === '<', negated: opening.endsWith('!'), body } : body;
}

function read(source: string, flags: string): Node {
  const groups: OpenGroup[] = [{ opening: '', options: [[]] }];
  for (const token of source.match(TOKEN) ?? []) {
    if (token[0] === '(') groups.push({ opening: token, options: [[]] });
    else if (token === '|') groups.at(-1)!.options.push([]);
    else {
      const group = token === ')' ? closed(groups.pop()!) : undefined;
      const items = groups.at(-1)!.options.at(-1)!;
      items.push(group ?? (isCount(token) ? repeated(items.pop()!, token) : atomOf(token, flags)));
    }
  }
  return closed(groups[0]);
}

/** The regex holds no back-reference. */
export const readOutline = (regex: RegExp): Node => read(regex.source, regex.flags.replace(/[^iu]/g, ''));

/** Rows that start alike share a branch, which is made only when the prefilter first gets there. */
function branchesFrom(rows: readonly (readonly Node[])[], at: number): Node {
  return {
    type: 'choice',
    get items() {
      return [...groupBy(rows, (row) => row.at(at))].map(([part, same]) =>
        part ? sequence([part, branchesFrom(same, at + 1)]) : EMPTY,
      );
    },
  };
}

/** Matches any of the rows, each a sequence of small regexes. Of some hundred names, most are never read past their second letter. */
export function treeOf(rows: readonly (readonly string[])[]): Node {
  const parts = new Map<string, Node>();
  const partOf = (source: string): Node =>
    parts.get(source) ?? parts.set(source, read(source, 'u')).get(source)!;
  return branchesFrom(
    rows.map((row) => row.map(partOf)),
    0,
  );
}
