// Which encrypted column a name in a query stands for.
import type { Column } from './columns';
import { type Node, columnName, nameKey, is } from './nodes';

/** A column of a table or of a query's result. */
export interface Output {
  readonly name: string | undefined;
  /** The encrypted columns whose ciphertexts it may hold; none for an ordinary one. */
  readonly columns: readonly Column[];
  /** They are inside JSON, as Kysely's JSON helpers build it. */
  readonly isNested?: boolean;
  /** The members of that JSON's objects, if the place of each ciphertext is known. */
  readonly members?: readonly Output[];
  /** It comes from a `*`, so its position is not known. */
  readonly isStarred?: boolean;
  /** That `*` stands for all of a table's row. */
  readonly isOfWholeRow?: boolean;
}

/** A column of a result that may be any of these, as in a union. */
export function eitherOutput(outputs: readonly Output[]): Output {
  const carrying = outputs.filter(({ columns }) => columns.length);
  return {
    name: outputs[0]?.name,
    columns: [...new Set(carrying.flatMap(({ columns }) => columns))],
    isNested: carrying.some(({ isNested }) => isNested),
    members: carrying.every(({ members }) => members)
      ? carrying.flatMap(({ members }) => members!)
      : undefined,
    isStarred: outputs.some(({ isStarred }) => isStarred),
  };
}

export interface Source {
  readonly name: string;
  /** A table's are its encrypted columns only. */
  readonly outputs: readonly Output[];
  readonly isTable?: boolean;
  /** It is raw SQL, and may be any table. */
  readonly isRaw?: boolean;
  /** Postgres's `excluded`, which no bare name refers to. */
  readonly isQualifiedOnly?: boolean;
}

export interface Resolved extends Output {
  readonly source: Source;
}

export class Scope {
  readonly sources: Source[] = [];
  readonly commonTables = new Map<string, readonly Output[]>();
  /** The tables that are written. Only MySQL's updates have several. */
  targets: readonly Source[] = [];

  constructor(
    readonly all: readonly Column[],
    readonly outer?: Scope,
  ) {}

  inner(): Scope {
    return new Scope(this.all, this);
  }

  /** A common table hides a real one of its name, but not from a write. */
  table(name: string, schema: string | undefined, isWritten = false): Source {
    const common = schema === undefined && !isWritten ? this.commonTable(nameKey(name)) : undefined;
    if (common) return { name: nameKey(name), outputs: common };
    const outputs = this.all
      .filter(
        (column) =>
          nameKey(column.table) === nameKey(name) &&
          (!schema || !column.schema || nameKey(schema) === nameKey(column.schema)),
      )
      .map((column) => ({ name: nameKey(column.name), columns: [column] }));
    return { name: nameKey(name), outputs, isTable: true };
  }

  private commonTable(name: string): readonly Output[] | undefined {
    return this.commonTables.get(name) ?? this.outer?.commonTable(name);
  }

  source(name: string): Source | undefined {
    return this.sources.find((source) => source.name === nameKey(name)) ?? this.outer?.source(name);
  }

  /** Nothing unless the node refers to an encrypted column. */
  resolve(node: Node): Resolved | undefined {
    const name = columnName(node);
    if (name === undefined) return undefined;
    const table = is(node, 'ReferenceNode') ? node.table?.table.identifier.name : undefined;
    const sources =
      table === undefined ? this.sources.filter((source) => !source.isQualifiedOnly) : [this.source(table)];
    const found = sources.flatMap((source) =>
      (source?.outputs ?? [])
        .filter((output) => output.name === nameKey(name))
        .map((output) => ({ ...output, source: source! })),
    );
    if (found.length || table !== undefined) return found.find(({ columns }) => columns.length);
    // The schema is not known here, so a table of this query may or may not have such a column.
    const outer = this.outer?.resolve(node);
    if (outer && sources.length)
      outer.columns[0].refuse(`told from another column "${name}" in this subquery`, 'name its table');
    return outer;
  }
}
