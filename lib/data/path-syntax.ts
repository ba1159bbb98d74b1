// The two path syntaxes: logstash-logback-encoder's a/b, and pino's a.b[0].
import { ConfigError } from '../errors';

export const ANY_KEY = Symbol('*');
export type Segment = string | typeof ANY_KEY;

export interface Path {
  readonly fromRoot: boolean;
  /** The path as lists of keys. `a.b` matches both `{ a: { b } }` and the flat `{ 'a.b': b }`. */
  readonly spellings: readonly (readonly Segment[])[];
}

const PINO_STEP = /(\.?)(?:\[(?:(\*|\d+)|"([^"]*)"|'([^']*)'|`([^`]*)`)\]|([^.[\]]+))/y;
/** Past this many steps only the wholly flat key is added, since the mixed spellings double with each. */
const MAX_MIXED_STEPS = 6;

function fail(path: string, index: number, reason: string, fix: string): never {
  throw new ConfigError(reason, { fix, spot: { text: path, index } });
}

function slashed(path: string): Path {
  const fromRoot = path.startsWith('/');
  const badEscape = path.search(/~(?![01])/);
  if (badEscape >= 0 && path.includes('/'))
    fail(path, badEscape, 'a ~ must be followed by 0 or 1', 'write ~0 for a tilde and ~1 for a slash');
  const steps = path.slice(Number(fromRoot)).replace(/\/$/, '').split('/');
  if (steps.includes(''))
    fail(
      path,
      Math.max(0, path.indexOf('//')),
      'the path has an empty step',
      'name a key, or write * for any',
    );
  return {
    fromRoot,
    spellings: [
      steps.map((step) => (step === '*' ? ANY_KEY : step.replaceAll('~1', '/').replaceAll('~0', '~'))),
    ],
  };
}

function withFlatKeys(steps: readonly Segment[]): Segment[][] {
  if (steps.length > MAX_MIXED_STEPS)
    return steps.includes(ANY_KEY) ? [[...steps]] : [[...steps], [steps.join('.')]];
  if (steps.length === 1) return [[...steps]];
  const [head] = steps;
  return withFlatKeys(steps.slice(1)).flatMap(([next, ...rest]) =>
    head === ANY_KEY || next === ANY_KEY
      ? [[head, next, ...rest]]
      : [
          [head, next, ...rest],
          [`${head}.${next}`, ...rest],
        ],
  );
}

function dotted(path: string): Path {
  const steps: Segment[] = [];
  for (let at = 0; at < path.length; at = PINO_STEP.lastIndex) {
    PINO_STEP.lastIndex = at;
    const [, dot, index, double, single, back, name] = PINO_STEP.exec(path) ?? [];
    if (dot === undefined || (at === 0 ? dot : name !== undefined && !dot)) {
      fail(path, at, 'the path cannot be read from here', 'write it as a.b, a[0], a[*].b, a["x.y"] or /a/b');
    }
    steps.push((index ?? name) === '*' ? ANY_KEY : (index ?? double ?? single ?? back ?? name));
  }
  return { fromRoot: true, spellings: withFlatKeys(steps) };
}

export function parsePath(path: string): Path {
  const isSlashed = path.startsWith('/') || /^[^[]*\//.test(path) || !/[.[\]]/.test(path);
  return isSlashed ? slashed(path) : dotted(path);
}
