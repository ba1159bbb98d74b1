// The walk of a log entry: its level is left alone, and its splat arguments are masked with it.
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import type { Compiled } from '../masker/compile';
import { type Bag, isObject, isPlain, put } from '../data/copies';
import { Findings } from '../data/findings';
import { GLANCE_DEPTH, Glance } from '../data/glance';
import { anyMarks, errorMarks, markedRule, marksOf } from '../data/marks';
import { either } from '../data/paths';
import type { Frame } from '../data/frame';
import { maskSymbols } from '../data/symbols';
import { Walk } from '../data/walk';
import type { PathState } from '../text/json-members';
import { DROPPED_NEWLINE, type Info } from './info';
import { respell, speltOut } from './spelt-out';

const WINSTONS_KEYS = new Set(['level', 'message', 'timestamp', 'stack']);
const WINSTONS_SYMBOLS = new Set<symbol>([LEVEL, MESSAGE, SPLAT, DROPPED_NEWLINE]);
const NO_ARGUMENTS: readonly unknown[] = [];
const MAX_SUSPECTS = 8;

/** Whether winston spread the argument into the holder. It appends a `message`, and sets its own `level`. */
function isSpreadInto(holder: unknown, argument: Bag): boolean {
  if (!isObject(holder)) return false;
  for (const key in argument)
    if (holder[key] !== argument[key] && key !== 'message' && key !== 'level') return false;
  return true;
}

/** Whether each value of the argument stands in the entry as it is, so that it needs no walk of its own. */
const isRepeatedIn = (info: Info, argument: unknown): argument is Bag =>
  isPlain(argument) &&
  isSpreadInto(info, argument) &&
  argument.message === undefined &&
  argument.level === undefined;

/** The argument's keys with the entry's masked values, unless a rule has dropped or renamed one. */
function sameKeys(argument: Bag, masked: Bag): Bag | undefined {
  const copy: Bag = {};
  for (const key in argument) {
    if (!Object.hasOwn(masked, key)) return undefined;
    put(copy, key, masked[key]);
  }
  return copy;
}

const mayBeCopiedError = (info: Info): boolean =>
  errorMarks.size > 0 && typeof info.stack === 'string' && !(SPLAT in info);

export const NO_KEYS: readonly string[] = [];

/**
 * The keys of an entry in which a glance cannot rule out something to hide.
 * Nothing if there is more to the entry than its keys, and all of it has to be walked.
 */
export function suspectKeys(info: Info, { leaves, paths, limits }: Compiled): readonly string[] | undefined {
  if (
    Object.getPrototypeOf(info) !== Object.prototype ||
    info.toJSON !== undefined ||
    limits.depth <= GLANCE_DEPTH
  )
    return undefined;
  const { message, metadata, [SPLAT]: splat = NO_ARGUMENTS } = info;
  if (typeof message !== 'string' || (paths && metadata !== undefined) || !Array.isArray(splat))
    return undefined;
  if ((splat.length > 0 && message.includes('%')) || info[0] !== undefined || mayBeCopiedError(info))
    return undefined;
  const glance = new Glance(leaves, limits.lineLength);
  let suspects: string[] | undefined;
  try {
    for (const argument of splat)
      if (!isRepeatedIn(info, argument) && !glance.value(argument, undefined, paths, 0)) return undefined;
    for (const key in info)
      if (!glance.member(key, info[key], paths, 1) && (suspects ??= []).push(key) > MAX_SUSPECTS)
        return undefined;
    for (const symbol of Object.getOwnPropertySymbols(info))
      if (symbol !== LEVEL && symbol !== SPLAT && symbol !== MESSAGE) return undefined;
  } catch {
    return undefined;
  }
  return suspects ?? NO_KEYS;
}

export class EntryWalk extends Walk {
  /** What was hidden in arguments that a format may have written into the message or moved elsewhere. */
  inArguments: Findings | undefined = undefined;
  private info: Info | undefined = undefined;
  private paths: PathState | undefined = undefined;
  private splat = NO_ARGUMENTS;
  private suspects: readonly string[] | undefined = undefined;

  /** The entry itself if nothing in it is hidden. */
  entry(info: Info, paths: PathState | undefined, suspects?: readonly string[]): Info {
    this.suspects = suspects;
    this.info = info;
    this.paths = paths;
    const splat = info[SPLAT];
    if (Array.isArray(splat)) this.splat = splat;
    const masked = this.root(info, paths);
    if (!isObject(masked)) return { level: info.level, message: masked, [LEVEL]: info[LEVEL] };
    // An entry such as a URL is made anew, and without its level the line would vanish.
    return LEVEL in masked || !(LEVEL in info)
      ? masked
      : Object.assign(masked, { level: info.level, [LEVEL]: info[LEVEL] });
  }

