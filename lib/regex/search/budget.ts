import { Script, createContext } from 'node:vm';
import { MaskError } from '../../errors';
import { lazy } from '../../support/lazy';
import { Stopwatch } from './stopwatch';

/** Work of up to this many steps is not worth timing. */
const NEGLIGIBLE_STEPS = 2e4;
/** Work of up to this many steps takes milliseconds; interrupting costs about 0.2 ms, so it is only timed. */
const BRIEF_STEPS = 4e6;
/** One search may not use up the budget, or every later field of the entry would be withheld too. */
const SHARE_FOR_ONE_SEARCH = 0.8;
/** An interrupted search that ran for less than this share of its time was held up, and is tried again. */
const FAIR_SHARE = 0.8;
const MAX_ATTEMPTS = 4;
const INTERRUPTED = Symbol('interrupted');

const interruptible = lazy(() => ({ script: new Script('work()'), context: createContext({}) }));

export const worstSteps = (length: number, degree: number): number =>
  degree === Infinity ? 4 ** length : length ** degree;

export const isNegligible = (length: number, degree: number): boolean =>
  degree === 1 || worstSteps(length, degree) <= NEGLIGIBLE_STEPS;

/** The time that one log call may spend in regexes that can backtrack. Only time in which the process ran counts. */
export class Budget {
  private spentMs = 0;

  constructor(private readonly timeoutMs: number) {}

  /** Throws if `ms` more would pass the limit. */
  charge(ms: number, rule: string): void {
    this.spentMs += ms;
    if (this.spentMs > this.timeoutMs) throw new MaskError('timeout', rule);
  }

  /** `work` may be interrupted and called again. `rule` is asked only on failure, when it knows what was running. */
  run<T>(steps: number, work: () => T, rule: () => string): T {
    const left = this.timeoutMs - this.spentMs;
    if (left <= 0) throw new MaskError('timeout', rule());
    if (steps > BRIEF_STEPS) return this.runAtMost(Math.ceil(left * SHARE_FOR_ONE_SEARCH), work, rule);
    const stopwatch = new Stopwatch();
    try {
      return work();
    } finally {
      this.spentMs += stopwatch.ranMs;
    }
  }

  /** Node interrupts by the clock, so a process that is throttled needs a later deadline to run for as long. */
  private runAtMost<T>(allowedMs: number, work: () => T, rule: () => string): T {
    for (let attempt = 1, deadlineMs = allowedMs; attempt <= MAX_ATTEMPTS; attempt++) {
      const stopwatch = new Stopwatch();
      const result = interruptAfter(deadlineMs, work);
      const { ranMs } = stopwatch;
      if (result !== INTERRUPTED) {
        this.spentMs += Math.min(ranMs, allowedMs);
        return result;
      }
      if (ranMs >= allowedMs * FAIR_SHARE) break;
      deadlineMs = Math.ceil(deadlineMs * Math.min(2, allowedMs / ranMs));
    }
    this.spentMs += allowedMs;
    throw new MaskError('timeout', rule());
  }
}

function interruptAfter<T>(timeout: number, work: () => T): T | typeof INTERRUPTED {
  const { script, context } = interruptible();
  context.work = work;
  try {
    return script.runInContext(context, { timeout }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return INTERRUPTED;
    throw error;
  } finally {
    context.work = undefined;
  }
}
