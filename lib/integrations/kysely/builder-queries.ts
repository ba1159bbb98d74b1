// Kysely gives all queries of one builder the same id, and a plugin gets nothing else with a result. So a result is
// masked by the aliases of all those queries. A query that this would mask wrongly, such as `plan as value` after
// `phone as value`, selects its own number as one more column. Guessing by order would leak: queries overlap, and a
// compiled one can run at any time.
import type { SelectQueryNode, UnknownRow } from 'kysely';
import { Aliases } from './aliases';
import { type Node, aliasOf, is, mapChildren, nameKey, selectedNumber } from './nodes';

/** Nothing if a branch of a union is raw SQL, or the query has no list of columns. */
function withSelection(query: Node, added: Node): Node | undefined {
  if (is(query, 'ParensNode')) {
    const node = withSelection(query.node, added);
    return node && ({ ...query, node } as Node);
  }
  const { selections, setOperations } = query as Partial<SelectQueryNode>;
  const { returning } = query as { returning?: Node };
  if (returning) return { ...query, returning: withSelection(returning, added) } as Node;
  if (!selections) return undefined;
  const branches = setOperations?.map((one) => ({
    ...one,
    expression: withSelection(one.expression, added),
  }));
  if (branches?.some(({ expression }) => !expression)) return undefined;
  return {
    ...query,
    selections: [...selections, added],
    ...(branches && { setOperations: branches }),
  } as Node;
}

/** A builder's query may turn out to be a subquery, where one more column would be an error. */
export function withoutNumbers(node: Node, column: string): Node {
  const copy = mapChildren(node, (child) => withoutNumbers(child, column));
  const { selections } = copy as Partial<SelectQueryNode>;
  const kept = selections?.filter(
    ({ selection }) => !is(selection, 'AliasNode') || nameKey(aliasOf(selection) ?? '') !== column,
  );
  return kept ? ({ ...copy, selections: kept } as Node) : copy;
}

export class BuilderQueries {
  private readonly all = new Aliases();
  private readonly numbered: Aliases[] = [];

  /** `column` is the name under which a query selects its number. */
  constructor(
    private readonly column: string,
    private readonly masksAlike: (own: Aliases, all: Aliases) => boolean,
  ) {}

  /** The query, with its number if it needs one. */
  add(query: Node, own: Aliases): Node {
    this.all.merge(own);
    if (this.masksAlike(own, this.all)) return query;
    const known = this.numbered.findIndex((other) => other.equals(own));
    const number = known < 0 ? this.numbered.push(own) - 1 : known;
    return withSelection(query, selectedNumber(number, this.column)) ?? query;
  }

  /** The aliases of the query that gave these rows, and the rows without its number. */
  identify(rows: UnknownRow[]): { aliases: Aliases; rows: UnknownRow[] } {
    const key = this.numbered.length
      ? Object.keys(rows[0] ?? {}).find((one) => nameKey(one) === this.column)
      : undefined;
    if (key === undefined) return { aliases: this.all, rows };
    return {
      aliases: this.numbered[Number(rows[0][key])] ?? this.all,
      rows: rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => name !== key))),
    };
  }
}
