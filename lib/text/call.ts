import { MaskError } from '../errors';
import { Budget } from '../regex/search/budget';
import type { KnownValues } from './known/known-values';
import { findKnown, registered } from './known/secrets';
import type { Span } from './span';

export interface Limits {
  readonly timeoutMs: number;
  readonly lineLength: number;
  readonly depth: number;
}

/** What a masker's calls of one kind have in common. */
export interface Purpose {
  /** A response may have to give out a registered secret, as a login does its token. */
  readonly isForLogs: boolean;
  /** A handler will ask where each value was hidden. */
  readonly notesPaths: boolean;
  /** The policy's own known values. */
  readonly known: KnownValues | undefined;
}

/** The state of one log call, or one use of a masker. */
export class Call {
  readonly budget: Budget;
  private reported: Set<string> | undefined = undefined;

  constructor(
    readonly limits: Limits,
    private readonly report: (error: MaskError) => void,
    private readonly purpose: Purpose,
  ) {
    this.budget = new Budget(limits.timeoutMs);
  }

  get notesPaths(): boolean {
    return this.purpose.notesPaths;
  }

  get hasKnown(): boolean {
    return this.purpose.known !== undefined || (this.purpose.isForLogs && !registered.isEmpty);
  }

  knownIn(text: string): Span[] | undefined {
    return findKnown(text, this.purpose.known, this.purpose.isForLogs);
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
