// The walk: gives a masked copy of data, and records each hidden value in a ledger.
import { MaskError } from '../errors';
import { FOUR_STARS, type OtherRules, REMOVED } from '../strategies/mask';
import { hasHiddenProperties, isPlainKind } from '../support/objects';
import type { Call } from '../text/call';
import type { FinderByKey } from '../text/finders';
import { Ledger } from '../text/ledger';
import { otherRulesFor } from '../text/other-rules';
import { MaskOutputs } from '../text/outputs';
import { type PathState, isPartOfError, underOnly } from '../text/path-state';
import type { Scan } from '../text/scan';
import { type Rule, hides } from '../text/span';
import { hintOfNumber } from '../text/units';
import { applyMask } from '../text/writer';
import { maskBuiltIn } from './built-ins';
import { maskArray, maskProperties, maskSymbols } from './containers';
import { adopt } from './copies';
import { isStandIn, opened } from '../support/deferred';
import { Frame, type ObjectOptions } from './frame';
import { maskInstance, maskWhenRead } from './instances';
import type { LeafMasker } from './leaf-masker';
import { markedRule, marksOf } from './marks';
import type { Simple } from './member';
import { isSingleValue } from './only';
import { Postponed } from './postponed';
import { Reach } from '../support/reach';
import type { WalkChanges, WalkOptions, Walker } from './walker';

/** An object whose walk took more steps is remembered, so that data with shared parts takes linear time. */
const WORTH_REMEMBERING = 64;
const WITHHELD: Rule = { kind: 'field', name: 'withheld', mask: FOUR_STARS };

type ByPlace<T> = Map<PathState | undefined, Map<object, T>>;

const withEntry = <T>(map: ByPlace<T> = new Map(), { paths, source }: Frame, value: T): ByPlace<T> =>
  map.set(paths, (map.get(paths) ?? new Map<object, T>()).set(source, value));

export class Walk implements Walker {
  readonly ledger: Ledger;
  readonly outputs: MaskOutputs | undefined;
  readonly repeats: FinderByKey | undefined;
  readonly isForLogs: boolean;
  readonly keepsClasses: boolean;
  /** The result may hold an instance of the caller's, which can answer differently when it is read again. */
  metInstance = false;
  /** A rule had to look at some key or simple value. */
  metSuspect = false;
  metListedNumber = false;
  steps = 0;
  private remembered: ByPlace<Frame> | undefined = undefined;
  private postponed: ByPlace<Postponed> | undefined = undefined;

  constructor(
    readonly leaves: LeafMasker,
    readonly call: Call,
    private readonly options: WalkOptions,
  ) {
    this.ledger = options.ledger ?? new Ledger();
    this.outputs = options.outputs;
    this.repeats = options.repeats;
    this.isForLogs = options.audience === 'logs';
    this.keepsClasses = this.isForLogs || options.keepsClasses === true;
  }

  with(changes: WalkChanges): Walk {
    const { audience, snapshot, objectOptions, open, allowance } = this.options;
    // Spelt out, since spreading options of many shapes is slow.
    return new Walk(this.leaves, this.call, {
      audience,
      snapshot,
      objectOptions,
      open,
      allowance,
      keepsClasses: changes.keepsClasses ?? this.keepsClasses,
      ledger: changes.ledger ?? this.ledger,
      outputs: changes.outputs ?? this.outputs,
      repeats: 'repeats' in changes ? changes.repeats : this.repeats,
    });
  }

  later<T>(work: () => T): T {
    return this.call.moment.withItsSecrets(() => {
      this.leaves.catchUp();
      return work();
    });
  }

  get postponesJson(): boolean {
    return this.options.allowance?.postponesJson === true;
  }

  newReach(): Reach | undefined {
    return this.options.allowance && new Reach(this.options.allowance);
  }

  skippingOutputs(since = 0): Walk {
    return this.ledger.hasRecords(since)
      ? this.with({ outputs: this.ledger.outputs(since, this.outputs) })
      : this;
  }

  /** Masks a value that has no key, and never throws. With `rootOptions`, a snapshot copies an object of any class. */
  root(value: unknown, paths: PathState | undefined, rootOptions?: ObjectOptions): unknown {
    try {
      if (!rootOptions) return this.visit(undefined, '', value, paths);
      const frame = new Frame(value as object, undefined, paths);
      frame.options = rootOptions;
      frame.isSnapshot = this.options.snapshot === true;
      return this.contents(frame, '', Object.getPrototypeOf(value));
    } catch (thrown) {
      return this.withhold(thrown, undefined);
    }
  }

