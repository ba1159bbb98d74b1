// The walk of a log entry: its level is left alone, and its splat arguments are masked with it.
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import type { Bag } from '../data/copies';
import { Findings } from '../data/findings';
import { anyMarks, markedRule, marksOf } from '../data/marks';
import { either } from '../data/paths';
import { type Frame, Walk } from '../data/walk';
import type { PathState } from '../text/json-members';
import { DROPPED_NEWLINE, type Info } from './info';

const isObject = (value: unknown): value is Bag => typeof value === 'object' && value !== null;
const WINSTONS_KEYS = new Set(['level', 'message', 'timestamp', 'stack']);
const WINSTONS_SYMBOLS = new Set<symbol>([LEVEL, MESSAGE, SPLAT, DROPPED_NEWLINE]);
const NO_ARGUMENTS: readonly unknown[] = [];

/** Whether winston spread the argument into the holder. It appends a `message`, and sets its own `level`. */
function isSpreadInto(holder: unknown, argument: Bag): boolean {
  if (!isObject(holder)) return false;
  for (const key in argument)
    if (holder[key] !== argument[key] && key !== 'message' && key !== 'level') return false;
  return true;
}

export class EntryWalk extends Walk {
  /** What was hidden in arguments that a format may have written into the message or moved elsewhere. */
  inArguments: Findings | undefined = undefined;
  private info: Info | undefined = undefined;
  private paths: PathState | undefined = undefined;
  private splat = NO_ARGUMENTS;

  /** The entry itself if nothing in it is hidden. */
  entry(info: Info, paths: PathState | undefined): Info {
    this.info = info;
    this.paths = paths;
    const splat = info[SPLAT];
    if (Array.isArray(splat)) this.splat = splat;
    const masked = this.root(info, paths);
    return isObject(masked) ? masked : { level: info.level, message: masked, [LEVEL]: info[LEVEL] };
  }

  protected override property(
    frame: Frame,
    key: string,
    value: unknown,
    paths: PathState | undefined,
  ): unknown {
    if (frame.depth > 2) return this.member(frame, key, value, paths);
    const isEntry = frame.source === this.info || frame.owner === this.info;
    if (isEntry && key === 'level') return value;
    if (anyMarks() && frame.marks === undefined && (isEntry || frame.source === this.info!.metadata)) {
      // winston has spread an instance into the entry, and only the argument still knows its class.
      const owner = this.splat.find(
        (argument) =>
          isObject(argument) &&
          Object.hasOwn(argument, key) &&
          (argument[key] === value || key === 'message'),
      );
      const marks = isObject(owner) ? marksOf(Object.getPrototypeOf(owner)) : undefined;
      const rule = marks && value !== null && markedRule(marks, key, value, owner!, this.audience);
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
    if (!super.symbols(frame, changed, WINSTONS_SYMBOLS) && masked === splat) return false;
    const copy = changed || frame.copy ? frame.target() : this.copyUntil(frame);
    for (const symbol of Object.getOwnPropertySymbols(info))
      if (symbol !== MESSAGE && !(symbol in copy)) copy[symbol] = info[symbol];
    if (masked !== splat) copy[SPLAT] = masked;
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
      isSpread = isObject(argument) && isSpreadInto(info, argument);
      // The usual case costs no second walk: the argument's values are the entry's.
      if (
        isSpread &&
        masked === info &&
        Object.getPrototypeOf(argument) === Object.prototype &&
        !('message' in (argument as Bag))
      )
        return argument;
      if (
        isSpread &&
        Object.getPrototypeOf(argument) === Object.prototype &&
        !('message' in (argument as Bag))
      ) {
        const keys = Object.keys(argument as Bag);
        if (keys.every((key) => Object.hasOwn(masked, key)))
          return Object.fromEntries(keys.map((key) => [key, masked[key]]));
      }
      isSpread ||= isObject(argument) && isSpreadInto(info.metadata, argument);
    } catch {
      // The walk below meets the same getter, and withholds its value.
    }
    const findings =
      isSpread || !isObject(argument) || this.call.again
        ? this.findings
        : (this.inArguments ??= new Findings());
    return this.fresh(findings).root(argument, this.paths);
  }
}
