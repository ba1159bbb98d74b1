// Masks data, and copies only what changes.
import { MaskError } from '../errors';
import { type MaskContext, REMOVED, type Site } from '../strategies/mask';
import type { Call } from '../text/call';
import type { PathState } from '../text/json-members';
import type { Rule } from '../text/span';
import { applyMask } from '../text/writer';
import { type Bag, put } from './copies';
import type { Findings } from './findings';
import { Frame } from './frame';
import { maskInstance } from './instances';
import type { LeafMasker, Simple } from './leaf-masker';
import { type Reader, WHOLE_CLASS, markedRule } from './marks';
import { nameOfItem } from './pairs';
import { maskSymbols } from './symbols';

/** An object whose walk took more steps is remembered, so that data with shared parts takes linear time. */
const WORTH_REMEMBERING = 64;

export class Walk implements Site {
  /** How often a class mark has hidden something. */
  marksApplied = 0;
  protected frame: Frame | undefined = undefined;
  private steps = 0;
  /** Changes by rules, as against those that only keep a cycle whole. */
  private changes = 0;
  /** The depth of the outermost object that a cycle has pointed back at. */
  private cycleDepth = Infinity;
  private remembered:
    Map<object, { readonly paths: PathState | undefined; readonly result: unknown }> | undefined = undefined;

  constructor(
    readonly leaves: LeafMasker,
    readonly call: Call,
    readonly audience: Reader,
    public findings: Findings | undefined,
  ) {}

  get budget(): Site['budget'] {
    return this.call.budget;
  }

  context(): MaskContext {
    const path = this.frame?.path ?? [];
    return {
      key: path.length ? String(path.at(-1)) : undefined,
      path,
      parent: this.frame?.owner ?? this.frame?.source,
    };
  }

  /** Masks a value that stands under no key. It never throws. */
  root(value: unknown, paths: PathState | undefined): unknown {
    const { frame } = this;
    try {
      return this.visit(value, '', false, paths);
    } catch (thrown) {
      return this.withhold(thrown, frame);
    }
  }

