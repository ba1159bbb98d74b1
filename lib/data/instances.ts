// Masks instances of classes. An instance with nothing to hide is not copied, since a copy lacks private state.
import { EventEmitter } from 'node:events';
import { repeatsInData } from '../repeats';
import { REMOVED } from '../strategies/mask';
import { fillWhenRead } from '../support/deferred';
import { lazy } from '../support/lazy';
import {
  type Bag,
  define,
  isCollection,
  isEnumerable,
  isError,
  isObject,
  isPlainKind,
} from '../support/objects';
import { type Hidden, isText } from '../text/hidden';
import { maskInternals } from './built-ins';
import { maskExtras, maskItems, maskProperties, maskSymbols } from './containers';
import { adopt, inherited } from './copies';
import { Frame } from './frame';
import { anyMarks, marksOf } from './marks';
import { isModel } from './models';
import { isSingleValue } from './only';
import type { Walker } from './walker';

/** A walk that also hides repeats of an instance's hidden values: `toJSON` may return `{ t: this.token }`. */
function findingRepeats(walk: Walker, hidden: readonly Hidden[]): Walker {
  const repeats = repeatsInData({ inOtherData: hidden.filter((one) => !isText(one)) });
  return repeats ? walk.with({ repeats }) : walk;
}

/** Masks what a copy gives out after the walk has ended. `start` is the checkpoint at which the object began. */
export function maskWhenRead(
  walk: Walker,
  frame: Frame,
  start = 0,
): (key: string, value: unknown) => unknown {
  const { marks, owner, paths } = frame;
  const end = walk.ledger.checkpoint();
  return (key, value) => {
    const ledger = walk.ledger.copy(start, end);
    const later = walk.with({ ledger }).skippingOutputs();
    const holder = Object.assign(new Frame({}, undefined, paths), { marks, owner });
    const result = walk.later(() => findingRepeats(later, ledger.secrets()).read(holder, key, () => value));
    return result === REMOVED ? undefined : result;
  };
}

/** The getters that a rule names, such as `get password()`. printf, `toString` and `toJSON` can read them. */
function namedGetters({ leaves, keepsClasses }: Walker, { source, marks, paths }: Frame): string[] {
  const marked = [...(marks?.keys() ?? [])].filter((name) => typeof name === 'string');
  const getters = keepsClasses ? inherited(Object.getPrototypeOf(source) ?? Object.prototype).getters : [];
  const named = getters
    .map(([name]) => name)
    .filter((name) => paths?.step(name)?.rule ?? leaves.verdict(name).isNamed);
  return [...new Set([...marked, ...named])].filter((name) => name in source && !Object.hasOwn(source, name));
}

/** Masks the object as util.inspect and printf see it. Returns whether the object now has a copy. */
function maskOwnState(walk: Walker, frame: Frame, key: string): boolean {
  const { marks } = frame;
  if (marks && isModel(frame.source)) [frame.marks, frame.storeMarks] = [undefined, marks];
  let isCopied = maskInternals(walk, frame, key, maskProperties(walk, frame));
  // A model's getters read its store.
  if (!frame.storeMarks) isCopied = maskExtras(walk, frame, namedGetters(walk, frame), isCopied);
  isCopied = maskSymbols(walk, frame, isCopied);
  [frame.marks, frame.storeMarks] = [marks, undefined];
  return isCopied;
}

/** Masks what `toJSON` gave. JSON.stringify calls no `toJSON` on it, and the class's marks hold for its keys. */
function maskJsonResult(walk: Walker, frame: Frame, key: string, json: unknown): unknown {
  if (frame.paths?.unlisted && isSingleValue(json)) return walk.hide(frame, key, json, frame.paths.unlisted);
  if (!isObject(json)) return walk.visit(frame, key, json);
  if (json === frame.source || json === frame.copy) return frame.copy ?? json;
  if (anyMarks()) frame.json = json;
  if (isPlainKind(json) && !frame.marks && !frame.options) return walk.visit(frame, key, json, frame.paths);
  const inner = new Frame(json, frame, frame.paths);
  if (anyMarks()) inner.original = frame.source;
  if (Array.isArray(json)) return (inner.result = maskItems(walk, inner, json, key) ?? json);
  const marks = marksOf(Object.getPrototypeOf(json));
  inner.marks = marks ?? frame.marks;
  inner.owner = marks ? json : frame.owner;
  inner.options = frame.options?.fixedKeys && frame.options;
  return (inner.result = maskProperties(walk, inner) ? inner.copy : json);
}

