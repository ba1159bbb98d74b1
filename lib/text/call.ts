// The time budget and the reported failures of one log call, or of one use of a masker.
import { MaskError } from '../errors';
import { Budget } from '../regex/search/budget';
import type { KnownValues } from './known/known-values';
import { presentMoment } from './known/moments';
import { findKnown, registered } from './known/secrets';
import type { PathState } from './path-state';
import type { PolicyMask } from './policy-mask';
import type { Rule, Span } from './span';

export interface Limits {
  readonly timeoutMs: number;
  readonly lineLength: number;
  readonly depth: number;
}

/** A text as the rules mask it. The edits refer to `plain`, which is the original without its colour codes. */
export interface Searched {
  readonly masked: string;
  readonly plain: string;
  /** The edits of the first stage that changed the text, and how many stages did. */
  readonly edits: readonly Span[];
  readonly stageCount: number;
}

/** The settings that a masker's calls share: either those for logs, or those for responses. */
export interface Purpose {
  /** A response may have to give out a registered secret, as a login does its token. */
  readonly isForLogs: boolean;
  /** A handler will ask where each value was hidden. */
  readonly notesPaths: boolean;
  /** The policy's own known values. */
  readonly known: KnownValues | undefined;
  /** The policy's rules for text, to search inside the value of a key. */
  readonly rules: { searchValue(text: string, key: string, call: Call, paths?: PathState): Searched };
  readonly policyMask: PolicyMask | undefined;
}

/** `body=body=body=…` would otherwise be searched once for each name in it. */
const MAX_SEARCH_DEPTH = 4;

/** A shorter text is searched again sooner than it is remembered. */
const WORTH_REMEMBERING = 200;
const MAX_REMEMBERED = 8;

export class Call {
  readonly budget: Budget;
  readonly moment = presentMoment();
  private searchDepth = 0;
  private reported: Set<string> | undefined = undefined;
  private harmless: { readonly text: string; readonly key: string }[] | undefined = undefined;

  constructor(
    readonly limits: Limits,
    readonly report: (error: MaskError) => void,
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
    const { known, isForLogs, policyMask } = this.purpose;
    const spans = findKnown(text, known, isForLogs);
    if (spans && policyMask) for (const span of spans) span.rule = policyMask.appliedTo(span.rule);
    return spans;
  }

  /** Notes that no rule finds anything in a value. An Error's stack is a field, an argument, and a string in the line. */
  noteHarmless(text: string, key: string): void {
    if (text.length >= WORTH_REMEMBERING && (this.harmless ??= []).length < MAX_REMEMBERED)
      this.harmless.push({ text, key });
  }

  isHarmless(text: string, key: string): boolean {
    if (this.harmless === undefined || text.length < WORTH_REMEMBERING) return false;
    return this.harmless.some((known) => known.key === key && known.text === text);
  }

  get policyMask(): PolicyMask | undefined {
    return this.purpose.policyMask;
  }

  /** The rule, with the policy's mask if its own is `UNSET`. */
  withPolicyMask(rule: Rule): Rule {
    return this.purpose.policyMask?.appliedTo(rule) ?? rule;
  }

  /** Searches inside a value that a rule names. Throws if it cannot. */
  searchValue(text: string, key: string, paths?: PathState): Searched {
    if (this.searchDepth === MAX_SEARCH_DEPTH)
      throw new MaskError('depth', 'named values inside named values');
    this.searchDepth++;
    try {
      return this.purpose.rules.searchValue(text, key, this, paths);
    } finally {
      this.searchDepth--;
    }
  }

  /** Reports a failure, once a call, and gives its placeholder. A foreign error is dropped: it may quote the data. */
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
