// Reads one of our own regexes into a tree for the prefilter. Unlike the parsers of users' regexes it checks nothing, and
// it knows only whether a class may hold a character outside ASCII. That makes it quick enough for a program's start.
import { EMPTY, type Node, choice, sequence, setNode } from '../tree/ast';
import { type CharSet, MAX_CODE_POINT, single } from '../tree/charset';

const TOKEN =
  /\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{\w*\}|u\w{4}|x\w\w|.)|\((?:\?(?::|<?[=!]|<\w+>))?|(?:\{\d+,?\d*\}|[*+?])\??|./gsu;
const ASCII = String.fromCharCode(...Array(128).keys());
const MAY_BE_WIDE = /^\[\^|^\.$|\\[pPuSWDs]|\\x[89a-fA-F]|[^\0-\x7f]/;
const COUNTS: Record<string, readonly [min: number, max: number]> = {
  '*': [0, Infinity],
  '+': [1, Infinity],
  '?': [0, 1],
};

/** Asks the regex engine which characters of ASCII a class, an escape or a letter matches. */
function setOf(token: string, flags: string): CharSet {
  if (/^[\w ]$/.test(token) && !flags.includes('i')) return single(token.charCodeAt(0));
  const wide = [0x80, flags.includes('u') ? MAX_CODE_POINT : 0xffff] as const;
  if (/^\[?[^\0-\x7f]+\]?$/.test(token)) return [wide];
  if (/^\[[A-Za-z]+\]$/.test(token) && !flags.includes('i'))
    return [...token.slice(1, -1)].sort().flatMap((letter) => single(letter.charCodeAt(0)));
  const runs = [...ASCII.matchAll(new RegExp(`${token}+`, `g${flags}`))];
  const ranges = runs.map(({ 0: run, index }) => [index, index + run.length - 1] as const);
  return MAY_BE_WIDE.test(token) ? [...ranges, wide] : ranges;
}

function countOf(token = ''): readonly [min: number, max: number] | undefined {
  if (token.length < 3 || token[0] !== '{') return COUNTS[token[0]];
  const [min, max = min] = token.slice(1, token.indexOf('}')).split(',');
  return [Number(min), max ? Number(max) : Infinity];
}

/** The same few classes stand in many regexes. */
const sets = new Map<string, Node>();

/** The regex holds no back-reference. */
export function readOutline(regex: RegExp): Node {
  const tokens: readonly string[] = regex.source.match(TOKEN) ?? [];
  const flags = regex.flags.replace(/[^iu]/g, '');
  let at = 0;

  function atom(token: string): Node {
    if (token[0] === '(') {
      const body = alternatives();
      at++;
      const isLook = token.endsWith('=') || token.endsWith('!');
      return isLook ? { type: 'look', behind: token[2] === '<', negated: token.endsWith('!'), body } : body;
    }
    if (token === '^' || token === '$' || token === '\\b' || token === '\\B') return EMPTY;
    const key = `${flags} ${token}`;
    if (!sets.has(key)) sets.set(key, setNode(setOf(token, flags)));
    return sets.get(key)!;
  }

  function alternatives(): Node {
    const options: Node[][] = [[]];
    while (at < tokens.length && tokens[at] !== ')') {
      const token = tokens[at++];
      if (token === '|') options.push([]);
      else {
        const body = atom(token);
        const count = countOf(tokens[at]);
        if (count) at++;
        options[options.length - 1].push(
          count ? { type: 'repeat', body, min: count[0], max: count[1], mode: 'greedy' } : body,
        );
      }
    }
    return choice(options.map(sequence));
  }
  return alternatives();
}
