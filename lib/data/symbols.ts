import { REMOVED } from '../strategies/mask';
import type { Bag } from './copies';
import type { Frame } from './frame';
import type { Walk } from './walk';

/** Masks the properties under symbols, which util.inspect prints. Whether the object has now changed. */
export function maskSymbols(
  walk: Walk,
  frame: Frame,
  changed: boolean,
  skipped?: ReadonlySet<symbol>,
): boolean {
  const source = frame.source as Bag;
  const symbols = Object.getOwnPropertySymbols(source);
  if (!symbols.length || (skipped && symbols.every((symbol) => skipped.has(symbol)))) return changed;
  const shown = symbols.filter(
    (symbol) => !skipped?.has(symbol) && Object.prototype.propertyIsEnumerable.call(source, symbol),
  );
  const results = shown.map((symbol) =>
    walk.guarded(frame, () => walk.member(frame, symbol.description ?? '', source[symbol], undefined)),
  );
  if (!changed && shown.every((symbol, index) => Object.is(results[index], source[symbol]))) return false;
  const copy = changed ? frame.target() : frame.copyUntil();
  shown.forEach((symbol, index) => results[index] === REMOVED || (copy[symbol] = results[index]));
  return true;
}
