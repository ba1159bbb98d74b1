// The walk, as the code for each kind of object sees it.
import type { FinderByKey } from '../text/finders';
import { Ledger } from '../text/ledger';
import type { MaskOutputs } from '../text/outputs';
import type { PathState } from '../text/path-state';
import type { Rule } from '../text/span';
import type { Frame, ObjectOptions } from './frame';
import type { LeafContext, LeafMasker } from './leaf-masker';
import type { Reader } from './marks';
import type { Allowance, Reach } from '../support/reach';

export interface WalkOptions {
  readonly audience: Reader;
  /** Copies every plain object and array. Otherwise the result shares the parts with nothing to hide. */
  readonly snapshot?: boolean;
  /** A copy of an instance works as the instance does, getters and all. In logs it always does. */
  readonly keepsClasses?: boolean;
  /** Where the walk records what it hides; a new ledger by default. */
  readonly ledger?: Ledger;
  /** What the policy has already written into this data, and must not mask again. */
  readonly outputs?: MaskOutputs;
  /** Finds values that were hidden elsewhere. */
  readonly repeats?: FinderByKey;
  readonly objectOptions?: ReadonlyMap<object, ObjectOptions>;
  /** How much of the state that JSON leaves out is walked at once. Without it, all is. */
  readonly allowance?: Allowance;
  /** Gives what to walk in place of a value. */
  readonly open?: (value: unknown, key: string) => unknown;
}

export type WalkChanges = Pick<WalkOptions, 'keepsClasses' | 'ledger' | 'outputs' | 'repeats'>;

export interface Walker extends LeafContext {
  readonly leaves: LeafMasker;
  readonly isForLogs: boolean;
  readonly keepsClasses: boolean;
  /** An item with several digits came after another item of a list. */
  metListedNumber: boolean;
  /** How many values the walk has read. */
  steps: number;
  /** The walk has met an object that can answer differently when it is read again. */
  metInstance: boolean;
  /** Runs a part of the walk after the log call, with the secrets that were registered during the call. */
  later<T>(work: () => T): T;
  readonly postponesJson: boolean;
  /** Undefined if this walk leaves nothing for later. */
  newReach(): Reach | undefined;
  /** Another walk by the same rules. */
  with(changes: WalkChanges): Walker;
  /** A walk that skips the outputs recorded since a checkpoint of the ledger. */
  skippingOutputs(since?: number): Walker;
  /** Masks the value of a key, by the first of these that applies: a mark, a path, a field rule, the text rules. */
  member(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown;
  /** `member` for a key that no rule names. Most values need only a scan. */
  ordinary(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown;
  /** `member` for a value that has yet to be read. It never throws. */
  read(frame: Frame, key: string, read: () => unknown): unknown;
  /** Masks a value that no rule names. */
  visit(frame: Frame | undefined, key: string, value: unknown, paths?: PathState): unknown;
  /** Masks the object of a new frame. */
  enter(frame: Frame, key: string): unknown;
  /** Masks a value that a rule names. */
  hide(frame: Frame, key: string, value: unknown, rule: Rule): unknown;
  maskKey(frame: Frame, key: string): string;
  /** Reports what was thrown, and gives the placeholder. */
  withhold(thrown: unknown, frame: Frame | undefined): string;
}