/** The object as JSON.stringify sees it, and whether that differs from what its `toJSON` gives. */
function maskJsonForm(
  walk: Walker,
  frame: Frame,
  key: string,
  start: number,
): [json: unknown, differs: boolean] {
  const toJSON = (frame.source as Bag).toJSON as (key: string) => unknown;
  try {
    // An ORM's own code cannot be trusted with masked values, whose types have changed.
    if (frame.isChangedByMark && !isModel(frame.source)) {
      try {
        // On the masked copy, `toJSON` cannot give out a marked value under another name.
        return [maskJsonResult(walk.skippingOutputs(start), frame, key, toJSON.call(frame.copy, key)), true];
      } catch {
        // `toJSON` needs private state, or a value of the original type, so it runs on the source below.
      }
    }
    const json = toJSON.call(frame.source, key);
    const masked = maskJsonResult(findingRepeats(walk, walk.ledger.secrets(start)), frame, key, json);
    return [masked, masked !== json];
  } catch (thrown) {
    return [walk.withhold(thrown, frame), true];
  }
}

/** JSON leaves out the contents of a Map or a Set, unless a replacer writes them. */
function finishCopy(walk: Walker, frame: Frame, start: number): void {
  adopt(frame.copy!, frame.source, maskWhenRead(walk, frame, start));
  if (frame.fill) fillWhenRead(frame.copy!, frame.fill);
}

/**
 * `toJSON` may give out, under another name, a secret from a part that was left for later: `{ t: this.session.token }`.
 * Running it on the copy masks the parts that it reads, and so puts their secrets into the ledger.
 */
function maskWhatToJsonReads({ source, copy }: Frame, key: string): void {
  try {
    (source as { toJSON(key: string): unknown }).toJSON.call(copy, key);
  } catch {
    // It needs private state, or a value of the original type.
  }
}

/** Gives the copy a `toJSON` that runs and masks the original's when a format first calls it. */
function withPostponedJson(walk: Walker, frame: Frame, key: string, start: number): unknown {
  frame.keepPlace();
  const masked = lazy(() =>
    walk.later(() => {
      frame.reach = undefined;
      maskWhatToJsonReads(frame, key);
      return maskJsonForm(walk, frame, key, start);
    }),
  );
  define(frame.copy!, 'toJSON', () => masked()[0], isEnumerable(frame.source, 'toJSON'));
  return frame.copy;
}

export function maskInstance(walk: Walker, frame: Frame, key: string): unknown {
  const { source } = frame;
  const hasToJson = typeof (source as Bag).toJSON === 'function';
  // A response is only ever written as JSON, so there the rest of the object matters only to its marks.
  if (!walk.keepsClasses && !hasToJson && !isCollection(source))
    return maskProperties(walk, frame) ? frame.copy : source;
  const start = walk.ledger.checkpoint();
  const outer = frame.reach;
  // JSON shows the `toJSON` in place of the state. An emitter, such as a socket or a pool, is seldom meant to be written.
  if (!outer && (hasToJson || source instanceof EventEmitter))
    (frame.reach = walk.newReach())?.admits(source);
  const { reach } = frame;
  const deferrals = reach?.deferrals;
  const isCopied = (walk.keepsClasses || !hasToJson || anyMarks()) && maskOwnState(walk, frame, key);
  frame.reach = outer;
  if (isCopied) finishCopy(walk, frame, start);
  if (!hasToJson) return isCopied ? frame.copy : source;
  const isLarge = reach?.deferrals !== deferrals;
  // With an `httpAgent`, the `toJSON` of an axios error copies every socket, though printf() may write only the message.
  if (isLarge && isCopied && walk.postponesJson && (outer || isError(source)))
    return withPostponedJson(walk, frame, key, start);
  if (isLarge) maskWhatToJsonReads(frame, key);

  const [json, differs] = maskJsonForm(walk, frame, key, start);
  if (!isCopied) {
    if (!differs && !frame.copy) return source;
    frame.copyUntil();
    maskSymbols(walk, frame, maskInternals(walk, frame, key, true));
    finishCopy(walk, frame, start);
  }
  define(frame.copy!, 'toJSON', () => json, isEnumerable(source, 'toJSON'));
  return frame.copy;
}
