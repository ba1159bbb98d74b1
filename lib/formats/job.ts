// One policy's work on one entry.
import { isDeepStrictEqual } from 'node:util';
import { SPLAT } from 'triple-beam';
import type { Engine } from '../masker/engine';
import type { Call } from '../text/call';
import { Ledger } from '../text/ledger';
import { MaskOutputs } from '../text/outputs';
import type { Info } from './info';
import { Stamp } from './stamp';

export interface Job {
  readonly engine: Engine;
  readonly call: Call;
  /** All that the policy has hidden in the entry so far, here or in an earlier `mask()`. */
  readonly ledger: Ledger;
  /** What an earlier `mask()` with this policy wrote into the entry. */
  readonly earlierOutputs: MaskOutputs | undefined;
}

const NONE: readonly Job[] = [];

/**
 * The jobs that an entry has been through. They hang on its list of arguments, which outlives a transport's copy
 * of the entry and which no format prints.
 */
class History extends Stamp {
  #jobs: readonly Job[] = NONE;

  static of(args: unknown): readonly Job[] {
    return Array.isArray(args) && #jobs in args ? args.#jobs : NONE;
  }

  static set(args: object, jobs: readonly Job[]): void {
    (#jobs in args ? args : new History(args)).#jobs = jobs;
  }
}

export const isSamePolicy = (a: Engine, b: Engine): boolean =>
  a === b || isDeepStrictEqual(a.policy.definition(), b.policy.definition());

export function startJob(engine: Engine, info: Info): Job {
  const jobs = History.of(info[SPLAT]);
  const earlier = jobs === NONE ? undefined : jobs.findLast((job) => isSamePolicy(job.engine, engine));
  const ledger = earlier ? earlier.ledger.copy() : new Ledger();
  return { engine, call: engine.startCall(), ledger, earlierOutputs: ledger.outputs() };
}

/** Lets a later `mask()` with the same policy know what this one wrote. `entry` was made from `info`. */
export function remember(job: Job, info: Info, entry: Info): void {
  const earlier = History.of(info[SPLAT]);
  if (!job.ledger.hasRecords() && !earlier.length) return;
  if (entry[SPLAT] === undefined) {
    if (job.ledger.outputs()?.isAllStars ?? true) return;
    // splat() reads the key `splat` only if there is no other list.
    entry[SPLAT] = Array.isArray(entry.splat) ? entry.splat : [];
  }
  if (Array.isArray(entry[SPLAT])) History.set(entry[SPLAT], [...earlier, job]);
}
