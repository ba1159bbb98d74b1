// In `combine(mask(), json())` the line is written after the mask has run. So the entry that a mask returns has an
// accessor in the place of its line, the guard, which masks any line that a later format assigns.
import { MESSAGE } from 'triple-beam';
import { areSamePolicy, haveSameRules } from '../masker/likeness';
import { MaskOutputs } from '../text/outputs';
import { GUARD, type Info, levelOf } from './info';
import { type Job, addToHistory } from './job';
import { writeJson } from './lines/json';
import { noteNewline, search, unsearched } from './lines/line';
import { maskFieldsAgain } from './reconcile';

/**
 * What a job must not mask again. A later policy's outputs were made from values that this one has already seen, and
 * an earlier policy with the same rules wrote what this one would have.
 */
function outputsFor(job: Job, jobs: readonly Job[]): MaskOutputs | undefined {
  if (jobs.length === 1) return job.ledger.outputs();
  return jobs
    .filter((other, index) => index >= jobs.indexOf(job) || haveSameRules(other.engine, job.engine))
    .reduce<MaskOutputs | undefined>((all, { ledger }) => ledger.outputs(0, all), undefined);
}

/** Steps 2 and 3 for a later line, by the first `count` policies in turn. If there is no line, it is the entry's JSON. */
function maskLaterLine(given: unknown, entry: Info, jobs: readonly Job[], count = jobs.length): unknown {
  try {
    let line = unsearched(given === undefined ? writeJson(entry, jobs[0].call) : given, entry);
    for (let index = 0; index < count; index++) {
      const job = jobs[index];
      const searched = search(line, entry, job, outputsFor(job, jobs));
      if (searched === line) continue;
      if (job.engine.policy.scope === 'all') maskFieldsAgain(entry, searched.found, job);
      job.ledger.addAll(searched.found);
      job.engine.listener?.soon(job.ledger);
      addToHistory(job, entry, entry);
      // The next policy answers only for its own finds.
      line = { ...searched, found: [] };
    }
    noteNewline(entry, line);
    return line.text;
  } catch (thrown) {
    return `${levelOf(entry)}: ${jobs[0].call.withhold(thrown, 'unreadable', 'the log entry')}`;
  }
}

interface Guard {
  line: unknown;
  readonly jobs: readonly Job[];
}

/** A property, since it has to be found through a Proxy of the entry. A function, so that nothing prints its secrets. */
const guardOf = (info: Info): Guard | undefined => (info[GUARD] as (() => Guard) | undefined)?.();

/** Own and enumerable, so that it is read when a transport copies the entry. */
const LINE: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: Info): unknown {
    const state = guardOf(this);
    if (!state || state.line !== undefined) return state?.line;
    // A toJSON that spreads the entry reads its line, and must not start another.
    state.line = '';
    const line = maskLaterLine(undefined, this, state.jobs);
    state.line = undefined;
    return line;
  },
  set(this: Info, line: unknown): void {
    const state = guardOf(this);
    if (!state || line === state.line) return;
    state.line = '';
    state.line = line === undefined ? line : maskLaterLine(line, this, state.jobs);
  },
};

/** The line that a finalizer has written so far, if one has. */
export function lineOf(info: Info): unknown {
  const state = guardOf(info);
  return state ? state.line : info[MESSAGE];
}

/** The jobs that search any later line of this entry. */
export const guardingJobs = (info: Info): readonly Job[] | undefined => guardOf(info)?.jobs;

/**
 * Gives the entry its line, and guards it for this job and for the `earlier` ones that guarded what it was made from.
 * If the line `isNew`, those have yet to search it.
 */
export function guard(entry: Info, line: unknown, job: Job, earlier?: readonly Job[], isNew = false): Info {
  const others = earlier?.filter(({ engine }) => !areSamePolicy(engine, job.engine));
  const jobs = others ? [...others, job] : [job];
  const isUnseen = others?.length && isNew && line !== undefined;
  const state: Guard = { line: isUnseen ? maskLaterLine(line, entry, jobs, others.length) : line, jobs };
  Object.defineProperty(entry, GUARD, { value: () => state, configurable: true });
  return Object.defineProperty(entry, MESSAGE, LINE);
}
