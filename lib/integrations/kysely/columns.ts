// The encrypted columns, as the user lists them.
import { DETERMINISTIC, type Kind, RANDOM, seal } from '../../crypto/envelope';
import { type Keyring, keysOf } from '../../crypto/keyring';
import { SecretString } from '../../crypto/secret-string';
import { ConfigError, refuseUnknownKeys, suggest, within } from '../../errors';
import type { Keys } from '../../strategies/keys';
import { warnOnce } from '../../support/warn';
import { type ColumnOptions, type Entity, encryptedFields } from './encrypted';
import { type Node, columnName, sibling, snakeCased } from './nodes';

export interface EncryptOptions {
  readonly keyring?: Keyring;
  /** By `table.column`, or `schema.table.column`. */
  readonly columns?: Readonly<Record<string, ColumnOptions>>;
  /** Classes with `@Encrypted()` fields, by the name of their table. */
  readonly entities?: Readonly<Record<string, Entity>>;
  /** False once every row is encrypted: searches then stop sending the plain value along. */
  readonly plainRows?: boolean;
  /** False turns it off, and needs no keyring. */
  readonly enabled?: boolean;
}

/**
 * A query that would give a wrong answer or store plain text. It is thrown before the query is sent.
 *
 * @example
 * import { Kysely } from 'kysely';
 * import { createKeyring } from 'winston-mask/crypto';
 * import { EncryptedColumnError, encryptColumns } from 'winston-mask/kysely';
 * import { type Tables, dialect } from 'your-database';
 *
 * const encryption = { keyring: createKeyring({ env: 'DATA_KEYS' }), columns: { 'users.email': {} } };
 * const db = new Kysely<Tables>({ dialect, plugins: [encryptColumns(encryption)] });
 * try {
 *   await db.selectFrom('users').selectAll().where('email', 'like', 'ann%').execute();
 * } catch (error) {
 *   console.log(error instanceof EncryptedColumnError);
 * }
 * // => true
 */
export class EncryptedColumnError extends Error {
  override readonly name = 'EncryptedColumnError';
}

/**
 * A query that would store a mask, or give out a masked column. It is thrown before the query is sent.
 *
 * @example
 * import { MaskedColumnError, maskResults } from 'winston-mask/kysely';
 * import { db } from 'your-database';
 *
 * const masked = db.withPlugin(maskResults({ extends: ['defaults'], fields: ['phone'] }));
 * try {
 *   await masked.insertInto('users').values({ phone: '****' }).execute();
 * } catch (error) {
 *   console.log(error instanceof MaskedColumnError);
 * }
 * // => true
 */
export class MaskedColumnError extends Error {
  override readonly name = 'MaskedColumnError';
}

const SEARCHES = ['equals', 'contains'];

export class Column {
  readonly schema: string | undefined;
  readonly table: string;
  readonly name: string;
  /** What its ciphertexts are bound to. */
  readonly id: string;
  readonly search: ColumnOptions['search'];
  readonly companion: string | undefined;
  readonly kind: Kind;
  readonly hasPlainRows: boolean;
  /** How many characters it and its companion hold, once `checkColumns` has found out. */
  readonly room = { own: Infinity, companion: Infinity };

  constructor(
    written: string,
    options: ColumnOptions,
    readonly keys: Keys,
    private readonly plainRows: boolean | undefined,
  ) {
    const parts = written.split('.');
    if (parts.length < 2 || parts.length > 3 || parts.includes(''))
      throw new ConfigError(`"${written}" does not name a column`, { fix: 'write it as table.column' });
    refuseUnknownKeys(options, ['search', 'companion', 'acceptLeak']);
    const { search, companion } = options;
    if (search !== undefined && !SEARCHES.includes(search))
      throw new ConfigError(`unknown search "${search}"`, { fix: suggest(String(search), SEARCHES) });
    [this.name, this.table, this.schema] = parts.reverse();
    this.id = `${snakeCased(this.table)}.${snakeCased(this.name)}`;
    this.search = search;
    this.companion = search === 'contains' ? (companion ?? `${this.name}_search`) : undefined;
    this.kind = search === 'equals' ? DETERMINISTIC : RANDOM;
    this.hasPlainRows = plainRows ?? true;
    if (search === 'contains' && options.acceptLeak !== true) {
      warnOnce(
        'containsLeaks',
        `winston-mask: with search: 'contains', whoever can read the table and knows a few values of ${written} can work out the others, with no key. Use 'equals', or set acceptLeak: true`,
      );
    }
  }

  /** Called when a search sends the plain value along. */
  notePlainSearch(): void {
    if (this.plainRows !== undefined) return;
    warnOnce(
      'plainRows',
      'winston-mask: searches of encrypted columns also send the plain value to the database and its logs, to find rows that are not yet encrypted. Set plainRows: false once migrateColumns() says so, or true to end this warning',
    );
  }

  /** Its companion beside a reference to it, spelt as a CamelCasePlugin may already have spelt the reference. */
  companionOf(reference: Node): Node {
    const written = columnName(reference) ?? this.name;
    const isDefault = this.companion === `${this.name}_search`;
    if (written === this.name || (!isDefault && /\p{Ll}\p{Lu}/u.test(written)))
      return sibling(reference, this.companion ?? '');
    const name = isDefault ? `${written}_search` : snakeCased(this.companion ?? '');
    return sibling(reference, written === written.toUpperCase() ? name.toUpperCase() : name);
  }

  /** The text, unless the database would cut it short. */
  fitting(stored: string | null, part: keyof Column['room']): string | null {
    if (stored === null || stored.length <= this.room[part]) return stored;
    return this.refuse(
      `given a value that takes ${stored.length} characters where ${part === 'own' ? 'it' : 'its companion'} holds ${this.room[part]}`,
      'make the column text',
    );
  }

  /** Whether equal values are stored as equal texts, so that the database can group them. */
  get isGroupable(): boolean {
    return this.search === 'equals' && this.keys.ids.length === 1 && !this.hasPlainRows;
  }

  refuse(what: string, fix: string): never {
    throw new EncryptedColumnError(
      `${this.table}.${this.name} is encrypted, so it cannot be ${what}. Fix: ${fix}`,
    );
  }

  /** The text of a parameter. */
  textOf(value: unknown): string | null {
    if (value === null || value === undefined) return null;
    if (value instanceof SecretString) return value.reveal();
    return typeof value === 'string'
      ? value
      : this.refuse(`given a value of type ${typeof value}`, 'pass a string');
  }

  encrypt(text: string | null, keyId?: string): string | null {
    return text === null ? null : seal(this.keys, this.kind, text, this.id, keyId);
  }
}

export const columnsOfPlugins = new WeakMap<object, readonly Column[]>();

export function columnsOf(options: EncryptOptions): Column[] {
  refuseUnknownKeys(options, ['keyring', 'columns', 'entities', 'plainRows', 'enabled']);
  const { keyring, columns = {}, entities = {}, plainRows, enabled = true } = options;
  if (enabled === false) return [];
  const keys = keysOf(keyring);
  const marked = Object.entries(entities).flatMap(([table, entity]) =>
    within(['entities', table], () => encryptedFields(entity)).map(
      ([name, rest]) => [`${table}.${name}`, rest] as const,
    ),
  );
  const all = Object.entries({ ...Object.fromEntries(marked), ...columns });
  if (!all.length)
    throw new ConfigError('no column is listed', { fix: "pass columns: { 'users.email': {} }, or entities" });
  return all.map(([name, rest]) => within(['columns', name], () => new Column(name, rest, keys, plainRows)));
}
