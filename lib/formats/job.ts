// One policy's work on one entry, and what the entry remembers of it for a later `mask()`.
import { SPLAT } from 'triple-beam';
import { Engine } from '../masker/engine';
import { haveSameRules } from '../masker/likeness';
import type { Report } from '../masker/reporter';
import { Call } from '../text/call';
import { Ledger } from '../text/ledger';
import { MaskOutputs } from '../text/outputs';
import type { Info } from './info';
import { Stamp } from './stamp';

export interface Job {
  readonly engine: Engine;
  readonly call: Call;
  /** All that these rules have done to the entry, in this `mask()` or an earlier one. */
  readonly ledger: Ledger;
  /** What an earlier `mask()` with these rules wrote into the entry. */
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

export const historyOf = (info: Info): readonly Job[] => History.of(info[SPLAT]);

export function startJob(engine: Engine, info: Info, report?: Report): Job {
  const jobs = historyOf(info);
  const earlier = jobs === NONE ? undefined : jobs.findLast((job) => haveSameRules(job.engine, engine));
  const ledger = earlier ? earlier.ledger.copy() : new Ledger();
  return { engine, call: engine.startCall(report), ledger, earlierOutputs: ledger.outputs() };
}

/** Lets a later `mask()` with the same rules know what this one wrote. `entry` was made from `info`. */
export function addToHistory(job: Job, info: Info, entry: Info): void {
  const earlier = historyOf(info);
  if ((!job.ledger.hasRecords() && !earlier.length) || historyOf(entry).includes(job)) return;
  // With `scope: "line"` no walk has copied the arguments, so the list is still the caller's.
  const isOurList = job.engine.policy.scope === 'all' && entry[SPLAT] !== undefined;
  if (!isOurList) {
    if (job.ledger.outputs()?.isAllStars ?? true) return;
    // splat() reads the key `splat` only if the entry has no other list, so a new list has to hold those arguments.
    const args = entry[SPLAT] ?? (Array.isArray(entry.splat) ? entry.splat : []);
    entry[SPLAT] = Array.isArray(args) ? [...args] : args;
    if (entry.splat === args) entry.splat = entry[SPLAT];
  }
  if (Array.isArray(entry[SPLAT]))
    History.set(entry[SPLAT], [...new Set([...earlier, ...historyOf(entry), job])]);
}

/** A `mask()` inside a layout has done a part of this job's work, which must not be masked or counted again. */
export function includeInnerJobs(job: Job, rendered: Info, earlier: readonly Job[]): void {
  for (const inner of historyOf(rendered)) {
    if (inner === job || earlier.includes(inner) || !haveSameRules(inner.engine, job.engine)) continue;
    job.ledger.include(inner.ledger, inner.engine.policy.onMask === job.engine.policy.onMask);
  }
}
