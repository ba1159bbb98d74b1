// The marks of each class: what `@Sensitive` and `markSensitive` say about its fields.
import { compileMask } from '../strategies/compile';
import { FOUR_STARS, type Mask, UNSET } from '../strategies/mask';
import type { MaskSpec } from '../strategies/mask-spec';
import { sharedByCopies } from '../support/copies';
import type { Rule } from '../text/span';

/** Where masked data goes. */
export type Audience = 'logs' | 'responses';
/** A response whose policy is switched off is walked only for its SecretStrings. */
export type Reader = Audience | 'unmasked';

/** A mark as its author wrote it, which any installed copy of the package can compile. */
export interface Mark {
  readonly name: string;
  readonly spec: MaskSpec | undefined;
  readonly audiences: readonly Audience[] | undefined;
  readonly when: ((value: unknown, owner: object) => boolean) | undefined;
}

/** Stands for every field of a class. */
export const WHOLE_CLASS = Symbol.for('winston-mask.wholeClass');
type Key = string | typeof WHOLE_CLASS;
/** The marks of each field, in the order in which they are asked. */
export type Marks = ReadonlyMap<Key, readonly Mark[]>;

/** The sources of a class's marks, in order of precedence. Inherited marks come just before `fallback`. */
const SOURCES = ['call', 'decorator', 'getter', 'fallback'] as const;
export type MarkSource = (typeof SOURCES)[number];

interface Declared {
  readonly key: Key;
  readonly mark: Mark;
  readonly source: MarkSource;
}

const shared = sharedByCopies('marks.1', {
  declared: new WeakMap<object, Declared[]>(),
  onErrors: new Map<string, readonly Mark[]>(),
  markedClasses: 0,
  /** For each copy, a function to call when a mark has been added. */
  listeners: [] as (() => void)[],
});
const { declared } = shared;

/**
 * The cache of `marksOf`. It is `undefined` until a class is marked, so an application without marks pays for one
 * comparison.
 */
let inherited: WeakMap<object, Marks | null> | undefined;

function resetCache(): void {
  inherited = new WeakMap();
}
shared.listeners.push(resetCache);
if (shared.markedClasses) resetCache();

const rules = new WeakMap<Mark, Rule>();

/** Gives a mark the mask that its `spec` compiles to. */
export function withMask(mark: Mark, mask: Mask): Mark {
  rules.set(mark, { kind: 'mark', name: `@Sensitive ${mark.name}`, mask });
  return mark;
}

export const maskOfSpec = (spec: MaskSpec | undefined): Mask =>
  spec === undefined ? UNSET : compileMask(spec);

/** Another copy's mark may name a mask that this copy does not know. */
function maskOfForeign({ spec }: Mark): Mask {
  try {
    return maskOfSpec(spec);
  } catch {
    return FOUR_STARS;
  }
}

const ruleOf = (mark: Mark): Rule => rules.get(mark) ?? rules.get(withMask(mark, maskOfForeign(mark)))!;

/** The field marks of all Error classes. winston's errors() copies an error into an entry, and its class is lost. */
export const errorMarks = shared.onErrors;

const CARRIER = 'winston-mask marks ';

/** Mixins such as Mongoose's loadClass() copy a class's methods and drop the class. This method leads back to it. */
function addCarrier(prototype: object): void {
  Reflect.defineProperty(prototype, `${CARRIER}${shared.markedClasses++}`, {
    value: () => prototype,
    configurable: true,
    writable: true,
  });
}

const isUnconditional = ({ audiences, when }: Mark): boolean => !audiences && !when;

export function addMark(prototype: object, key: Key, mark: Mark, source: MarkSource): void {
  if (!declared.has(prototype)) addCarrier(prototype);
  const earlier = declared.get(prototype) ?? [];
  // Decorators are applied from the bottom up, so each goes first. A `markSensitive` call goes after earlier calls that
  // have `when` or `in`, which would otherwise never be asked.
  const at =
    source === 'call'
      ? earlier.findLastIndex(
          (one) => one.source === source && one.key === key && !isUnconditional(one.mark),
        ) + 1
      : 0;
  declared.set(prototype, earlier.toSpliced(at, 0, { key, mark, source }));
  for (const listener of shared.listeners) listener();
  if (prototype instanceof Error && key !== WHOLE_CLASS && !errorMarks.get(key)?.includes(mark))
    errorMarks.set(key, [mark, ...(errorMarks.get(key) ?? [])]);
}

export const anyMarks = (): boolean => inherited !== undefined;

function declaredOn(prototype: object): Declared[] {
  const carried = Object.getOwnPropertyNames(prototype)
    .filter((name) => name.startsWith(CARRIER))
    .map((name) => (prototype as Record<string, () => object>)[name]());
  return [...new Set([prototype, ...carried.reverse()])].flatMap((one) => declared.get(one) ?? []);
}

/** The marks of a class and its ancestors, the nearest first. */
export function marksOf(prototype: object | null): Marks | undefined {
  if (inherited === undefined || prototype === null) return undefined;
  let marks = inherited.get(prototype);
  if (marks === undefined) {
    const all = new Map<Key, readonly Mark[]>();
    const add = (key: Key, more: readonly Mark[]): unknown =>
      all.set(key, [...new Set([...(all.get(key) ?? []), ...more])]);
    const own = declaredOn(prototype);
    for (const source of SOURCES) {
      if (source === 'fallback')
        for (const [key, more] of marksOf(Object.getPrototypeOf(prototype)) ?? []) add(key, more);
      for (const one of own) if (one.source === source) add(one.key, [one.mark]);
    }
    inherited.set(prototype, (marks = all.size ? all : null));
  }
  return marks ?? undefined;
}

function firstThatFits(
  marks: readonly Mark[] | undefined,
  value: unknown,
  owner: object,
  audience: Audience,
): Rule | undefined {
  if (marks === undefined) return undefined;
  for (const mark of marks) {
    const { audiences, when } = mark;
    if ((!audiences || audiences.includes(audience)) && (!when || when(value, owner))) return ruleOf(mark);
  }
  return undefined;
}

/** A field's marks beat its class's. */
export function markedRule(
  marks: Marks,
  key: string,
  value: unknown,
  owner: object,
  audience: Reader,
): Rule | undefined {
  if (audience === 'unmasked') return undefined;
  return (
    firstThatFits(marks.get(key), value, owner, audience) ??
    firstThatFits(marks.get(WHOLE_CLASS), value, owner, audience)
  );
}
