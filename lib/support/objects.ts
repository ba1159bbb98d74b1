// Tells kinds of object apart, and sets properties without running setters.
import { types } from 'node:util';

export type Bag = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Bag => typeof value === 'object' && value !== null;
export const isPlain = (value: unknown): value is Bag =>
  isObject(value) && Object.getPrototypeOf(value) === Object.prototype;

/** `Object.prototype` of any realm, or the empty stand-in that query parsers use. */
export const isRoot = (prototype: object | null): boolean =>
  !prototype || Object.getPrototypeOf(prototype) === null;

/** An object or array of no class, from whatever realm, that JSON writes as it is. */
export function isPlainKind(
  source: object,
  prototype: object | null = Object.getPrototypeOf(source),
): boolean {
  const hasNoClass =
    prototype === Object.prototype || (Array.isArray(source) ? Array.isArray(prototype) : isRoot(prototype));
  return hasNoClass && (source as Bag).toJSON === undefined;
}

export const isEnumerable = (source: object, key: PropertyKey): boolean =>
  Object.prototype.propertyIsEnumerable.call(source, key);

/** The value of an own property. No getter is run. */
export const ownValue = (source: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(source, key)?.value;

export const hasMethods = (
  value: unknown,
  ...names: string[]
): value is Record<string, (...args: unknown[]) => unknown> =>
  isObject(value) && names.every((name) => typeof value[name] === 'function');

export const hasHiddenProperties = (source: object, keyCount: number): boolean =>
  Object.getOwnPropertyNames(source).length !== keyCount;

// Objects of another realm, such as a test runner's sandbox, fail `instanceof`.
export const isError = (value: unknown): value is Error =>
  value instanceof Error || types.isNativeError(value);

export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || types.isMap(value);
export const isSet = (value: unknown): value is Set<unknown> => value instanceof Set || types.isSet(value);
export const isCollection = (value: unknown): value is Map<unknown, unknown> | Set<unknown> =>
  isMap(value) || isSet(value);

export const isDate = (value: unknown): value is Date => value instanceof Date || types.isDate(value);

/** `new String('…')` or `new Number(1)`. */
export const isBoxed = (value: unknown): boolean =>
  types.isStringObject(value) || types.isNumberObject(value);

export function define(target: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Assignment, except that `__proto__` is an ordinary key. */
export function put(target: Bag, key: string, value: unknown): void {
  if (key === '__proto__') define(target, key, value, true);
  else target[key] = value;
}
