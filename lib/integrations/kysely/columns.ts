// The encrypted columns, as the user lists them.
import { DETERMINISTIC, type Kind, RANDOM, seal } from '../../crypto/envelope';
import { type Keyring, keysOf } from '../../crypto/keyring';
import { SecretString } from '../../crypto/secret-string';
import { ConfigError, refuseUnknownKeys, suggest, within } from '../../errors';
import type { Keys } from '../../strategies/keys';
import { type ColumnOptions, type Entity, encryptedFields } from './encrypted';
import { folded } from './nodes';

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

/** A query that would give a wrong answer or store plain text. It is thrown before the query is sent. */
export class EncryptedColumnError extends Error {
  override readonly name = 'EncryptedColumnError';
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

  constructor(
    written: string,
    options: ColumnOptions,
    readonly keys: Keys,
    readonly hasPlainRows: boolean,
  ) {
    const parts = written.split('.');
    if (parts.length < 2 || parts.length > 3 || parts.includes(''))
      throw new ConfigError(`"${written}" does not name a column`, { fix: 'write it as table.column' });
    refuseUnknownKeys(options, ['search', 'companion']);
    const { search, companion } = options;
    if (search !== undefined && !SEARCHES.includes(search))
      throw new ConfigError(`unknown search "${search}"`, { fix: suggest(String(search), SEARCHES) });
    [this.name, this.table, this.schema] = parts.reverse();
    this.id = `${folded(this.table)}.${folded(this.name)}`;
    this.search = search;
    this.companion = search === 'contains' ? (companion ?? `${this.name}_search`) : undefined;
    this.kind = search === 'equals' ? DETERMINISTIC : RANDOM;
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

export function columnsOf(options: EncryptOptions): Column[] {
  refuseUnknownKeys(options, ['keyring', 'columns', 'entities', 'plainRows', 'enabled']);
  const { keyring, columns = {}, entities = {}, plainRows = true, enabled = true } = options;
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
