// The walk of everything that is not a plain object or array.
import { REMOVED } from '../strategies/mask';
import type { PathState } from '../text/json-members';
import { type Bag, adopt, define, isError, isMap, isSet } from './copies';
import { Findings } from './findings';
import { anyMarks, marksOf } from './marks';
import type { Frame } from './frame';
import type { Walk } from './walk';

const ERROR_PARTS = ['message', 'stack', 'cause', 'errors'];
const ENTRY_LISTS = new Set<unknown>(['URLSearchParams', 'Headers']);

type Entry = readonly [key: unknown, value: unknown];

/** The entries of a Map or its like, or nothing if none changed. */
function maskEntries(
  walk: Walk,
  frame: Frame,
  entries: readonly Entry[],
  paths: PathState | undefined,
): Entry[] | undefined {
  const masked = entries.map(([key, value]): Entry => {
    if (typeof key === 'object' || typeof key === 'symbol')
      return [walk.root(key, undefined), walk.root(value, paths?.step(''))];
    const name = (frame.key = String(key));
    const result = walk.guarded(frame, () => walk.member(frame, name, value, paths?.step(name)));
    const shown = walk.leaves.isActive ? walk.maskKey(frame, name) : name;
    return [shown === name ? key : shown, result];
  });
  frame.key = undefined;
  const changed = masked.some(
    ([key, value], index) => !Object.is(key, entries[index][0]) || !Object.is(value, entries[index][1]),
  );
  return changed ? masked.filter(([, value]) => value !== REMOVED) : undefined;
}

/** Walks what a built-in collection holds, and fills the frame's copy if that or its properties changed. */
function maskCollection(
  walk: Walk,
  frame: Frame,
  key: string,
  paths: PathState | undefined,
  changed: boolean,
): boolean {
  const { source } = frame;
  if (isMap(source)) {
    const entries = maskEntries(walk, frame, [...source], paths);
    if (!entries && !changed) return false;
    const copy = (changed ? frame.target() : frame.copyUntil()) as unknown as Map<unknown, unknown>;
    for (const [name, value] of entries ?? source)
      copy.set(typeof name === 'string' && copy.has(name) ? `${name}~${copy.size}` : name, value);
    return true;
  }
  if (!isSet(source)) return changed;
  const items = walk.items(frame, [...source], key, paths);
  if (!items && !changed) return false;
  const copy = (changed ? frame.target() : frame.copyUntil()) as unknown as Set<unknown>;
  for (const item of items ?? source) copy.add(item);
  return true;
}

/** An Error keeps its message, stack and causes where enumeration does not see them. */
function maskErrorParts(walk: Walk, frame: Frame, paths: PathState | undefined, changed: boolean): boolean {
  const source = frame.source as Bag;
  const parts = ERROR_PARTS.filter(
    (part) => part in source && !Object.prototype.propertyIsEnumerable.call(source, part),
  );
  let differs = false;
  const results = parts.map((part) => {
    let value: unknown;
    frame.key = part;
    const result = walk.guarded(frame, () =>
      walk.member(frame, part, (value = source[part]), paths?.step(part)),
    );
    differs ||= result !== value;
    return result;
  });
  frame.key = undefined;
  if (!changed && !differs) return false;
  const copy = changed ? frame.target() : frame.copyUntil();
  parts.forEach((part, index) =>
    define(copy, part, results[index] === REMOVED ? undefined : results[index], false),
  );
  return true;
}

const markedGetters = ({ marks, source }: Frame): string[] =>
  marks
    ? [...marks.keys()].filter(
        (name): name is string => typeof name === 'string' && name in source && !Object.hasOwn(source, name),
      )
    : [];

/** The object as util.inspect and printf see it. Whether that changed, in which case the frame's copy is ready. */
function maskOwnState(
  walk: Walk,
  frame: Frame,
  key: string,
  paths: PathState | undefined,
  needsClass: boolean,
): boolean {
  let changed = walk.properties(frame, paths, true);
  if (!needsClass) return changed;
  changed = maskCollection(walk, frame, key, paths, changed);
  if (isError(frame.source)) changed = maskErrorParts(walk, frame, paths, changed);
  // A marked getter is hidden only on a copy.
  const getters = markedGetters(frame);
  if (getters.length) {
    if (!changed) frame.copyUntil();
    walk.marksApplied++;
    changed = true;
    if (walk.findings) walk.findings.hasMarks = true;
    // Their values may be in a line that toString() has helped to write.
    for (const name of walk.findings ? getters : [])
      walk.guarded(frame, () => walk.member(frame, name, (frame.source as Bag)[name], undefined));
  }
  // Last, since a copy that is started after it would lack them.
  changed = walk.symbols(frame, changed);
  if (changed)
    adopt(
      frame.copy!,
      frame.source,
      walk.later(frame, () => (getters.length ? echoOfMarks(walk, frame) : undefined)),
    );
  return changed;
}

