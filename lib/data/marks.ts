// What classes have said about their own fields.
import type { Rule } from '../text/span';

/** Where masked data goes. */
export type Audience = 'logs' | 'responses';
/** A response whose policy is switched off is walked only for its SecretStrings. */
export type Reader = Audience | 'unmasked';

export interface Mark {
  readonly rule: Rule;
  readonly audiences: readonly Audience[] | undefined;
  readonly when: ((value: unknown, owner: object) => boolean) | undefined;
  /** Applies where this one does not. */
  readonly otherwise?: Mark;
}

/** Stands for every field of a class. */
export const WHOLE_CLASS = Symbol('class');
export type Marks = ReadonlyMap<string | typeof WHOLE_CLASS, Mark>;

const declared = new WeakMap<object, Map<string | typeof WHOLE_CLASS, Mark>>();
const fallbacks = new WeakMap<object, Map<string, Mark>>();
/** Nothing while no class is marked, so that such an application pays for one comparison. */
let inherited: WeakMap<object, Marks | null> | undefined;

/** The field marks of all Error classes. winston's errors() copies an error into an entry, and its class is lost. */
export const errorMarks = new Map<string, Mark>();

export function addMark(prototype: object, key: string | typeof WHOLE_CLASS, mark: Mark): void {
  declared.set(prototype, (declared.get(prototype) ?? new Map()).set(key, mark));
  inherited = new WeakMap();
  if (prototype instanceof Error && key !== WHOLE_CLASS) errorMarks.set(key, mark);
}

export function addFallback(prototype: object, key: string, mark: Mark): void {
  fallbacks.set(prototype, (fallbacks.get(prototype) ?? new Map()).set(key, mark));
  inherited = new WeakMap();
}

export const ownMark = (prototype: object, key: string): Mark | undefined =>
  declared.get(prototype)?.get(key);

export const anyMarks = (): boolean => inherited !== undefined;

/** The marks of a class and its ancestors; the nearest wins. */
export function marksOf(prototype: object | null): Marks | undefined {
  if (inherited === undefined || prototype === null) return undefined;
  let marks = inherited.get(prototype);
  if (marks === undefined) {
    const all = new Map([
      ...(marksOf(Object.getPrototypeOf(prototype)) ?? []),
      ...(declared.get(prototype) ?? []),
    ]);
    for (const [key, otherwise] of fallbacks.get(prototype) ?? [])
      all.set(key, all.has(key) ? { ...all.get(key)!, otherwise } : otherwise);
    inherited.set(prototype, (marks = all.size ? all : null));
  }
  return marks ?? undefined;
}

const applies = (mark: Mark | undefined, value: unknown, owner: object, audience: Audience): mark is Mark =>
  mark !== undefined &&
  (!mark.audiences || mark.audiences.includes(audience)) &&
  (!mark.when || mark.when(value, owner));

/** A field's mark beats its class's. */
export function markedRule(
  marks: Marks,
  key: string,
  value: unknown,
  owner: object,
  audience: Reader,
): Rule | undefined {
  if (audience === 'unmasked') return undefined;
  const own = marks.get(key);
  const otherwise = own?.otherwise;
  if (applies(own, value, owner, audience)) return own.rule;
  if (applies(otherwise, value, owner, audience)) return otherwise.rule;
  const whole = marks.get(WHOLE_CLASS);
  return applies(whole, value, owner, audience) ? whole.rule : undefined;
}
