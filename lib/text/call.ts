import { MaskError } from '../errors';
import { Budget } from '../regex/search/budget';

export interface Limits {
  readonly timeoutMs: number;
  readonly lineLength: number;
  readonly depth: number;
}

/** The state of one log call, or one use of a masker. */
export class Call {
  readonly budget: Budget;
  private reported: Set<string> | undefined = undefined;

  constructor(
    readonly limits: Limits,
    private readonly report: (error: MaskError) => void,
    /** A response may have to give out a registered secret, as a login does its token. */
    readonly isForLogs = true,
    /** A handler will ask where each value was hidden. */
    readonly notesPaths = false,
  ) {
    this.budget = new Budget(limits.timeoutMs);
  }

  /** Reports a failure, once a call, and gives its placeholder. What was thrown is dropped: it may quote the data. */
  withhold(thrown: unknown, code: MaskError['code'], rule: string): string {
    const error = isMaskError(thrown) ? thrown : new MaskError(code, rule);
    if (!(this.reported ??= new Set()).has(error.placeholder)) {
      this.reported.add(error.placeholder);
      this.report(error);
    }
    return error.placeholder;
  }

  get hasWithheld(): boolean {
    return this.reported !== undefined;
  }
}

function isMaskError(thrown: unknown): thrown is MaskError {
  try {
    return thrown instanceof MaskError;
  } catch {
    // Even `instanceof` throws on a revoked Proxy.
    return false;
  }
}