  /** Masks a value as if it stood under a key of an object. `removed` stands for a value that a rule drops. */
  maskUnderKey(
    key: string,
    value: unknown,
    owner: object = {},
    paths?: PathState,
    removed: unknown = '',
  ): unknown {
    const frame = new Frame({}, undefined, paths).ownedBy(owner);
    const result = this.read(frame, key, () => value);
    return result === REMOVED ? removed : result;
  }

  member(frame: Frame, key: string, given: unknown, paths: PathState | undefined): unknown {
    if (frame.options?.skippedKeys.has(key)) return given;
    if (given === true && frame.options?.flags?.has(key)) return given;
    this.metSuspect ||= typeof given !== 'object' || this.leaves.verdict(key).isSuspect;
    const value = this.options.open ? this.options.open(given, key) : given;
    const marked = frame.marks && markedRule(frame.marks, key, value, frame.owner!, this.options.audience);
    let rule =
      value === null ? paths?.rule : (marked ?? paths?.rule ?? this.leaves.ruleFor(key, value, frame.source));
    if (paths?.unlisted && !isPartOfError(key, () => frame.source))
      rule = underOnly(this.call.withPolicyMask(paths.unlisted), rule, isSingleValue(value));
    return hides(rule, value) ? this.hide(frame, key, value, rule) : this.visit(frame, key, value, paths);
  }

