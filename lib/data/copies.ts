// Copies that behave as their originals do, for whatever format comes next.
import { inspect, types } from 'node:util';
import { type Bag, define, isEnumerable, isError, isMap, isRoot, isSet } from '../support/objects';

/** An empty object of the source's built-in kind. `adopt` sets the class later, so filling runs no setter. */
export function blank(source: object): Bag {
  const prototype = Object.getPrototypeOf(source);
  if (prototype === Object.prototype) return {};
  if (Array.isArray(source)) return [] as unknown as Bag;
  if (isMap(source)) return new Map() as unknown as Bag;
  if (isSet(source)) return new Set() as unknown as Bag;
  if (Buffer.isBuffer(source)) return Buffer.from(source) as unknown as Bag;
  if (types.isDate(source)) return new Date(source) as unknown as Bag;
  if (!isError(source)) return {};
  const error = new Error();
  delete error.stack;
  return error as unknown as Bag;
}

type Method = (this: object, ...args: unknown[]) => unknown;

interface Inherited {
  readonly getters: readonly (readonly [string, Method])[];
  readonly methods: readonly (readonly [PropertyKey, Method])[];
}

const BUILT_IN = new Set<unknown>([Object, Array, Map, Set, Error].map(({ prototype }) => prototype));
/** `this.#name`, or `names.get(this)` as compilers write it for older targets. */
const READS_PRIVATE_STATE = /\.#|[(,]\s*this\s*[,)]/;
const inheritedByClass = new WeakMap<object, Inherited>();

/** The members of a class that may need private state, which a copy cannot have. */
export function inherited(prototype: object): Inherited {
  let found = inheritedByClass.get(prototype);
  if (found) return found;
  const members = new Map<PropertyKey, PropertyDescriptor>();
  for (let level = prototype; !isRoot(level) && !BUILT_IN.has(level); level = Object.getPrototypeOf(level)) {
    for (const key of Reflect.ownKeys(level))
      if (!members.has(key)) members.set(key, Object.getOwnPropertyDescriptor(level, key)!);
  }
  const needsOriginal = (key: PropertyKey, method: unknown): boolean =>
    typeof method === 'function' &&
    key !== 'constructor' &&
    (key === 'toString' || key === inspect.custom || READS_PRIVATE_STATE.test(String(method)));
  found = {
    getters: [...members].flatMap(([key, { get }]) =>
      get && typeof key === 'string' ? [[key, get] as const] : [],
    ),
    methods: [...members].flatMap(([key, { value }]) =>
      needsOriginal(key, value) ? [[key, value] as const] : [],
    ),
  };
  inheritedByClass.set(prototype, found);
  return found;
}

/**
 * Gives a filled copy the class of its source. Getters and hidden properties are masked when they are read;
 * what throws on the copy for want of private state is run on the source, and its result masked.
 */
export function adopt(copy: Bag, source: object, maskLater: (key: string, value: unknown) => unknown): void {
  const prototype = Object.getPrototypeOf(source);
  if (Object.getPrototypeOf(copy) !== prototype) Object.setPrototypeOf(copy, prototype);
  if (Array.isArray(source)) return;
  const lazily = (key: string, read: () => unknown): void => {
    if (Object.hasOwn(copy, key)) return;
    const set = (value: unknown): void => define(copy, key, value, true);
    Object.defineProperty(copy, key, { get: () => maskLater(key, read()), set, configurable: true });
  };
  const onCopyOrSource = (method: Method, args: unknown[], name: string, self: object = copy): unknown => {
    try {
      return method.apply(self, args);
    } catch {
      return maskLater(name, method.apply(source, args));
    }
  };

  for (const key of Object.getOwnPropertyNames(source)) {
    if (!isEnumerable(source, key)) lazily(key, () => (source as Bag)[key]);
  }
  if (prototype === null) return;
  const { getters, methods } = inherited(prototype);
  for (const [key, get] of getters) lazily(key, () => onCopyOrSource(get, [], key));
  for (const [key, method] of methods) {
    // A second policy may copy this copy. The method then has to read the newer copy, which is `this`.
    const wrapper = function (this: object | undefined, ...args: unknown[]): unknown {
      return onCopyOrSource(method, args, String(key), this);
    };
    if (!Object.hasOwn(copy, key)) define(copy, key, wrapper, false);
  }
}
