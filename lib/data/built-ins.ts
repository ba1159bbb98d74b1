// Built-in objects that keep their contents where enumeration does not see them.
import { types } from 'node:util';
import { REMOVED, labelOf } from '../strategies/mask';
import {
  type Bag,
  isBoxed,
  isCollection,
  isDate,
  isEnumerable,
  isError,
  isMap,
  isSet,
} from '../support/objects';
import { maskBytes } from './bytes';
import { maskExtras, maskItems } from './containers';
import { Frame } from './frame';
import type { Reach } from '../support/reach';
import type { Walker } from './walker';

const ERROR_PARTS = ['message', 'stack', 'cause', 'errors'];
const ENTRY_LISTS = new Set<unknown>(['URLSearchParams', 'Headers']);
const URL_PARTS = ['username', 'password', 'pathname', 'search', 'hash'] as const;

type Entry = readonly [key: unknown, value: unknown];

/** The masked entries of a Map, URLSearchParams or Headers, or `undefined` if no entry changed. */
function maskEntries(walk: Walker, frame: Frame, entries: readonly Entry[]): Entry[] | undefined {
  const masked = entries.map(([key, value]): Entry => {
    if (typeof key === 'object' || typeof key === 'symbol')
      return [walk.read(frame, '', () => key), walk.read(frame, '', () => value)];
    const name = walk.maskKey(frame, String(key));
    return [name === String(key) ? key : name, walk.read(frame, String(key), () => value)];
  });
  const isSame = masked.every((entry, index) =>
    entry.every((part, at) => Object.is(part, entries[index][at])),
  );
  return isSame ? undefined : masked.filter(([, value]) => value !== REMOVED);
}

/** Two keys may mask to the same text, and neither value may be lost. */
function unusedKey(map: ReadonlyMap<unknown, unknown>, key: unknown): unknown {
  let free = key;
  for (let count = map.size; typeof key === 'string' && map.has(free); count++) free = `${key}~${count}`;
  return free;
}

/** The masked entries of a Map or items of a Set, or `undefined` if none changed. */
function maskContents(
  walk: Walker,
  frame: Frame,
  key: string,
  reach: Reach | undefined,
): unknown[] | undefined {
  const { source, reach: outer } = frame;
  frame.reach = reach;
  try {
    return isMap(source)
      ? maskEntries(walk, frame, [...source])
      : maskItems(walk, frame, [...(source as Set<unknown>)], key);
  } finally {
    frame.reach = outer;
  }
}

/** The copy may already have its class, whose own `set` or `add` must not run. */
function fill(copy: unknown, contents: Iterable<unknown>): void {
  if (isSet(copy)) for (const item of contents) Set.prototype.add.call(copy, item);
  else if (isMap(copy))
    for (const [name, value] of contents as Iterable<Entry>)
      Map.prototype.set.call(copy, unusedKey(copy, name), value);
}

/** Masks the contents of a Map, a Set or an Error. Returns whether the object now has a copy. */
export function maskInternals(walk: Walker, frame: Frame, key: string, isCopied: boolean): boolean {
  const { source } = frame;
  if (isError(source)) {
    const parts = ERROR_PARTS.filter((part) => part in source && !isEnumerable(source, part));
    return maskExtras(walk, frame, parts, isCopied);
  }
  if (!isCollection(source)) return isCopied;
  const reach = frame.reach ?? walk.newReach();
  if (reach && !reach.admits(source)) {
    const copy = isCopied ? frame.target() : frame.copyUntil();
    reach.deferrals++;
    frame.noteChange();
    frame.keepPlace();
    frame.fill = () =>
      fill(copy, walk.later(() => maskContents(walk, frame, key, walk.newReach())) ?? source);
    return true;
  }
  const masked = maskContents(walk, frame, key, reach);
  if (!masked && !isCopied) return false;
  fill(isCopied ? frame.target() : frame.copyUntil(), masked ?? source);
  return true;
}

/** The setters of a URL make `%5BREDACTED%5D` of `[REDACTED]`, which the rules would then take for a secret. */
function withPlainLabel(href: string, label: string): string {
  const { password } = Object.assign(new URL('https://example.com'), { password: label });
  const inQuery = String(new URLSearchParams({ '': label })).slice(1);
  return href.replaceAll(password, () => label).replaceAll(inQuery, () => label);
}

/** The `href`, masked in the parts that a rule names, as `url.password` and `url.searchParams.token` do. */
function withNamedParts(walk: Walker, frame: Frame, url: URL): string {
  const copy = new URL(url.href);
  const query = new Frame(url.searchParams, frame, frame.paths?.step('searchParams'));
  const entries = query.paths && maskEntries(walk, query, [...url.searchParams]);
  if (entries) copy.search = String(new URLSearchParams(entries as [string, string][]));
  for (const part of URL_PARTS) {
    const rule =
      frame.paths?.step(part)?.rule ??
      (part === 'password' ? walk.leaves.ruleFor(part, url[part], url) : undefined);
    const result = rule && url[part] ? walk.hide(frame, part, url[part], rule) : undefined;
    if (result !== undefined) copy[part] = result === REMOVED ? '' : String(result);
  }
  const label = labelOf(walk.call.policyMask?.mask);
  return label && copy.href !== url.href ? withPlainLabel(copy.href, label) : copy.href;
}

function maskUrl(walk: Walker, frame: Frame, key: string): unknown {
  const url = frame.source as URL;
  const start = walk.ledger.checkpoint();
  const named = withNamedParts(walk, frame, url);
  const href = walk.skippingOutputs(start).visit(frame, key, named);
  if (href === url.href) return url;
  return typeof href === 'string' && URL.canParse(href) && new URL(href).href === href ? new URL(href) : href;
}

/** Masks a built-in that prints as one value, such as a Date, a URL or Headers. Other objects give `undefined`. */
export function maskBuiltIn(walk: Walker, frame: Frame, key: string): unknown {
  const { source } = frame;
  const asText = (text: string): unknown => {
    const masked = walk.visit(frame, key, text, frame.paths);
    return masked === text ? source : masked;
  };
  if (isDate(source)) {
    // With a `toJSON` of its own, a Date can write anything.
    const isCustom =
      source.toJSON !== Date.prototype.toJSON || source.toISOString !== Date.prototype.toISOString;
    walk.metInstance ||= isCustom;
    const isRead = (walk.isForLogs && walk.leaves.rules.readsDates) || walk.leaves.verdict(key).isSuspect;
    return isCustom || isRead ? asText(source.toJSON?.(key) ?? '') : source;
  }
  if (types.isUint8Array(source)) {
    const masked = maskBytes(walk, frame, key, source);
    return masked && !Buffer.isBuffer(source) ? new Uint8Array(masked) : (masked ?? source);
  }
  if (ArrayBuffer.isView(source) || types.isRegExp(source)) return source;
  if (source instanceof URL) return maskUrl(walk, frame, key);
  if (isBoxed(source)) return asText(String(source));
  if (!ENTRY_LISTS.has((source as Bag)[Symbol.toStringTag])) return undefined;
  const entries = maskEntries(walk, frame, [...(source as Iterable<Entry>)]);
  return entries ? new (source.constructor as new (entries: Entry[]) => object)(entries) : source;
}
