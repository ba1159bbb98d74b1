import { type Piece, type Word, fail } from './syntax';

const ESCAPES: Record<string, string | undefined> = {
  '%': '%',
  '(': '(',
  ')': ')',
  '{': '{',
  '}': '}',
  '\\': '\\',
  _: '',
  t: '\t',
  r: '\r',
  n: '\n',
};
const WORD = /%(-?\d*(?:\.-?\d+)?)([\p{L}_$][\p{L}\d_$]*)?/uy;
/** A quoted option keeps its backslashes, so that a regex arrives as it was typed. */
const OPTION = /[\s,]*(?:'((?:\\.|[^\\'])*)'|"((?:\\.|[^\\"])*)"|([^'"},\s][^},]*)|(\}))/sy;
const MAX_NESTING = 100;

export function parseLogback(pattern: string): Piece[] {
  let at = 0;

  function options(): string[] {
    const start = at++;
    for (const found: string[] = []; ;) {
      OPTION.lastIndex = at;
      const [, single, double, bare, close] =
        OPTION.exec(pattern) ??
        fail(pattern, start, 'the options are never closed', 'add the missing quote or }');
      at = OPTION.lastIndex;
      if (close) return found;
      found.push(single ?? double ?? bare.trim());
    }
  }

  function word(depth: number): Word {
    const index = (WORD.lastIndex = at);
    const [, modifier, name = ''] = WORD.exec(pattern)!;
    at = WORD.lastIndex;
    let body: Piece[] | undefined;
    if (pattern[at] === '(') {
      const open = at++;
      if (depth > MAX_NESTING) fail(pattern, open, 'the groups are nested too deeply', 'flatten the pattern');
      body = pieces(depth + 1);
      if (pattern[at++] !== ')')
        fail(pattern, open, 'the group is never closed', 'add a ), or write \\( for a bracket');
    } else if (!name)
      fail(pattern, index, 'no conversion word follows this %', 'write \\% for a percent sign');
    return { name, index, modifier, body, options: pattern[at] === '{' ? options() : [], end: at };
  }

  function pieces(depth: number): Piece[] {
    const found: Piece[] = [];
    while (at < pattern.length && pattern[at] !== ')') {
      if (pattern[at] === '%') found.push(word(depth));
      else if (pattern[at] !== '\\') found.push(pattern[at++]);
      else
        found.push(
          ESCAPES[pattern[(at += 2) - 1]] ??
            fail(pattern, at - 2, 'Logback has no such escape', 'write \\\\ for a backslash'),
        );
    }
    return found;
  }

  const all = pieces(0);
  if (at < pattern.length)
    fail(
      pattern,
      at,
      'this ) closes no group, and Logback would drop the rest of the pattern',
      'write \\) for a bracket',
    );
  return all;
}
