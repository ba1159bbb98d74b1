// The parts of `name = value`.
import { textBefore } from '../../support/matching';
import type { Rule } from '../span';
import type { NameSearch, TextRange } from './name-search';

export interface Pair {
  readonly name: string;
  readonly nameStart: number;
  /** The quote that closes the name, with its backslashes. */
  readonly quote: string;
  /** There is space between the name and the separator. */
  readonly isSpaced: boolean;
  readonly separator: string;
  /** The end of the separator. */
  readonly end: number;
}

export interface Extent extends TextRange {
  readonly isQuoted: boolean;
  /** The value holds no other pairs, as `{ a: 1 }` would. */
  readonly isSimple: boolean;
}

/** Gives the value that starts at a place, if it is written in one particular way. */
export type ValueReader = (text: string, start: number, pair: Pair) => Extent | undefined;

const MAX_NAME = 128;
const CJK_END = /[\u3040-\u9fff]$/;

/** The names that a run of characters may stand for: `db.password` is also `password`, and `\npin` is also `pin`. */
function* readings(text: string, run: string, start: number): Iterable<string> {
  yield run;
  const tails = [run.slice(run.lastIndexOf('.') + 1), run.slice(run.search(/(?<![\w-])[\w-]*$/))];
  if (text[start - 1] === '\\') tails.push(run.slice(1));
  if (text[start - 1] === '%') tails.push(run.slice(2));
  if (CJK_END.test(run))
    for (let length = Math.min(run.length - 1, 12); length > 0; length--) tails.push(run.slice(-length));
  yield* tails.filter((tail) => tail && tail !== run);
  if (text[start - 1] !== ' ') return;
  // Names with spaces in them.
  const words = /(?<![\w-])[\w-]+(?: [\w-]+){0,3} $/.exec(textBefore(text, start, 48))?.[0].split(' ') ?? [];
  for (let first = 0; first < words.length - 1; first++) {
    const name = words.slice(first).join(' ') + run;
    if (name.length <= MAX_NAME) yield name;
  }
}

/** The readings that some rule fits. A reading is skipped if all of its rules fit earlier readings too. */
export function* namesIn({ text, names }: NameSearch, run: string, start: number): Iterable<string> {
  const asked: Rule[] = [];
  for (const name of readings(text, run, start)) {
    const rules = names(name)?.map(({ rule }) => rule);
    if (!rules?.some((rule) => !asked.includes(rule))) continue;
    asked.push(...rules);
    yield name;
  }
}
