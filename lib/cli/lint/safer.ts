// Regexes that can backtrack badly, and other spellings that hide the same and cannot.
import { type Node, type Regex, children } from '../../regex/tree/ast';
import { ASCII, intersect } from '../../regex/tree/charset';
import { worstDegree } from '../../regex/search/cost';

import { createMasker } from '../../masker/masker';
import { type RegexSource, parseRegex } from '../../regex/parse';
import type { Problem } from './groups';

const ATOM = String.raw`(?:\\[dwsDWS.-]|\[(?:\\.|[^\]\\])+\]|[\w .,-])`;
const GROUP = String.raw`(?<!\\)\((\?:)?`;
const rewrite = (shape: string, replacement: string): [RegExp, string] => [
  new RegExp(shape, 'g'),
  replacement,
];

const REWRITES = [
  // (a+)+ is (a+).
  rewrite(String.raw`${GROUP}(${ATOM})\+\)([+*])(?![+?])`, '($1$2$3)'),
  rewrite(String.raw`${GROUP}(${ATOM})\*\)[+*](?![+?])`, '($1$2*)'),
  // (a+b?)+ is runs of a with one b between them.
  rewrite(String.raw`${GROUP}(${ATOM})\+(${ATOM})\?\)\+(?![+?])`, '($1$2+(?:$3$2+)*$3?)'),
  rewrite(String.raw`${GROUP}(${ATOM})\+(${ATOM})\?\)\*(?![+?])`, '($1$2+(?:$3$2+)*$3?)?'),
  rewrite(String.raw`${GROUP}(${ATOM})\+(${ATOM})\*\)\+(?![+?])`, '($1$2+(?:$3+$2+)*$3*)'),
  // A lazy dot before a mark is anything but that mark.
  rewrite(String.raw`(?<!\\)\.([*+])\?(\)?\\?(["',;&<]))`, '[^$3\\r\\n]$1$2'),
  rewrite(String.raw`^(\(\?\w+\))?\.\*\??|(?<!\\)\.\*\??$`, '$1'),
  rewrite(String.raw`(${ATOM})([+*])\1\*(?![+?])`, '$1$2'),
  // A run that never has to give anything back.
  rewrite(String.raw`(${ATOM}[+*])(?![+?])`, '$1+'),
];

/** Texts that match or nearly match, the same ones on every run. */
function samplesOf(root: Node): string[] {
  let seed = 1;
  const below = (limit: number): number => (seed = (seed * 48271) % 2147483647) % limit;
  function sample(node: Node): string {
    if (node.type === 'choice') return sample(node.items[below(node.items.length)]);
    if (node.type === 'repeat')
      return Array.from({ length: Math.min(node.max, node.min + below(4)) }, () => sample(node.body)).join(
        '',
      );
    if (node.type !== 'set')
      return node.type === 'look' && node.negated ? '' : children(node).map(sample).join('');
    const ranges = intersect(node.set, ASCII).length ? intersect(node.set, ASCII) : node.set;
    const [first, last] = ranges[below(ranges.length)] ?? [32, 32];
    return String.fromCodePoint(first + below(last - first + 1));
  }
  return Array.from({ length: 200 }, () => sample(root)).flatMap((text) => [
    text,
    `${text} ${sample(root)}`,
    text.slice(0, -1),
  ]);
}

function hidesAsMuch(source: string, other: string, samples: readonly string[]): boolean {
  const [old, next] = [source, other].map((regex) =>
    createMasker({ patterns: [regex], limits: { timeoutMs: 5 }, onError() {} }),
  );
  return samples.every((text) => {
    const [before, after] = [old.text(text), next.text(text)];
    return (
      before.includes('[withheld') || [...before.matchAll(/\*/g)].every(({ index }) => after[index] === '*')
    );
  });
}

function saferSpelling(source: string, regex: Regex, degree: number): string | undefined {
  const samples = samplesOf(regex.root);
  let best: string | undefined;
  for (const [shape, replacement] of REWRITES) {
    const candidate = (best ?? source).replace(shape, replacement);
    try {
      const lower = worstDegree(parseRegex(candidate, true).root, true);
      if (lower < degree && hidesAsMuch(source, candidate, samples)) [best, degree] = [candidate, lower];
    } catch {
      // The rewrite did not fit this regex.
    }
  }
  return best;
}

export function costProblems(source: RegexSource, regex: Regex): Problem[] {
  const degree = worstDegree(regex.root, true);
  if (degree === 1) return [];
  const growth = degree === Infinity ? 'exponential' : degree === 2 ? 'quadratic' : 'worse than quadratic';
  const suggestion = typeof source === 'string' ? saferSpelling(source, regex, degree) : undefined;
  return [
    {
      code: 'slow',
      message: `the regex can take ${growth} time, and a line on which it passes limits.timeoutMs is withheld`,
      fix: suggestion
        ? `write ${JSON.stringify(suggestion)}`
        : 'let no two repeats match the same characters, or give them a bound such as {1,256}',
      suggestion,
    },
  ];
}
