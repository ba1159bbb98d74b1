// The decorator, under both of TypeScript's decorator models, and its twin for plain JavaScript.
import { ConfigError, refuseUnknownKeys, suggest, within } from '../errors';
import type { MaskSpec } from '../strategies/mask-spec';
import { maskSchema } from '../strategies/schema';
import { validate } from '../support/validate';
import {
  type Audience,
  type Mark,
  type MarkSource,
  WHOLE_CLASS,
  addMark,
  maskOfSpec,
  withMask,
} from './marks';

export interface SensitiveOptions<Owner = object> {
  /** Masks only when this returns true. If it throws, the value is withheld. */
  when?(value: unknown, owner: Owner): boolean;
  /** Where the mark holds; everywhere by default. */
  readonly in?: readonly Audience[];
}

type Class<Instance = object> = abstract new (...args: never[]) => Instance;

export interface SensitiveDecorator {
  (value: unknown, context: DecoratorContext): void;
  /** With `experimentalDecorators`. */
  (target: object, key?: string | symbol, descriptor?: PropertyDescriptor): void;
}

const AUDIENCES: readonly Audience[] = ['logs', 'responses'];

function toMark(spec: MaskSpec | undefined, options: SensitiveOptions<never> = {}): (name: string) => Mark {
  refuseUnknownKeys(options, ['when', 'in']);
  const audiences = options.in && [options.in].flat();
  const unknownAudience = audiences?.find((audience) => !AUDIENCES.includes(audience));
  if (unknownAudience !== undefined)
    throw new ConfigError(`"${unknownAudience}" is not allowed here`, {
      path: ['in'],
      fix: suggest(String(unknownAudience), AUDIENCES),
    });
  if (spec !== undefined) validate(maskSchema, spec);
  const mask = maskOfSpec(spec);
  return (name) => withMask({ name, spec, audiences, when: options.when as Mark['when'] }, mask);
}

/** Calls `mark` with the prototype and the name of the decorated member, or with no name for a class. */
export function decorator(
  mark: (prototype: object, key: string | undefined, isGetter: boolean) => void,
): SensitiveDecorator {
  const refuse = (): never => {
    throw new ConfigError('this decorator goes on a class, or on a named field or getter of its instances', {
      fix: 'move it',
    });
  };
  return (
    target: unknown,
    context?: DecoratorContext | string | symbol,
    descriptor?: PropertyDescriptor,
  ): void => {
    if (typeof context !== 'object') {
      if (context === undefined) return mark((target as Class).prototype, undefined, false);
      if (
        typeof context === 'symbol' ||
        typeof target === 'function' ||
        typeof descriptor?.value === 'function'
      )
        refuse();
      return mark(target as object, context as string, descriptor?.get !== undefined);
    }
    if (context.kind === 'class') return mark((target as Class).prototype, undefined, false);
    if (context.kind === 'method' || context.static || typeof context.name === 'symbol') refuse();
    // A standard member decorator meets its class only through an instance.
    const met = new WeakSet<object>();
    context.addInitializer(function (this: unknown) {
      const prototype = Object.getPrototypeOf(this) as object;
      if (met.has(prototype)) return;
      met.add(prototype);
      mark(prototype, (context.name as string).replace(/^#/, ''), context.kind === 'getter');
    });
  };
}

function markField(prototype: object, key: string, isGetter: boolean, mark: Mark, source: MarkSource): void {
  addMark(prototype, key, mark, source);
  // JSON and util.inspect print the field behind a getter, not the getter.
  if (isGetter) addMark(prototype, `_${key}`, mark, source === 'fallback' ? source : 'getter');
}

/**
 * Marks a field, a getter or a whole class as sensitive. Without a mask, it takes the policy's, or else
 * `****`.
 *
 * @example
 * import { Sensitive, createMasker } from 'winston-mask';
 *
 * class User {@Sensitive('name') name = 'Alice'}
 *
 * console.log(createMasker().value(new User()).name);
 * // => A****
 */
export function Sensitive<Owner = object>(
  mask?: MaskSpec,
  options?: SensitiveOptions<Owner>,
): SensitiveDecorator {
  const mark = toMark(mask, options);
  return decorator((prototype, key, isGetter) =>
    key === undefined
      ? addMark(prototype, WHOLE_CLASS, mark(prototype.constructor.name), 'decorator')
      : markField(prototype, key, isGetter, mark(key), 'decorator'),
  );
}

/** A mark that holds only where no `@Sensitive` on the same field does. */
export function fallbackMark(
  mask: MaskSpec | undefined,
  options: SensitiveOptions,
): (prototype: object, key: string, isGetter: boolean) => void {
  const mark = toMark(mask, options);
  return (prototype, key, isGetter) => markField(prototype, key, isGetter, mark(key), 'fallback');
}

/**
 * `@Sensitive` without decorators. `true` is the default mask, and the name `*` stands for the whole class.
 *
 * @example
 * import { createMasker, markSensitive } from 'winston-mask';
 *
 * class User {
 *   name = 'Alice';
 *   city = 'Oslo';
 * }
 * markSensitive(User, { name: 'name', city: true });
 *
 * console.log(createMasker().value(new User()));
 * // => User { name: 'A****', city: '****' }
 */
export function markSensitive<Owner extends object>(
  target: Class<Owner>,
  fields: Readonly<Record<string, MaskSpec | true>>,
  options?: SensitiveOptions<Owner>,
): void {
  if (typeof target !== 'function' || !target.prototype || target === (Object as unknown)) {
    throw new ConfigError('markSensitive takes a class', {
      fix: 'for plain objects, use "fields" or "paths" in the policy',
    });
  }
  for (const [key, spec] of Object.entries(fields)) {
    const mark = within([key], () => toMark(spec === true ? undefined : spec, options))(
      key === '*' ? target.name : key,
    );
    const { prototype } = target as { prototype: object };
    if (key === '*') addMark(prototype, WHOLE_CLASS, mark, 'call');
    else
      markField(
        prototype,
        key,
        Object.getOwnPropertyDescriptor(prototype, key)?.get !== undefined,
        mark,
        'call',
      );
  }
}
