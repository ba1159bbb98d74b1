// One query of any kind: its tables come into scope, and then each of its clauses is rewritten.
import type * as K from 'kysely';
import { Expressions, type Rewritten, checkGroupable } from './expressions';
import { type Node, aliasOf, columnName, nameKey, is, isQuery, mapChildren, unwrapped } from './nodes';
import { type Output, type Scope, type Source, eitherOutput } from './scope';
import { selection } from './selections';
import { rewriteInsert, rewriteUpdates } from './writes';

type Query = Node &
  Partial<
    Omit<K.SelectQueryNode, 'kind'> &
      Omit<K.InsertQueryNode, 'kind' | 'into' | 'endModifiers'> &
      Pick<K.UpdateQueryNode, 'table' | 'updates'>
  > & {
    readonly into?: Node;
    readonly using?: K.UsingNode | K.JoinNode;
    readonly whens?: readonly K.WhenNode[];
  };

/** Brings a table or subquery into scope. */
function addSource(node: Node, scope: Scope, isWritten: boolean): Node {
  if (is(node, 'ListNode') || node.kind === 'FromNode' || node.kind === 'UsingNode')
    return mapChildren(node, (child) => addSource(child, scope, isWritten));
  if (node.kind === 'JoinNode')
    return { ...node, table: addSource((node as K.JoinNode).table, scope, false) } as Node;
  const inner = is(node, 'AliasNode') ? node.node : node;
  const alias = is(node, 'AliasNode') ? aliasOf(node) : undefined;
  if (is(inner, 'TableNode')) {
    const table = scope.table(inner.table.identifier.name, inner.table.schema?.name, isWritten);
    scope.sources.push(alias === undefined ? table : { ...table, name: nameKey(alias) });
    return node;
  }
  // Only a lateral subquery can see its neighbours, and then it has to name them.
  const neighbours = scope.outer!.inner();
  for (const [name, outputs] of scope.commonTables) neighbours.commonTables.set(name, outputs);
  neighbours.sources.push(...scope.sources.map((source): Source => ({ ...source, isQualifiedOnly: true })));
  const rewritten = rewriteQuery(inner, neighbours);
  scope.sources.push({
    name: nameKey(alias ?? ''),
    outputs: rewritten.outputs,
    isRaw: isWritten && is(inner, 'RawNode'),
  });
  return inner === node ? rewritten.node : ({ ...node, node: rewritten.node } as Node);
}

function addCommonTables(node: K.WithNode, scope: Scope): K.WithNode {
  const expressions = node.expressions.map((table) => {
    const name = nameKey(table.name.table.table.identifier.name);
    const rewrite = (): Node => {
      const { node: expression, outputs } = rewriteQuery(table.expression, scope);
      const names = table.name.columns?.map(({ column }) => nameKey(column.name));
      if (names && outputs.some(({ isStarred }) => isStarred))
        outputs
          .flatMap(({ columns }) => columns)[0]
          ?.refuse('renamed behind a *', 'select the columns by name');
      scope.commonTables.set(
        name,
        outputs.map((output, at) => ({ ...output, name: names?.[at] ?? output.name })),
      );
      return expression;
    };
    // A recursive one has to be known before it can be read.
    if (node.recursive) rewrite();
    return { ...table, expression: rewrite() };
  });
  return { ...node, expressions };
}

/** The outputs of a union: by position, or by name behind a `*`. */
function combined(first: readonly Output[], next: readonly Output[]): Output[] {
  const isStarred = [...first, ...next].some((output) => output.isStarred);
  if (!isStarred) return first.map((output, at) => eitherOutput([output, ...next.slice(at, at + 1)]));
  const namesIn = (outputs: readonly Output[]): string =>
    outputs
      .flatMap(({ name, columns }) => (columns.length ? name! : []))
      .sort()
      .join();
  const all = [...first, ...next].flatMap(({ columns }) => columns);
  if (namesIn(first) !== namesIn(next))
    all[0].refuse('joined by a union to other columns behind a *', 'select the columns by name');
  return [...first, ...next].map((output) => ({
    ...output,
    isStarred,
    columns: output.columns.length ? [...new Set(all)] : [],
  }));
}

function rewriteConflict(node: K.OnConflictNode, scope: Scope, expressions: Expressions): Node {
  for (const name of node.columns ?? []) {
    const column = scope.resolve(name)?.columns[0];
    if (column && column.search !== 'equals')
      column.refuse('the target of a conflict', "give it search: 'equals'");
  }
  scope.sources.push({ ...scope.targets[0], name: 'excluded', isQualifiedOnly: true });
  const { columns, updates, ...rest } = node;
  return {
    ...mapChildren(rest, (child) => expressions.rewrite(child)),
    columns,
    updates: updates && rewriteUpdates(updates, scope, expressions.rewrite),
  } as Node;
}

