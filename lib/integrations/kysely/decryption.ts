// Decrypts the rows of a result, by the columns that its query selected.
import type { UnknownRow } from 'kysely';
import { hasHeader, open } from '../../crypto/envelope';
import { DecryptionError } from '../../strategies/keys';
import { isPlain } from '../../support/objects';
import type { Column } from './columns';
import { mapJsonText } from './json-values';
import { nameKey } from './nodes';
import { type Output, eitherOutput } from './scope';
import type { Decryption } from './shared';

/** A text that is no ciphertext is a row from before the encryption. */
export function decrypt(value: unknown, columns: Iterable<Column>): unknown {
  if (!hasHeader(value)) return value;
  let failure: DecryptionError | undefined;
  for (const column of columns) {
    try {
      // PostgreSQL pads a char(n) with spaces.
      return open(column.keys, value.trimEnd(), column.id);
    } catch (error) {
      const { code, message } = error as DecryptionError;
      failure ??= new DecryptionError(code, `${column.table}.${column.name}: ${message}`);
    }
  }
  throw failure;
}

/** What stands under a key or an index of nested JSON. Nothing for an ordinary column. */
function memberOf(output: Output | undefined, step: string | number): Output | undefined {
  if (typeof step === 'number' || !output?.members) return output;
  const named = output.members.filter(({ name }) => name === nameKey(step));
  return named.length > 1 ? eitherOutput(named) : named[0];
}

/** Queries built from one builder share an id, so what each selects is added up. */
export class Plan implements Decryption {
  private readonly byName = new Map<string, Output>();
  private readonly companions = new Set<string>();
  isDoneByMask = false;

  add(outputs: readonly Output[]): void {
    for (const output of outputs) {
      const { name, columns, isNested, isStarred } = output;
      if (name === undefined || !columns.length) continue;
      const earlier = this.byName.get(name);
      this.byName.set(name, distinct(earlier ? [earlier, output] : [output])[0]);
      for (const { companion } of isStarred || isNested ? columns : [])
        if (companion) this.companions.add(nameKey(companion));
    }
  }

  decrypt(rows: readonly UnknownRow[]): UnknownRow[] {
    if (!this.byName.size || !rows.length) return rows as UnknownRow[];
    const fields = this.keysOf(rows[0]).map((key) => [key, this.byName.get(nameKey(key))] as const);
    return rows.map((row) =>
      Object.fromEntries(fields.map(([key, output]) => [key, this.value(row[key], output)])),
    );
  }

  private keysOf(row: object): string[] {
    return Object.keys(row).filter((key) => !this.companions.has(nameKey(key)));
  }

  private value(value: unknown, output: Output | undefined): unknown {
    if (!output) return value;
    if (!output.isNested) return decrypt(value, output.columns);
    if (Array.isArray(value)) return value.map((item) => this.value(item, output));
    if (isPlain(value))
      return Object.fromEntries(
        this.keysOf(value).map((key) => [key, this.value(value[key], memberOf(output, key))]),
      );
    if (typeof value !== 'string') return value;
    const json = mapJsonText(value, (inner, path) => this.value(inner, path.reduce(memberOf, output)));
    return json ?? (output.members ? value : decrypt(value, output.columns));
  }
}

/** One for each name, at every depth, since a builder may be run again and again. */
function distinct(members: readonly Output[]): Output[] {
  return [...new Set(members.map(({ name }) => name))].map((name) => {
    const either = eitherOutput(members.filter((member) => member.name === name));
    return { ...either, members: either.members && distinct(either.members) };
  });
}