/** Masks what `toJSON` gave. JSON.stringify calls no `toJSON` on it, and the class's marks hold for its keys. */
function maskJsonResult(
  walk: Walk,
  frame: Frame,
  json: unknown,
  key: string,
  isTraced: boolean,
  paths: PathState | undefined,
): unknown {
  if (typeof json !== 'object' || json === null) return walk.visit(json, key, isTraced, paths);
  if (json === frame.source || json === frame.copy) return frame.copy ?? json;
  return walk.enter(json, (inner) => {
    if (Array.isArray(json)) return walk.items(inner, json, key, paths) ?? json;
    const marks = marksOf(Object.getPrototypeOf(json));
    inner.marks = marks ?? frame.marks;
    inner.owner = marks ? json : frame.owner;
    return walk.properties(inner, paths, true) ? inner.copy : json;
  });
}

/** Finds the marked values of an instance in what it gives out under other names. */
function echoOfMarks(walk: Walk, { source, marks }: Frame): Findings {
  const probe = walk.fresh(new Findings());
  probe.enter(source, (frame) => {
    Object.assign(frame, { marks, owner: source });
    probe.properties(frame, undefined, true);
    for (const name of marks?.keys() ?? [])
      if (typeof name === 'string') probe.member(frame, name, (source as Bag)[name], undefined);
  });
  return Object.assign(new Findings(), { echo: probe.findings!.toEcho(true) });
}

/** The object as JSON.stringify sees it, or nothing if the original's `toJSON` will do. */
function maskJsonForm(
  walk: Walk,
  frame: Frame,
  key: string,
  isTraced: boolean,
  paths: PathState | undefined,
  hasMarks: boolean,
): { json: unknown } | undefined {
  const toJSON = (frame.source as Bag).toJSON as (key: string) => unknown;
  const mask = (json: unknown): unknown => maskJsonResult(walk, frame, json, key, isTraced, paths);
  if (!hasMarks || !frame.copy) {
    const json = toJSON.call(frame.source, key);
    const masked = mask(json);
    return masked === json && !frame.copy ? undefined : { json: masked };
  }
  let json: unknown;
  try {
    // Run on the masked copy, it cannot give out a marked value under another name.
    json = toJSON.call(frame.copy, key);
  } catch {
    // It needs private state, or a value of the original type.
    return { json: walk.withFindings(echoOfMarks(walk, frame), () => mask(toJSON.call(frame.source, key))) };
  }
  return { json: walk.call.asAgain(() => mask(json)) };
}

/** Built-ins that are values in themselves. Nothing if the object is none of them. */
function maskBuiltIn(walk: Walk, frame: Frame, key: string, isTraced: boolean): unknown {
  const { source } = frame;
  const asText = (text: string): unknown => {
    const masked = walk.visit(text, key, isTraced, undefined);
    return masked === text ? source : masked;
  };
  if (source instanceof Date) return isTraced ? asText(source.toJSON() ?? '') : source;
  if (ArrayBuffer.isView(source) || source instanceof RegExp) return source;
  if (source instanceof URL) {
    const href = asText(source.href);
    return typeof href === 'string' && URL.canParse(href) && new URL(href).href === href
      ? new URL(href)
      : href;
  }
  if (source instanceof String || source instanceof Number) return asText(String(source));
  if (!ENTRY_LISTS.has((source as Bag)[Symbol.toStringTag])) return undefined;
  const entries = maskEntries(walk, frame, [...(source as Iterable<Entry>)], undefined);
  return entries ? new (source.constructor as new (entries: Entry[]) => object)(entries) : source;
}

export function maskInstance(
  walk: Walk,
  frame: Frame,
  key: string,
  isTraced: boolean,
  paths: PathState | undefined,
): unknown {
  const { source } = frame;
  frame.marks ??= marksOf(Object.getPrototypeOf(source));
  frame.owner ??= source;
  const builtIn = frame.marks ? undefined : maskBuiltIn(walk, frame, key, isTraced);
  if (builtIn !== undefined) return builtIn;
  const hasToJson = typeof (source as Bag).toJSON === 'function';
  if (Array.isArray(source) && !hasToJson) return walk.items(frame, source, key, paths) ?? source;

  // A response is only ever written as JSON, so there the rest of the object matters only to its marks.
  const isJsonOnly = walk.audience !== 'logs';
  const { marksApplied } = walk;
  const changed =
    (!isJsonOnly || !hasToJson || anyMarks()) &&
    maskOwnState(walk, frame, key, paths, !isJsonOnly || hasToJson);
  if (!hasToJson) return changed ? frame.copy : source;

  const form = walk.guarded(frame, () =>
    maskJsonForm(walk, frame, key, isTraced, paths, walk.marksApplied > marksApplied),
  );
  if (form === undefined) return source;
  const json = typeof form === 'string' ? form : (form as { json: unknown }).json;
  if (!changed) {
    const copy = frame.copyUntil();
    walk.symbols(frame, true);
    adopt(
      copy,
      source,
      walk.later(frame, () => undefined),
    );
  }
  define(frame.target(), 'toJSON', () => json, Object.prototype.propertyIsEnumerable.call(source, 'toJSON'));
  return frame.copy;
}
