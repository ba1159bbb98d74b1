/** Code points as sorted, disjoint, inclusive ranges. */
export type CharSet = readonly Range[];
type Range = readonly [first: number, last: number];

export const MAX_CODE_POINT = 0x10ffff;
export const ANY: CharSet = [[0, MAX_CODE_POINT]];

export const single = (code: number): CharSet => [[code, code]];

/** Reads a class without its brackets, such as `a-z_`. A dash stands first or last. */
export function chars(spec: string): CharSet {
  const ranges = [...spec.matchAll(/(.)(?:-(.))?/gsu)].map(([, first, last = first]): Range => [
    first.codePointAt(0)!,
    last.codePointAt(0)!,
  ]);
  return union(ranges);
}

export function union(...sets: CharSet[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function invert(set: CharSet): CharSet {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= MAX_CODE_POINT) gaps.push([next, MAX_CODE_POINT]);
  return gaps;
}

export function intersect(a: CharSet, b: CharSet): CharSet {
  const shared: Range[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const first = Math.max(a[i][0], b[j][0]);
    const last = Math.min(a[i][1], b[j][1]);
    if (first <= last) shared.push([first, last]);
    if (a[i][1] < b[j][1]) i++;
    else j++;
  }
  return shared;
}

export const subtract = (a: CharSet, b: CharSet): CharSet => intersect(a, invert(b));
export const overlaps = (a: CharSet, b: CharSet): boolean => intersect(a, b).length > 0;
export const has = (set: CharSet, code: number): boolean =>
  set.some(([first, last]) => first <= code && code <= last);
export const equal = (a: CharSet, b: CharSet): boolean =>
  a.length === b.length && a.every(([first, last], i) => first === b[i][0] && last === b[i][1]);

/** The set's only member, if it has just one. */
export const only = (set: CharSet): number | undefined =>
  set.length === 1 && set[0][0] === set[0][1] ? set[0][0] : undefined;

export const DIGIT = chars('0-9');
export const WORD = chars('a-zA-Z0-9_');
export const ASCII: CharSet = [[0, 127]];
const UPPER = chars('A-Z');
const LOWER = chars('a-z');

export function withAsciiCases(set: CharSet): CharSet {
  const shifted = (letters: CharSet, by: number): CharSet =>
    intersect(set, letters).map(([first, last]) => [first + by, last + by]);
  return union(set, shifted(UPPER, 32), shifted(LOWER, -32));
}

const CONTROL_ESCAPES: Record<number, string> = { 9: '\\t', 10: '\\n', 12: '\\f', 13: '\\r' };

function spell(code: number, special: string): string {
  if (code > 0xffff) return `\\u{${code.toString(16)}}`;
  if (code < 32 || code > 126) return CONTROL_ESCAPES[code] ?? `\\u${code.toString(16).padStart(4, '0')}`;
  const char = String.fromCharCode(code);
  return special.includes(char) ? `\\${char}` : char;
}

/** The set in JavaScript's regex syntax. Without `unicode` it stands for code units. */
export function setSource(set: CharSet, unicode: boolean): string {
  const code = only(set);
  if (code !== undefined) return spell(code, '\\^$.*+?()[]{}|/');
  if (equal(set, DIGIT)) return '\\d';
  if (equal(set, WORD)) return '\\w';
  const negated = has(set, MAX_CODE_POINT);
  const listed = intersect(negated ? invert(set) : set, unicode ? ANY : [[0, 0xffff]]);
  const body = listed.map(([first, last]) =>
    (first === last ? [first] : [first, last]).map((end) => spell(end, '\\^-[]')).join('-'),
  );
  return `[${negated ? '^' : ''}${body.join('')}]`;
}
