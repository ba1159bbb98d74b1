import { Script, createContext } from 'node:vm';
import { MaskError } from '../../errors';
import { lazy } from '../../support/lazy';

/** Work of up to this many steps is not worth timing. */
const NEGLIGIBLE_STEPS = 2e4;
/** Work of up to this many steps takes milliseconds; interrupting costs about 0.2 ms, so it is only timed. */
const BRIEF_STEPS = 4e6;
/** One search may not use up the budget, or every later field of the entry would be withheld too. */
const SHARE_FOR_ONE_SEARCH = 0.8;

const interruptible = lazy(() => ({ script: new Script('work()'), context: createContext({}) }));

export const worstSteps = (length: number, degree: number): number =>
  degree === Infinity ? 4 ** length : length ** degree;

export const isNegligible = (length: number, degree: number): boolean =>
  degree === 1 || worstSteps(length, degree) <= NEGLIGIBLE_STEPS;

/** The time that one log call may spend in regexes that can backtrack. */
export class Budget {
  private spentMs = 0;

  constructor(private readonly timeoutMs: number) {}

  /** Throws if `ms` more would pass the limit. */
  charge(ms: number, rule: string): void {
    this.spentMs += ms;
    if (this.spentMs > this.timeoutMs) throw new MaskError('timeout', rule);
  }

  /** `rule` is asked only on failure, when it knows what was running. */
  run<T>(steps: number, work: () => T, rule: () => string): T {
    const left = this.timeoutMs - this.spentMs;
    if (left <= 0) throw new MaskError('timeout', rule());
    const start = performance.now();
    try {
      return steps <= BRIEF_STEPS ? work() : interrupt(work, Math.ceil(left * SHARE_FOR_ONE_SEARCH), rule);
    } finally {
      this.spentMs += performance.now() - start;
    }
  }
}

function interrupt<T>(work: () => T, timeout: number, rule: () => string): T {
  const { script, context } = interruptible();
  context.work = work;
  try {
    return script.runInContext(context, { timeout }) as T;
  } catch (error) {
    const timedOut = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw timedOut ? new MaskError('timeout', rule()) : error;
  } finally {
    context.work = undefined;
  }
}