  /** Masks the value of a key, by the first of these that speaks: a class mark, a path, a field, the text rules. */
  member(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown {
    const verdict = this.leaves.isActive ? this.leaves.verdict(key) : undefined;
    const marked =
      frame.marks === undefined
        ? undefined
        : markedRule(frame.marks, key, value, frame.owner!, this.audience);
    const rule = value === null ? paths?.rule : (marked ?? paths?.rule ?? verdict?.rule);
    if (rule === undefined) return this.visit(value, key, verdict !== undefined && verdict.isTraced, paths);
    return this.hide(rule, key, value, paths);
  }

  /** The enumerable properties of the frame's object. Whether any changed; if so, or if the frame has a copy, it is filled. */
  properties(frame: Frame, paths: PathState | undefined, ownOnly: boolean): boolean {
    const source = frame.source as Bag;
    const { leaves, call } = this;
    const { marks } = frame;
    // Most values are simple, and no rule speaks of them.
    const mayPass = this.findings?.echo === undefined && !marks?.has(WHOLE_CLASS) && !this.hasOwnRules(frame);
    let copy: Bag | undefined;
    for (const key in source) {
      this.steps++;
      if (ownOnly && !Object.prototype.hasOwnProperty.call(source, key)) continue;
      frame.key = key;
      let value: unknown;
      let result: unknown;
      let name = key;
      try {
        value = source[key];
        const state = paths?.step(key);
        const isOrdinary = !leaves.isActive || leaves.isOrdinary(key);
        const isFree = isOrdinary && mayPass && state?.rule === undefined && !marks?.has(key);
        const isPassed = isFree && leaves.isHarmless(value, call.limits.lineLength);
        result = isPassed ? value : this.property(frame, key, value, state);
        if (!isOrdinary && leaves.verdict(key).isTraced) name = this.maskKey(frame, key);
      } catch (thrown) {
        result = this.withhold(thrown, frame);
      }
      if (copy === undefined) {
        if (name === key && Object.is(result, value)) continue;
        copy = frame.copyUntil(key);
      }
      if (result !== REMOVED) put(copy, name === key ? key : frame.unusedName(name), result);
    }
    frame.key = undefined;
    return copy !== undefined;
  }

  /** Whether `property` may treat the frame's values in a way of its own. */
  protected hasOwnRules(_frame: Frame): boolean {
    return false;
  }

  protected isEntry(_source: object): boolean {
    return false;
  }

  /** Where a log entry differs from other objects. */
  protected property(frame: Frame, key: string, value: unknown, paths: PathState | undefined): unknown {
    return this.member(frame, key, value, paths);
  }

  maskKey(frame: Frame, key: string): string {
    try {
      return String(this.simple(key, '', false));
    } catch (thrown) {
      return this.withhold(thrown, frame);
    }
  }

  items(
    frame: Frame,
    items: readonly unknown[],
    hint: string,
    paths: PathState | undefined,
  ): unknown[] | undefined {
    let copy: unknown[] | undefined;
    for (let index = 0; index < items.length; index++) {
      frame.key = index;
      let value: unknown;
      let result: unknown;
      try {
        value = items[index];
        const state = paths?.step(String(index));
        const name =
          typeof value === 'string' && this.leaves.isActive
            ? nameOfItem(items, index, frame.parent?.key)
            : undefined;
        const rule = state?.rule ?? (name === undefined ? undefined : this.leaves.verdict(name).rule);
        result = rule ? this.hide(rule, name ?? hint, value, state) : this.visit(value, hint, false, state);
      } catch (thrown) {
        result = this.withhold(thrown, frame);
      }
      if (copy === undefined) {
        if (Object.is(result, value)) continue;
        copy = [];
        for (let i = 0; i < index; i++) copy.push(items[i]);
      }
      if (result !== REMOVED) copy.push(result);
    }
    frame.key = undefined;
    return copy;
  }

  withhold(thrown: unknown, frame: Frame | undefined): string {
    this.frame = frame;
    this.changes++;
    return this.call.withhold(thrown, 'unreadable', 'a getter, toJSON or Proxy');
  }

  simple(value: Simple, key: string, isTraced: boolean): unknown {
    const result = this.leaves.mask(value, key, isTraced, this.call, this.findings);
    if (result !== value) this.changes++;
    return result;
  }

  /** Walks an object in a frame of its own. */
  enter<T>(source: object, walk: (frame: Frame) => T): T {
    const parent = this.frame;
    const result = walk((this.frame = new Frame(source, parent, (parent?.depth ?? 0) + 1)));
    this.frame = parent;
    return result;
  }

  visit(value: unknown, key: string, isTraced: boolean, paths: PathState | undefined): unknown {
    this.steps++;
    if (typeof value === 'object') return value === null ? null : this.object(value, key, isTraced, paths);
    if (
      typeof value === 'string' ||
      typeof value === 'number' ||
      typeof value === 'bigint' ||
      (isTraced && typeof value === 'boolean')
    ) {
      return this.leaves.isActive || this.findings?.echo ? this.simple(value, key, isTraced) : value;
    }
    return value;
  }

  protected hide(rule: Rule, key: string, value: unknown, paths: PathState | undefined): unknown {
    if (value === undefined || typeof value === 'function') return value;
    const { call, findings } = this;
    if (rule.kind === 'mark') {
      this.marksApplied++;
      if (findings) findings.hasMarks = true;
    }
    // What lies inside an exempt object is still subject to the rules.
    if (rule.mask.kind === 'none' && typeof value === 'object') return this.visit(value, key, false, paths);
    if (call.again && typeof value !== 'object' && call.isOutput(String(value))) return value;
    const result = applyMask(rule, value, this, call);
    if (result === value) return value;
    this.changes++;
    findings?.noteValue(rule, key, value, result);
    return result;
  }

  private object(source: object, key: string, isTraced: boolean, paths: PathState | undefined): unknown {
    const parent = this.frame;
    for (let outer = parent; outer !== undefined; outer = outer.parent) {
      if (outer.source !== source) continue;
      this.cycleDepth = Math.min(this.cycleDepth, outer.depth);
      return outer.target();
    }
    const known = this.remembered?.get(source);
    if (known !== undefined && known.paths === paths) {
      if (known.result !== source) this.changes++;
      return known.result;
    }
    const depth = parent === undefined ? 1 : parent.depth + 1;
    if (depth > this.call.limits.depth) throw new MaskError('depth', 'limits.depth');

    const { steps, changes } = this;
    const frame = (this.frame = new Frame(source, parent, depth));
    let result = this.contents(frame, key, isTraced, paths);
    this.frame = parent;
    if (this.cycleDepth === depth) {
      // The cycle is closed. If no rule changed anything in it, the original will do.
      this.cycleDepth = Infinity;
      if (this.changes === changes) result = source;
    }
    if (this.steps - steps > WORTH_REMEMBERING)
      (this.remembered ??= new Map()).set(source, { paths, result });
    return result;
  }

  contents(frame: Frame, key: string, isTraced: boolean, paths: PathState | undefined): unknown {
    const { source } = frame;
    const prototype = Object.getPrototypeOf(source);
    if (prototype === Array.prototype) {
      const items = this.items(frame, source as unknown[], key, paths);
      return !items ? source : frame.copy ? Object.assign(frame.copy, items) : items;
    }
    if (prototype !== Object.prototype || (source as Bag).toJSON !== undefined)
      return maskInstance(this, frame, key, isTraced, paths);
    const changed = this.properties(frame, paths, false);
    const readsSymbols =
      this.audience === 'logs' && (changed || this.leaves.isActive || this.isEntry(source));
    return (readsSymbols ? this.symbols(frame, changed) : changed) ? frame.copy : source;
  }

  symbols(frame: Frame, changed: boolean): boolean {
    return maskSymbols(this, frame, changed);
  }

  /** Runs a step that reads the caller's data, and gives a placeholder if that throws. */
  guarded(frame: Frame, step: () => unknown): unknown {
    try {
      return step();
    } catch (thrown) {
      return this.withhold(thrown, frame);
    }
  }

  /** Another walk by the same rules. */
  fresh(findings: Findings | undefined): Walk {
    return new Walk(this.leaves, this.call, this.audience, findings);
  }

  withFindings<T>(findings: Findings, step: () => T): T {
    const outer = this.findings;
    this.findings = findings;
    try {
      return step();
    } finally {
      this.findings = outer;
    }
  }

  /** Masks a property of a copy when it is read, after this walk has ended. */
  later(
    { source: owner, marks }: Frame,
    echo: () => Findings | undefined,
  ): (key: string, value: unknown) => unknown {
    return (key, value) => {
      const walk = this.fresh(echo());
      const frame = Object.assign(new Frame({}, undefined, 1), { marks, owner, key });
      const result = this.call.asAgain(() =>
        walk.guarded(frame, () => walk.member((walk.frame = frame), key, value, undefined)),
      );
      return result === REMOVED ? undefined : result;
    };
  }
}
