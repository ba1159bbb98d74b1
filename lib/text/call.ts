import { MaskError } from '../errors';
import { Budget } from '../regex/search/budget';

export interface Limits {
  readonly timeoutMs: number;
  readonly lineLength: number;
  readonly depth: number;
}

/** Beyond this many outputs only whole ones are recognised, so that the check stays linear. */
const MAX_SEARCHED_OUTPUTS = 64;

/** The state of one log call, or one use of a masker. */
export class Call {
  readonly budget: Budget;
  /** The text may already hold this call's output, which must not be masked again. */
  again = false;
  private outputs: string[] | undefined = undefined;
  private outputSet: Set<string> | undefined = undefined;
  private reported: Set<string> | undefined = undefined;

  constructor(
    readonly limits: Limits,
    private readonly report: (error: MaskError) => void,
  ) {
    this.budget = new Budget(limits.timeoutMs);
  }

  /** Runs a step on data that this call may have masked already. */
  asAgain<T>(step: () => T): T {
    const { again } = this;
    this.again = true;
    try {
      return step();
    } finally {
      this.again = again;
    }
  }

  /** Notes what a mask wrote. */
  produced(output: string): void {
    if (this.outputSet) this.outputSet.add(output);
    else (this.outputs ??= []).push(output);
  }

  get hasOutput(): boolean {
    return this.outputs !== undefined || this.outputSet !== undefined;
  }

  allOutput(): ReadonlySet<string> {
    return (this.outputSet ??= new Set(this.outputs));
  }

  /** Whether that stretch of the text lies within something that this call wrote. */
  isOutput(text: string, start = 0, end = text.length): boolean {
    const part = text.slice(start, end);
    const outputs = this.allOutput();
    if (/^\*+$/.test(part) || outputs.has(part)) return true;
    if (outputs.size > MAX_SEARCHED_OUTPUTS) return false;
    for (const output of outputs) {
      if (
        output.length > part.length &&
        text.slice(Math.max(0, end - output.length), start + output.length).includes(output)
      )
        return true;
    }
    return false;
  }

  /** Reports a failure, once a call, and gives its placeholder. What was thrown is dropped: it may quote the data. */
  withhold(thrown: unknown, code: MaskError['code'], rule: string): string {
    const error = isMaskError(thrown) ? thrown : new MaskError(code, rule);
    if (!(this.reported ??= new Set()).has(error.placeholder)) {
      this.reported.add(error.placeholder);
      this.produced(error.placeholder);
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
