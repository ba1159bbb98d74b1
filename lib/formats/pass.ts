// One policy's work on one entry.
import { isDeepStrictEqual } from 'node:util';
import { SPLAT } from 'triple-beam';
import type { Engine } from '../masker/engine';
import type { Call } from '../text/call';
import type { Hidden } from '../text/hidden';
import { Written } from '../text/written';
import type { Info } from './info';
import { Stamp } from './stamp';

export interface Pass {
  readonly engine: Engine;
  readonly call: Call;
  /** All that the policy has hidden in the entry so far, here or in an earlier `mask()`. */
  readonly done: Hidden[];
}

const NONE: readonly Pass[] = [];

/**
 * The passes that an entry has been through. They hang on its list of arguments, which outlives a transport's copy
 * of the entry and which no format prints.
 */
class History extends Stamp {
  #passes: readonly Pass[] = NONE;

  static of(args: unknown): readonly Pass[] {
    return Array.isArray(args) && #passes in args ? args.#passes : NONE;
  }

  static set(args: object, passes: readonly Pass[]): void {
    (#passes in args ? args : new History(args)).#passes = passes;
  }
}

export const isSamePolicy = (a: Engine, b: Engine): boolean =>
  a === b || isDeepStrictEqual(a.policy.definition(), b.policy.definition());

export function startPass(engine: Engine, info: Info): Pass {
  const passes = History.of(info[SPLAT]);
  const earlier = passes === NONE ? undefined : passes.findLast((pass) => isSamePolicy(pass.engine, engine));
  return { engine, call: engine.startCall(), done: earlier ? [...earlier.done] : [] };
}

/** Lets a later `mask()` with the same policy know what this one wrote. `entry` was made from `info`. */
export function remember(pass: Pass, info: Info, entry: Info): void {
  const earlier = History.of(info[SPLAT]);
  if (!pass.done.length && !earlier.length) return;
  if (entry[SPLAT] === undefined) {
    if (new Written(pass.done).isAllStars) return;
    // splat() reads the key `splat` only if there is no other list.
    entry[SPLAT] = Array.isArray(entry.splat) ? entry.splat : [];
  }
  if (Array.isArray(entry[SPLAT])) History.set(entry[SPLAT], [...earlier, pass]);
}