  private get isCopiedError(): boolean {
    return isPlain(this.info) && mayBeCopiedError(this.info);
  }

  protected override hasOwnRules(frame: Frame): boolean {
    return frame.depth === 1 || (frame.depth === 2 && anyMarks());
  }

  protected override isEntry(source: object): boolean {
    return source === this.info;
  }

  protected override property(
    frame: Frame,
    key: string,
    value: unknown,
    paths: PathState | undefined,
  ): unknown {
    if (frame.depth > 2) return this.member(frame, key, value, paths);
    const isEntry = frame.source === this.info || frame.owner === this.info;
    if (isEntry && (key === 'level' || this.suspects?.includes(key) === false)) return value;
    if (anyMarks() && frame.marks === undefined && (isEntry || frame.source === this.info!.metadata)) {
      // winston has spread an instance into the entry, and only the argument still knows its class.
      const owner = this.splat.find(
        (argument) =>
          isObject(argument) &&
          Object.hasOwn(argument, key) &&
          (argument[key] === value || key === 'message'),
      );
      const marks = isObject(owner)
        ? marksOf(Object.getPrototypeOf(owner))
        : this.isCopiedError
          ? errorMarks
          : undefined;
      const rule =
        marks && value !== null && markedRule(marks, key, value, owner ?? this.info!, this.audience);
      if (rule) return this.hide(rule, key, value, paths);
    }
    // metadata() and logger.info(object) move the caller's fields one level down, where paths still have to find them.
    const isMoved =
      isEntry &&
      this.paths &&
      (key === 'message' || key === 'metadata') &&
      !this.splat.some((argument) => isObject(argument) && argument[key] === value);
    return this.member(frame, key, value, isMoved && isObject(value) ? either(paths, this.paths) : paths);
  }

  override maskKey(frame: Frame, key: string): string {
    return frame.source === this.info && WINSTONS_KEYS.has(key) ? key : super.maskKey(frame, key);
  }

  override symbols(frame: Frame, changed: boolean): boolean {
    if (frame.source !== this.info) return super.symbols(frame, changed);
    const { info, splat } = this;
    const masked = this.maskArguments(changed ? frame.copy! : info);
    const hasOthers = this.suspects === undefined;
    const spelt = hasOthers ? speltOut(info) : '';
    const respelt = spelt && String(this.fresh(undefined).root(spelt, undefined));
    if (hasOthers) changed = maskSymbols(this, frame, changed, WINSTONS_SYMBOLS);
    if (!changed && masked === splat && respelt === spelt) return false;
    const copy = changed || frame.copy ? frame.target() : frame.copyUntil();
    respell(copy, spelt, respelt, this.findings);
    if (LEVEL in info) copy[LEVEL] = info[LEVEL];
    if (SPLAT in info) copy[SPLAT] = masked === splat ? info[SPLAT] : masked;
    for (const symbol of hasOthers ? Object.getOwnPropertySymbols(info) : [])
      if (symbol !== MESSAGE && !(symbol in copy)) copy[symbol] = info[symbol];
    return true;
  }

  private maskArguments(masked: Bag): readonly unknown[] {
    const { splat } = this;
    let copy: unknown[] | undefined;
    for (let index = 0; index < splat.length; index++) {
      const result = this.maskArgument(splat[index], masked);
      if (!Object.is(result, splat[index])) (copy ??= [...splat])[index] = result;
    }
    return copy ?? splat;
  }

  private maskArgument(argument: unknown, masked: Bag): unknown {
    const info = this.info!;
    let isSpread = false;
    try {
      if (isRepeatedIn(info, argument)) {
        const copy = masked === info ? argument : sameKeys(argument, masked);
        if (copy) return copy;
      }
      isSpread =
        isObject(argument) && (isSpreadInto(info, argument) || isSpreadInto(info.metadata, argument));
    } catch {
      // The walk below meets the same getter, and withholds its value.
    }
    // A Set or an Error may have no keys to spread, and yet have been printed.
    const findings =
      (isSpread && Object.keys(argument as Bag).length > 0) || !isObject(argument) || this.call.again
        ? this.findings
        : (this.inArguments ??= new Findings());
    return this.fresh(findings).root(argument, this.paths);
  }
}