/** Names in `order by` and `group by` may be those of the query's own outputs. */
function checkAliases({ orderBy, groupBy }: Query, outputs: readonly Output[]): void {
  const named = (node: Node): Output | undefined =>
    is(node, 'ReferenceNode') && node.table
      ? undefined
      : outputs.find(({ name }) => name !== undefined && name === nameKey(columnName(node) ?? ''));
  for (const item of orderBy?.items ?? [])
    named(item.orderBy)?.columns[0]?.refuse('sorted', 'sort the rows after reading them');
  for (const item of groupBy?.items ?? [])
    checkGroupable(named(item.groupBy) ?? { name: '', columns: [] }, 'grouped');
}

/** MySQL's update may set a column of any table that it lists or joins. After a FROM, tables are only read. */
const targetsOf = ({ table, from }: Query, { sources }: Scope): Source[] =>
  table && !from ? [...sources] : sources.slice(0, 1);

const SOURCE_KEYS = ['into', 'table', 'from', 'using', 'joins'];

export function rewriteQuery(given: Node, outer: Scope): Rewritten {
  if (is(given, 'ParensNode') && isQuery(unwrapped(given))) {
    const { node, outputs } = rewriteQuery(given.node, outer);
    return { node: { ...given, node } as Node, outputs };
  }
  if (!isQuery(given)) return { node: new Expressions(outer, rewriteQuery).rewrite(given), outputs: [] };

  let query = given as Query;
  const scope = outer.inner();
  if (query.with) query = { ...query, with: addCommonTables(query.with, scope) };
  const written = given.kind === 'DeleteQueryNode' ? ['from'] : ['into', 'table'];
  for (const sourceKey of SOURCE_KEYS)
    query = mapChildren(query, (child, key) =>
      key === sourceKey ? addSource(child, scope, written.includes(key)) : child,
    );
  // The insert and update of a merge have no table of their own.
  scope.targets = query.into || query.table ? targetsOf(query, scope) : outer.targets;
  const expressions = new Expressions(scope, rewriteQuery);
  const beside = (): Scope => Object.assign(outer.inner(), { commonTables: scope.commonTables });

  let outputs: Output[] = [];
  const select = (child: Node): Node => {
    const selected = selection(child, scope, expressions, rewriteQuery);
    outputs.push(...selected.outputs);
    return selected.node;
  };
  const unions: (readonly [K.SetOperationNode, readonly Output[]])[] = [];
  const clauses: Record<string, ((child: Node) => Node) | undefined> = {
    selections: select,
    returning: (child) => mapChildren(child, select),
    output(child) {
      for (const name of ['inserted', 'deleted'])
        scope.sources.push({ ...(scope.targets[0] ?? scope.sources[0]), name, isQualifiedOnly: true });
      return mapChildren(child, select);
    },
    distinctOn: expressions.grouped,
    onConflict: (child) => rewriteConflict(child as K.OnConflictNode, scope, expressions),
    onDuplicateKey: (child) => ({
      ...child,
      updates: rewriteUpdates((child as K.OnDuplicateKeyNode).updates, scope, expressions.rewrite),
    }),
    setOperations(child) {
      const { node, outputs: more } = rewriteQuery((child as K.SetOperationNode).expression, beside());
      unions.push([child as K.SetOperationNode, more]);
      return { ...child, expression: node };
    },
  };
  const rewritten: Query = {
    ...mapChildren(query, (child, key) => {
      if (child.kind === 'JoinNode')
        return mapChildren(child, (part, name) => (name === 'on' ? expressions.rewrite(part) : part));
      if ([...SOURCE_KEYS, 'with', 'columns', 'values', 'updates'].includes(key)) return child;
      return clauses[key]?.(child) ?? expressions.rewrite(child);
    }),
    ...(query.updates && { updates: rewriteUpdates(query.updates, scope, expressions.rewrite) }),
    ...(is(query, 'InsertQueryNode') &&
      rewriteInsert(query, scope, expressions.rewrite, (node) => rewriteQuery(node, beside()))),
  };

  for (const [, more] of unions) outputs = combined(outputs, more);
  const isDistinct = query.frontModifiers?.some(({ modifier }) => modifier === 'Distinct');
  // Among a table's whole rows, equal rows are the same row, with the same ciphertexts.
  if (isDistinct || unions.some(([{ operator, all }]) => operator !== 'union' || !all))
    for (const output of outputs) if (!output.isOfWholeRow) checkGroupable(output, 'made distinct');
  checkAliases(query, outputs);
  return { node: rewritten, outputs };
}
