// Copies that are masked when they are first read or inspected. Until then they hold nothing that could be printed.
import { inspect } from 'node:util';
import { type Bag, isMap, isObject, isPlainKind } from './objects';

const standIns = new WeakMap<object, () => unknown>();
const unfilled = new WeakSet<object>();

export const isStandIn = (object: object): boolean => standIns.has(object);
/** Whether reading the object would start a walk. */
export const isDeferred = (object: object): boolean => standIns.has(object) || unfilled.has(object);
/** The masked object behind a stand-in. Any other object is given back. */
export const opened = (object: object): unknown => (standIns.has(object) ? standIns.get(object)!() : object);

/** A stand-in for what `mask` will give. util.inspect looks past a Proxy at its target, so the target is empty. */
export function standInFor(source: object, mask: () => unknown): object {
  let result: unknown;
  const open = (): unknown => (result ??= mask());
  const masked = (): Bag => {
    const value = open();
    // An object that was withheld has become a text.
    return isObject(value) ? value : { toJSON: () => value, toString: () => value };
  };
  const isArray = Array.isArray(source);
  const target = Object.defineProperty(isArray ? [] : {}, inspect.custom, {
    value: open,
    configurable: true,
  });
  const standIn = new Proxy(target, {
    get(_target, key) {
      const object = masked();
      const value = object[key];
      // The methods of a Map, or of a class with private state, do not run on a Proxy.
      const isMethod = typeof value === 'function' && key !== 'constructor' && !isPlainKind(object);
      return isMethod ? value.bind(object) : value;
    },
    has: (_target, key) => key in masked(),
    ownKeys: () => [...new Set([...Reflect.ownKeys(masked()), ...(isArray ? ['length'] : [])])],
    getOwnPropertyDescriptor(_target, key) {
      if (isArray && key === 'length') return { value: masked().length ?? 0, writable: true };
      const descriptor = Object.getOwnPropertyDescriptor(masked(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
    getPrototypeOf: () => Object.getPrototypeOf(source),
    set: (_target, key, value) => Reflect.set(masked(), key, value),
    defineProperty: (_target, key, descriptor) => Reflect.defineProperty(masked(), key, descriptor),
    deleteProperty: (_target, key) => Reflect.deleteProperty(masked(), key),
    // A Proxy whose target is frozen could no longer answer for the masked object.
    preventExtensions: () => false,
  });
  standIns.set(standIn, open);
  return standIn;
}

/** Runs `fill` before the first use of an empty Map or Set. JSON reads none of its methods, and so never fills it. */
export function fillWhenRead(copy: Bag, fill: () => void): void {
  const keys = [...Reflect.ownKeys(isMap(copy) ? Map.prototype : Set.prototype), inspect.custom].filter(
    (key) => key !== 'constructor' && key !== Symbol.toStringTag,
  );
  const before = keys.map((key) => Object.getOwnPropertyDescriptor(copy, key));
  const read = (wanted: PropertyKey): unknown => {
    unfilled.delete(copy);
    keys.forEach((key, index) =>
      before[index] ? Object.defineProperty(copy, key, before[index]) : delete copy[key],
    );
    fill();
    return copy[wanted];
  };
  for (const key of keys) Object.defineProperty(copy, key, { get: () => read(key), configurable: true });
  unfilled.add(copy);
}
