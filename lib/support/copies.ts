/**
 * State that all installed copies of this package share. They may be of different versions, so it holds only plain data
 * and functions, and a new shape needs a new `name`. It is kept in a closure, where no dump of `globalThis` can show it.
 */
export function sharedByCopies<State>(name: string, initial: State): State {
  const key = Symbol.for(`winston-mask.${name}`);
  const existing = Reflect.get(globalThis, key) as (() => State) | undefined;
  if (existing) return existing();
  // On a frozen `globalThis` this does nothing, and each copy keeps its own state.
  Reflect.defineProperty(globalThis, key, { value: () => initial, configurable: true });
  return initial;
}