  ordinary(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown {
    if (value === null || value === undefined || frame.options?.skippedKeys.has(key)) return value;
    if (typeof value === 'boolean' && !this.leaves.readsBooleans) return value;
    const isScanned = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
    const scan = isScanned ? this.leaves.scan(value, key, this.call) : undefined;
    if (isScanned && !scan) return value;
    if (this.options.open) return this.member(frame, key, value, paths);
    return scan ? this.leaf(frame, key, value as Simple, scan) : this.visit(frame, key, value, paths);
  }

  read(frame: Frame, key: string, read: () => unknown): unknown {
    frame.key = key;
    try {
      return this.member(frame, key, read(), frame.paths?.step(key));
    } catch (thrown) {
      return this.withhold(thrown, frame);
    } finally {
      frame.key = undefined;
    }
  }

  visit(frame: Frame | undefined, key: string, given: unknown, paths?: PathState): unknown {
    const value = this.options.open ? this.options.open(given, key) : given;
    if (typeof value === 'object') return value === null ? null : this.object(frame, key, value, paths);
    if (value === undefined || typeof value === 'function' || typeof value === 'symbol') return value;
    return this.leaf(frame, key, value as Simple);
  }

  private leaf(frame: Frame | undefined, key: string, value: Simple, scan?: Scan): unknown {
    this.metSuspect = true;
    const start = this.ledger.checkpoint();
    const hint = frame && typeof value !== 'string' ? hintOfNumber(key, () => frame.source) : key;
    const result = this.leaves.mask(value, key, this, scan, typeof frame?.key === 'number', hint);
    if (this.call.notesPaths) this.notePath(start, frame, key);
    if (!Object.is(result, value)) frame?.noteChange();
    return result;
  }

  hide(frame: Frame, key: string, value: unknown, given: Rule): unknown {
    if (value === undefined || typeof value === 'function' || this.outputs?.hasUnder(value, key))
      return value;
    const { call } = this;
    const rule = call.withPolicyMask(given);
    if (rule.mask.kind === 'none' && call.knownIn(String(value))) return this.visit(frame, key, value);
    this.metSuspect = true;
    const otherRules = this.otherRules(frame, key, value, rule);
    const masked = applyMask(
      rule,
      value,
      { budget: call.budget, otherRules, context: () => frame.context() },
      call,
    );
    const result = typeof masked === 'string' ? this.leaves.text.replace(masked, call) : masked;
    const start = this.ledger.checkpoint();
    if (result === value) this.ledger.addExempt(key, value);
    else this.ledger.addValue(key, rule, value, result);
    if (call.notesPaths) this.notePath(start, frame, key);
    if (result !== value) frame.noteChange(rule.kind === 'mark');
    return result;
  }

  /** A partial mask has the other rules search its value. Most values pass no gate, and are spared that search. */
  private otherRules(frame: Frame, key: string, value: unknown, rule: Rule): OtherRules | undefined {
    if (rule.mask.kind === 'partial' && this.leaves.isHarmlessText(value, key, this.call)) return undefined;
    return otherRulesFor(rule, key, this.call, (object) => this.maskInside(frame, key, object));
  }

  /** Masks an object before a user's function gets it. Only the function's result goes into the ledger. */
  private maskInside(frame: Frame, key: string, object: object): unknown {
    const walk = this.with({ ledger: new Ledger(), keepsClasses: true });
    return walk.visit(frame, key, object, frame.paths?.step(String(frame.key ?? key)));
  }

  private notePath(since: number, frame: Frame | undefined, key: string): void {
    if (this.ledger.hasRecords(since))
      this.ledger.setPath(since, frame ? frame.context().path : key ? [key] : []);
  }

  maskKey(frame: Frame, key: string): string {
    if (!this.leaves.verdict(key).mayChange || frame.options?.fixedKeys?.has(key)) return key;
    try {
      // A key is never hidden for being equal to a value.
      return String((this.repeats ? this.with({ repeats: undefined }) : this).visit(frame, '', key));
    } catch (thrown) {
      return this.withhold(thrown, frame);
    }
  }

  withhold(thrown: unknown, frame: Frame | undefined): string {
    const result = this.call.withhold(thrown, 'unreadable', 'a getter, toJSON or Proxy');
    this.ledger.addValue('', WITHHELD, undefined, result);
    frame?.noteChange();
    return result;
  }

  private object(
    parent: Frame | undefined,
    key: string,
    source: object,
    paths: PathState | undefined,
  ): unknown {
    const reach = parent?.reach;
    const postponed = reach && this.postponed?.get(paths)?.get(source);
    if (postponed) return postponed.standInUnder(parent!);
    if (!reach && isStandIn(source)) return this.visit(parent, key, opened(source), paths);
    for (let outer = parent; outer !== undefined; outer = outer.parent) {
      if (outer.source !== source) continue;
      parent!.noteCycle(outer);
      return outer.target();
    }
    const known = this.remembered?.get(paths)?.get(source);
    // A copy that was made of unwritten state may hold stand-ins, so it will not do for data that is written.
    if (known !== undefined && (reach || !known.reach)) return known.resultIn(parent);

    const frame = new Frame(source, parent, paths);
    if (frame.depth > this.call.limits.depth) throw new MaskError('depth', 'limits.depth');
    frame.options = this.options.objectOptions?.get(source);
    if (frame.options?.owner) frame.ownedBy(frame.options.owner);
    else if (parent?.json === source) frame.original = parent.source;
    else if (parent !== undefined && (parent.original ?? parent.storeMarks) !== undefined)
      frame.inheritFrom(parent);
    if (!reach || reach.admits(source)) return this.enter(frame, key);
    const later = new Postponed(frame, key, this);
    this.postponed = withEntry(this.postponed, frame, later);
    return later.standInUnder(parent!);
  }

  enter(frame: Frame, key: string): unknown {
    const { source, parent } = frame;
    const prototype = Object.getPrototypeOf(source);
    frame.isSnapshot =
      (parent ? parent.isSnapshot : this.options.snapshot === true) && isPlainKind(source, prototype);
    const { steps } = this;
    const result = this.contents(frame, key, prototype);
    // A cycle is copied as it is walked. If no rule changed anything in it, the original will do.
    frame.result = frame.cycleHead === frame && !frame.isChanged && !frame.isSnapshot ? source : result;
    if (frame.cycleHead !== undefined || frame.reach?.deferrals || this.steps - steps > WORTH_REMEMBERING)
      this.remembered = withEntry(this.remembered, frame, frame);
    return frame.result;
  }

  private contents(frame: Frame, key: string, prototype: object | null): unknown {
    const { source } = frame;
    if (Array.isArray(source) && !('toJSON' in source)) return maskArray(this, frame, key);
    if (!isPlainKind(source, prototype)) {
      this.metInstance ||= prototype !== Date.prototype;
      const marks = marksOf(prototype);
      if (frame.marks === undefined || (marks && !frame.options))
        [frame.marks, frame.owner] = [marks, frame.options?.owner ?? source];
      return (frame.marks ? undefined : maskBuiltIn(this, frame, key)) ?? maskInstance(this, frame, key);
    }
    if (frame.isSnapshot) frame.copy = {};
    if (!maskSymbols(this, frame, maskProperties(this, frame))) return source;
    if (
      prototype !== Object.prototype ||
      (this.isForLogs && !frame.options && hasHiddenProperties(source, frame.keyCount))
    )
      adopt(frame.copy!, source, maskWhenRead(this, frame));
    return frame.copy;
  }
}
