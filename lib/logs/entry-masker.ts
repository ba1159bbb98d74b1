// Masks the entries that the readers give.
import { either } from '../data/paths';
import type { Engine } from '../masker/engine';
import type { Call } from '../text/call';
import { opensLikeJson, tokenize } from '../text/json/tokens';
import type { PathState } from '../text/path-state';
import type { TextOptions } from '../text/text-masker';
import type { CutEntry } from './cuts';
import { dumpPaths } from './dump-paths';
import type { Entry } from './line';

/** Paths also start anew under the keys that `isRoot` picks, since what stands there is an entry itself. */
function withInnerRoots(paths: PathState, isRoot: (key: string) => boolean): PathState {
  const anew = (own: PathState | undefined): PathState | undefined =>
    paths.unlisted ? own && { ...own, step: (key) => own.step(key) && paths.step(key) } : either(own, paths);
  return {
    ...paths,
    rule: undefined,
    step: (key) => (isRoot(key) ? anew(paths.step(key)) : paths.step(key)),
  };
}

/** For a piece of long JSON, whose first item may be item 5,000 of its list. */
function countingFrom(paths: PathState | undefined, firstIndexes: readonly number[]): PathState | undefined {
  if (!paths || !firstIndexes.some(Boolean)) return paths;
  const [first, ...inner] = firstIndexes;
  let firstKey: string | undefined;
  return {
    rule: paths.rule,
    unlisted: paths.unlisted,
    step(key) {
      const next = paths.step(first ? String(Number(key) + first) : key);
      // Only the first member began in an earlier piece.
      return key === (firstKey ??= key) ? countingFrom(next, inner) : next;
    },
  };
}

export class EntryMasker {
  private readonly scopes: Record<Entry['kind'], TextOptions>;
  private readonly forDumps: TextOptions | undefined;

  /** The rules see `end` after each entry, as they see a layout's line end. */
  constructor(
    private readonly engine: Engine,
    private readonly end: string,
  ) {
    const { paths } = engine.policy;
    const keepEnd = end.length;
    this.scopes = {
      entry: { keepEnd, paths: paths && withInnerRoots(paths, (key) => /^\d+$/.test(key)) },
      row: { keepEnd, paths: paths && withInnerRoots(paths, () => true) },
      wrapper: { keepEnd, paths: engine.policy.rulePaths },
    };
    this.forDumps = paths && { keepEnd, repeats: dumpPaths(paths) };
  }

  mask(
    { text, kind, cut, firstIndexes }: Pick<CutEntry, 'text' | 'kind' | 'cut' | 'firstIndexes'>,
    call: Call,
    onEdits?: TextOptions['onEdits'],
  ): string {
    const { engine, end, forDumps } = this;
    if (cut === 'tooLong') return call.withhold(undefined, 'lineLength', 'limits.lineLength');
    if (!engine.policy.enabled) return text;
    // An item of a list whose start is not in this log.
    if (text.endsWith('},') && tokenize(text.slice(0, -1)))
      return `${this.mask({ text: text.slice(0, -1), kind }, call, onEdits)},`;
    const isDump = forDumps && opensLikeJson(text) && /^\s*(?:\{|\[\s)/.test(text) && !tokenize(text);
    let scope = isDump ? forDumps : this.scopes[kind];
    const paths = firstIndexes && countingFrom(this.scopes[kind].paths, firstIndexes);
    if (paths) scope = isDump ? { ...scope, repeats: dumpPaths(paths) } : { ...scope, paths };
    const whole = text + end;
    const masked = engine.text(whole, call, onEdits ? { ...scope, onEdits } : scope);
    return masked === whole ? text : masked.slice(0, masked.length - end.length);
  }
}
