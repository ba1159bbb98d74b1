// An axios error writes 1.5 kB of JSON, and through `request` it can reach every socket of the process. A Reach picks the
// part of such unwritten state that is walked during the log call. The rest is masked when it is read (deferred.ts).
import { EventEmitter } from 'node:events';
import { isBoxed, isCollection, isDate, isMap, isObject, isPlainKind } from './objects';
import { isDeferred } from './deferred';

/** How much of an object's unwritten state is walked at once. */
export interface Allowance {
  readonly values: number;
  /** Takes the objects strictly by their depth, as util.inspect does. Otherwise plain data comes before instances. */
  readonly isByDepth?: boolean;
  /** No text is rendered from the original, so the `toJSON` of a large error need not run unless a format calls it. */
  readonly postponesJson?: boolean;
}

export const SMALL: Allowance = { values: 200 };
const SMALL_BEFORE_ANY_LINE: Allowance = { ...SMALL, postponesJson: true };
/** A long text counts as one value for each so many characters or bytes. */
const CHARACTERS_PER_VALUE = 256;
/** A request or a socket has many getters and methods, which make its copy slow. */
const EMITTER_FACTOR = 5;
const INSPECTED = /[{,]\s+(?:\x1b\[\d+m)?[\w$]+: | => /;
const CUT_SHORT = /\.\.\. \d+ more item/;

/**
 * In `combine(prettyPrint(), mask())` the line already shows what JSON leaves out, and the walk has to meet those values
 * to hide them there. So the allowance grows with the texts that earlier formats have written.
 */
export function allowanceAfter(line: unknown, message: unknown, rendersOriginal: boolean): Allowance {
  const lengthOf = (text: unknown): number => (typeof text === 'string' ? text.length : 0);
  const length = lengthOf(line) + lengthOf(message);
  if (length < SMALL.values) return rendersOriginal || line !== undefined ? SMALL : SMALL_BEFORE_ANY_LINE;
  const has = (regex: RegExp): boolean =>
    [line, message].some((text) => typeof text === 'string' && regex.test(text));
  let allowance: Allowance | undefined;
  // Most entries have no unwritten state, and never ask.
  const measured = (): Allowance =>
    (allowance ??= has(INSPECTED)
      ? { values: has(CUT_SHORT) ? Infinity : SMALL.values + length / 2, isByDepth: true }
      : { values: has(CUT_SHORT) ? Infinity : SMALL.values + length / 8 });
  return {
    get values() {
      return measured().values;
    },
    get isByDepth() {
      return measured().isByDepth;
    },
  };
}

/** Objects that had too many keys. Listing their keys again would take as long as there are keys. */
const widths = new WeakMap<object, number>();
const WIDE = 1000;

/** The values that a walk would meet in the object, or nothing if there are more than `limit`. No getter is run. */
function valuesIn(object: object, limit: number): unknown[] | undefined {
  if (isDeferred(object) || (widths.get(object) ?? 0) > limit) return undefined;
  if (ArrayBuffer.isView(object)) return object.byteLength / CHARACTERS_PER_VALUE > limit ? undefined : [];
  const hasEntries = isCollection(object);
  if ((hasEntries ? object.size : Array.isArray(object) ? object.length : 0) > limit) return undefined;
  const keys = Reflect.ownKeys(object);
  if (keys.length > WIDE) widths.set(object, keys.length);
  if (keys.length > limit) return undefined;
  const values: unknown[] = hasEntries ? [...object.values()] : [];
  if (isMap(object)) for (const key of object.keys()) if (isObject(key)) values.push(key);
  for (const key of keys) {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(object, key)!;
    if (enumerable || key === 'cause' || key === 'errors') values.push(value);
  }
  return values;
}

const weightOf = (value: unknown): number =>
  typeof value === 'string' ? 1 + Math.floor(value.length / CHARACTERS_PER_VALUE) : 1;

export class Reach {
  /** How many times the walk has left something for later. */
  deferrals = 0;
  private spent = 0;
  private verdicts: Map<object, boolean> | undefined = undefined;

  constructor(private readonly allowance: Allowance) {}

  /** Whether the object is walked now. An object that is new is measured, with all that it leads to. */
  admits(object: object): boolean {
    const verdicts = (this.verdicts ??= new Map<object, boolean>());
    // Nearest first, so that `error.response.data` comes before the sockets behind `error.request`.
    for (let level = [object]; level.length;) {
      const next: object[] = [];
      for (const one of level) {
        if (verdicts.has(one)) continue;
        try {
          const values = this.take(one);
          verdicts.set(one, values !== undefined);
          for (const value of values ?? []) {
            if (!isObject(value)) continue;
            (isDeferred(value) || this.allowance.isByDepth || !isPlainKind(value) ? next : level).push(value);
          }
        } catch {
          // The walk reports a Proxy that throws.
          verdicts.set(one, true);
        }
      }
      level = next;
    }
    return verdicts.get(object)!;
  }

  private take(object: object): unknown[] | undefined {
    if (!isDeferred(object) && (isDate(object) || isBoxed(object) || object instanceof URL)) return [];
    const left = this.allowance.values - this.spent;
    const values = valuesIn(object, left);
    if (!values) return undefined;
    const factor = object instanceof EventEmitter && !this.allowance.isByDepth ? EMITTER_FACTOR : 1;
    const weight = factor * values.reduce<number>((sum, value) => sum + weightOf(value), 0);
    if (weight > left) return undefined;
    this.spent += weight;
    return values;
  }
}
