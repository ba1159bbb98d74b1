// A format cannot know whether a finalizer follows it, so the entry that it returns masks any line written to it later.
import { MESSAGE } from 'triple-beam';
import { MaskOutputs } from '../text/outputs';
import { type Info, levelOf } from './info';
import { type Job, isSamePolicy } from './job';
import { writeJson } from './lines/json';
import { noteNewline, search, unsearched } from './lines/line';
import { maskFieldsAgain } from './reconcile';
import { Stamp } from './stamp';

/** Steps 2 and 3 for a later line, by the first `count` policies in turn. Without a line, the entry's JSON is one. */
function maskLaterLine(given: unknown, entry: Info, jobs: readonly Job[], count = jobs.length): unknown {
  try {
    let line = unsearched(given === undefined ? writeJson(entry, jobs[0].call) : given, entry);
    for (let index = 0; index < count; index++) {
      const job = jobs[index];
      // What a later policy wrote was made from values that this one has already seen.
      const outputs = jobs
        .slice(index)
        .reduce<MaskOutputs | undefined>((all, { ledger }) => ledger.outputs(0, all), undefined);
      const searched = search(line, entry, job, outputs);
      if (searched === line) continue;
      if (job.engine.policy.scope === 'all') maskFieldsAgain(entry, searched.found, job);
      job.ledger.addAll(searched.found);
      job.engine.listener?.soon(job.ledger);
      // The next policy answers only for its own finds.
      line = { ...searched, found: [] };
    }
    noteNewline(entry, line);
    return line.text;
  } catch (thrown) {
    return `${levelOf(entry)}: ${jobs[0].call.withhold(thrown, 'unreadable', 'the log entry')}`;
  }
}

class Guarded extends Stamp {
  #line: unknown;
  readonly #jobs: readonly Job[];

  constructor(entry: Info, line: unknown, jobs: readonly Job[]) {
    super(Object.defineProperty(entry, MESSAGE, Guarded.accessor));
    this.#line = line;
    this.#jobs = jobs;
  }

  /** Own and enumerable, so that it is read when a transport copies the entry. */
  static readonly accessor: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Guarded & Info): unknown {
      if (!(#line in this)) return undefined;
      if (this.#line !== undefined) return this.#line;
      // A toJSON that spreads the entry reads its line, and must not start another.
      this.#line = '';
      const line = maskLaterLine(undefined, this, this.#jobs);
      this.#line = undefined;
      return line;
    },
    set(this: Guarded & Info, line: unknown): void {
      if (!(#line in this) || line === this.#line) return;
      this.#line = '';
      this.#line = line === undefined ? line : maskLaterLine(line, this, this.#jobs);
    },
  };

  static lineOf(info: Info): unknown {
    return #line in info ? info.#line : info[MESSAGE];
  }

  static jobsOf(info: Info): readonly Job[] | undefined {
    return #jobs in info ? info.#jobs : undefined;
  }
}

/** The line that a finalizer has written so far, if one has. */
export const lineOf = Guarded.lineOf;

export const isGuarded = (info: Info): boolean => Guarded.jobsOf(info) !== undefined;

/** Gives the entry its line, and guards it for this pass and for those that guarded `info`, which it was made from. */
export function guard(entry: Info, line: unknown, job: Job, info: Info, isOwnLine = false): Info {
  const earlier = Guarded.jobsOf(info)?.filter(({ engine }) => !isSamePolicy(engine, job.engine));
  const jobs = earlier ? [...earlier, job] : [job];
  // The earlier policies have not seen a line that this one wrote.
  const isUnseen = earlier?.length && isOwnLine && line !== undefined;
  new Guarded(entry, isUnseen ? maskLaterLine(line, entry, jobs, earlier.length) : line, jobs);
  return entry;
}
