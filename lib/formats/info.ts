// The entry that winston hands to a format, which it calls `info`.
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import { adopt, blank } from '../data/copies';
import type { ObjectOptions } from '../data/frame';
import { type Bag, define, isEnumerable, isPlain, put } from '../support/objects';

/** A log entry as winston hands it to a format. */
export type Info = Record<string | symbol, unknown>;

/** Set by a layout that dropped its final `%n`: the length of the line that it wrote. */
export const DROPPED_NEWLINE = Symbol.for('winston-mask.droppedNewline');

/** Leads from an entry to its guard (guard.ts). A copy of the entry does not get it. */
export const GUARD = Symbol('winston-mask guard');

/** The transport writes the last newline. Colour codes may follow it. */
export function withoutFinalNewline(line: string): string {
  if (line.endsWith('\n')) return line.slice(0, -1);
  const at = line.endsWith('m') ? line.lastIndexOf('\n') : -1;
  return at >= 0 && /^(?:\x1b\[[\d;]*m)+$/.test(line.slice(at + 1))
    ? line.slice(0, at) + line.slice(at + 1)
    : line;
}

const FIXED_KEYS = new Set(['level', 'message', 'timestamp', 'stack']);

/** winston routes a crash to its handlers by these, after the logger's format has run. */
const CRASH_FLAGS = new Set(['exception', 'rejection']);

/** How an entry is walked: its level and the `skippedKeys` keep their values, and winston's own keys keep their names. */
export const entryOptions = (...skippedKeys: string[]): ObjectOptions => ({
  skippedKeys: new Set(['level', ...skippedKeys]),
  flags: CRASH_FLAGS,
  fixedKeys: FIXED_KEYS,
  skipsSymbols: true,
});

export const levelOf = (info: Info): string => String(info[LEVEL] ?? info.level);

/** A shallow copy without the line. The copy of an Error is an Error, so that a later errors() knows it. */
export function copyOf(info: Info): Info {
  const copy = blank(info);
  if (isPlain(info)) {
    for (const key in info) if (Object.prototype.hasOwnProperty.call(info, key)) put(copy, key, info[key]);
  } else {
    for (const key of Object.getOwnPropertyNames(info)) {
      // An array's length and a Buffer's bytes cannot be defined anew.
      if (Object.hasOwn(copy, key)) copy[key] = info[key];
      else define(copy, key, info[key], isEnumerable(info, key));
    }
  }
  for (const symbol of Object.getOwnPropertySymbols(info)) {
    if (symbol === LEVEL || symbol === SPLAT) copy[symbol] = info[symbol];
    else if (symbol !== MESSAGE && symbol !== GUARD)
      define(copy, symbol, info[symbol], isEnumerable(info, symbol));
  }
  if (!isPlain(info) || info.toJSON) adopt(copy, info, (_key, value) => value);
  return copy;
}

/** Gives our own copy of an entry the values of a masked copy of it. Its getters and methods stay its own. */
export function update(entry: Info, masked: Bag): void {
  for (const key of Object.keys(entry)) if (!Object.hasOwn(masked, key)) delete entry[key];
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(masked))) {
    const isMethod = typeof property.value === 'function' && key !== 'toJSON';
    if ('value' in property && !isMethod) Object.defineProperty(entry, key, property);
  }
}
