// @Encrypted(): the columns of an entity class.
import { type SensitiveDecorator, decorator, fallbackMark } from '../../data/sensitive';
import { ConfigError } from '../../errors';
import type { MaskSpec } from '../../strategies/mask-spec';

export interface ColumnOptions {
  /** `equals` keeps `=` and `in` working, and `contains` also `like`. Each gives something away. */
  readonly search?: 'equals' | 'contains';
  /** For `contains`: the text column that holds the keyed hashes; by default `<column>_search`. */
  readonly companion?: string;
  /** For `contains`: says that you know that whoever reads the table can work out the values. It ends the warning. */
  readonly acceptLeak?: boolean;
}

export interface EncryptedOptions extends ColumnOptions {
  /** The column's name, if it is not the field's. */
  readonly column?: string;
  /** What the field becomes in logs; `****` by default. */
  readonly mask?: MaskSpec;
}

export type Entity = abstract new (...args: never[]) => object;

const declared = new WeakMap<object, Map<string, ColumnOptions>>();
let hasStandardDecorators = false;

/**
 * Lists a field as an encrypted column, and hides it in logs.
 *
 * @example
 * import { Kysely } from 'kysely';
 * import { createKeyring } from 'winston-mask/crypto';
 * import { Encrypted, encryptColumns } from 'winston-mask/kysely';
 * import { type Tables, dialect } from 'your-database';
 *
 * class User {@Encrypted() email = ''}
 *
 * const encryption = { keyring: createKeyring({ env: 'DATA_KEYS' }), entities: { users: User } };
 * const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(encryption)] });
 */
export function Encrypted({ column, mask, ...options }: EncryptedOptions = {}): SensitiveDecorator {
  const inLogs = fallbackMark(mask, { in: ['logs'] });
  const register = decorator((prototype, key, isGetter) => {
    if (key === undefined) throw new ConfigError('@Encrypted goes on a field', { fix: 'move it' });
    declared.set(prototype, (declared.get(prototype) ?? new Map()).set(column ?? key, options));
    inLogs(prototype, key, isGetter);
  });
  return (target: unknown, context?: unknown, descriptor?: PropertyDescriptor): void => {
    hasStandardDecorators ||= typeof context === 'object';
    register(target as object, context as string, descriptor);
  };
}

export function encryptedFields(entity: Entity): [column: string, options: ColumnOptions][] {
  try {
    // A standard field decorator meets its class only through an instance. Fields are set before the constructor's body.
    if (hasStandardDecorators) Reflect.construct(entity, []);
  } catch {
    // It wanted arguments.
  }
  const fields: [string, ColumnOptions][] = [];
  for (let prototype = entity?.prototype; prototype; prototype = Object.getPrototypeOf(prototype))
    fields.unshift(...(declared.get(prototype) ?? []));
  if (fields.length) return fields;
  throw new ConfigError('no @Encrypted() field was found', {
    fix: 'pass a class that has one and can be constructed without arguments, or list the columns',
  });
}
