// The members of objects and arrays. A copy is started at the first change, or at once for a snapshot.
import { REMOVED } from '../strategies/mask';
import { type Bag, define, isEnumerable, isObject, put } from '../support/objects';
import { underOnly } from '../text/path-state';
import { hides } from '../text/span';
import { itemNames } from '../text/syntax/lists';
import { maskListedBytes } from './bytes';
import type { Frame } from './frame';
import { WHOLE_CLASS } from './marks';
import { isSingleValue } from './only';
import type { Walker } from './walker';

/** An object that was logged before carries its own line, which repeats whatever is now hidden in it. */
const RENDERING = Symbol.for('message');
const SEVERAL_DIGITS = /\d(?:\D{0,2}\d){4}/;

/** Masks the enumerable properties of the frame's object. Returns whether the object now has a copy. */
export function maskProperties(walk: Walker, frame: Frame): boolean {
  const { leaves } = walk;
  const { source, paths, marks } = frame;
  const allowsFastPath = walk.repeats === undefined && !marks?.has(WHOLE_CLASS);
  let copy = frame.isSnapshot ? frame.target() : undefined;
  for (const key in source) {
    if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
    frame.keyCount++;
    frame.key = key;
    let value: unknown;
    let result: unknown;
    let name = key;
    try {
      const verdict = leaves.verdict(key);
      if (verdict.mayChange) name = walk.maskKey(frame, key);
      value = (source as Bag)[key];
      const state = paths?.step(key);
      // The fast path: for most keys, no field rule, path or mark applies.
      const isFastPath =
        verdict.isOrdinary &&
        allowsFastPath &&
        (state === undefined || (state.rule ?? state.unlisted) === undefined) &&
        !marks?.has(key);
      result = isFastPath ? walk.ordinary(frame, key, value, state) : walk.member(frame, key, value, state);
    } catch (thrown) {
      result = walk.withhold(thrown, frame);
    }
    if (copy === undefined && name === key && Object.is(result, value)) continue;
    copy ??= frame.copyUntil(key);
    if (result !== REMOVED) put(copy, name === key ? key : frame.unusedName(name), result);
  }
  frame.key = undefined;
  walk.steps += frame.keyCount;
  return copy !== undefined;
}

/** The masked items, or nothing if they need no copy. `hint` is the key of the list. */
export function maskItems(
  walk: Walker,
  frame: Frame,
  items: readonly unknown[],
  hint: string,
): unknown[] | undefined {
  const { leaves } = walk;
  const { parent } = frame;
  const namesOf = leaves.rules.fields && itemNames(items, parent?.key, () => parent?.source ?? {});
  let copy: unknown[] | undefined = frame.isSnapshot ? [] : undefined;
  for (let index = 0; index < items.length; index++) {
    walk.steps++;
    frame.key = index;
    let value: unknown;
    let result: unknown;
    try {
      value = items[index];
      if (index && !isObject(value) && typeof value !== 'function')
        walk.metListedNumber ||= SEVERAL_DIGITS.test(String(value));
      const state = frame.paths?.step(String(index));
      const names = namesOf?.(index);
      const named = state?.rule ?? (names && leaves.ruleByAny(names, value));
      const rule = state?.unlisted ? underOnly(state.unlisted, named, isSingleValue(value)) : named;
      result = hides(rule, value)
        ? walk.hide(frame, names?.[0] ?? hint, value, rule)
        : walk.visit(frame, hint, value, state);
    } catch (thrown) {
      result = walk.withhold(thrown, frame);
    }
    if (copy === undefined && Object.is(result, value)) continue;
    copy ??= Array.from({ length: index }, (_, before) => items[before]);
    if (result === undefined && !(index in items)) copy.length++;
    else if (result !== REMOVED) copy.push(result);
  }
  frame.key = undefined;
  return copy;
}

/**
 * Masks properties that JSON leaves out but util.inspect or printf can show, such as an error's `stack`. Returns
 * whether the object now has a copy.
 */
export function maskExtras(
  walk: Walker,
  frame: Frame,
  keys: readonly (string | symbol)[],
  isCopied: boolean,
): boolean {
  const source = frame.source as Bag;
  if (!keys.length) return isCopied;
  const values: unknown[] = [];
  const { reach } = frame;
  frame.reach ??= walk.newReach();
  const results = keys.map((key, index) =>
    walk.read(
      frame,
      typeof key === 'string' ? key : (key.description ?? ''),
      () => (values[index] = source[key]),
    ),
  );
  frame.reach = reach;
  if (!isCopied && results.every((result, index) => Object.is(result, values[index]))) return false;
  const copy = isCopied ? frame.target() : frame.copyUntil();
  keys.forEach((key, index) => {
    const isShown = isEnumerable(source, key);
    if (results[index] !== REMOVED) define(copy, key, results[index], isShown);
    // Without a property of this name, the copy would read the original's value.
    else if (!isShown) define(copy, key, undefined, false);
  });
  return true;
}

/** Masks the values under symbols. Call this last: a copy that is started later would lack the symbols. */
export function maskSymbols(walk: Walker, frame: Frame, isCopied: boolean): boolean {
  if (!walk.keepsClasses || frame.options?.skipsSymbols || !(isCopied || walk.leaves.isActive))
    return isCopied;
  const symbols = Object.getOwnPropertySymbols(frame.source);
  if (symbols.length === 0) return isCopied;
  // A cycle leads back to an object in which more may yet be hidden.
  const isStale = frame.isChanged || frame.cycleHead !== undefined;
  const kept = symbols.filter(
    (symbol) => isEnumerable(frame.source, symbol) && !(isStale && symbol === RENDERING),
  );
  return maskExtras(walk, frame, kept, isCopied);
}

export function maskArray(walk: Walker, frame: Frame, hint: string): unknown {
  const source = frame.source as unknown[];
  const items = (hint === 'data' && maskListedBytes(walk, frame)) || maskItems(walk, frame, source, hint);
  if (!items) return source;
  // A cycle may already point at the copy.
  frame.copy = Object.assign(frame.copy ?? items, frame.copy && items) as Bag;
  if (walk.isForLogs) {
    // An array can have named properties, such as `input` on the result of `regex.exec()`.
    const keys = Object.keys(source);
    const named = keys.slice(keys.findLastIndex((key) => key === String(Number(key) >>> 0)) + 1);
    if (named.length) maskExtras(walk, frame, named, true);
    maskSymbols(walk, frame, true);
  }
  const prototype = Object.getPrototypeOf(source);
  return prototype === Array.prototype ? frame.copy : Object.setPrototypeOf(frame.copy, prototype);
}
