// What a query gives out, and which of that is ciphertext.
import { Carrier } from './carrier';
import type { Expressions, RewriteQuery, Rewritten } from './expressions';
import { type Node, aliasOf, columnName, nameKey, is, parens, unwrapped } from './nodes';
import type { Output, Scope } from './scope';

function starOf(node: Node, scope: Scope): Output[] | undefined {
  const table = is(node, 'ReferenceNode') && is(node.column, 'SelectAllNode') ? node.table : undefined;
  if (!table && !is(node, 'SelectAllNode')) return undefined;
  const sources = table
    ? [scope.source(table.table.identifier.name)]
    : scope.sources.filter((source) => !source.isQualifiedOnly);
  // The first stands for the ordinary columns, however many there are.
  return [
    { name: undefined, columns: [] },
    ...sources.flatMap(
      (source) =>
        source?.outputs.map((output) => ({
          ...output,
          isOfWholeRow: source.isTable || output.isOfWholeRow,
        })) ?? [],
    ),
  ].map((output) => ({ ...output, isStarred: true }));
}

export function selection(
  given: Node,
  scope: Scope,
  expressions: Expressions,
  query: RewriteQuery,
): Rewritten {
  if (is(given, 'SelectionNode')) {
    const { node, outputs } = selection(given.selection, scope, expressions, query);
    return { node: { ...given, selection: node } as Node, outputs };
  }
  const star = starOf(given, scope);
  if (star) return { node: given, outputs: star };

  const inner = unwrapped(is(given, 'AliasNode') ? given.node : given);
  const written = is(given, 'AliasNode') ? aliasOf(given) : columnName(inner);
  const name = written && nameKey(written);
  const resolved = scope.resolve(inner);
  if (resolved) {
    const { columns, isNested, members } = resolved;
    return { node: given, outputs: [{ name, columns, isNested, members }] };
  }

  const { node, output } = new Carrier(scope, expressions, query).carry(inner, false);
  if (name === undefined)
    output.columns[0]?.refuse('selected in an expression with no name', 'give it one with as()');
  const kept = inner === given || (is(given, 'AliasNode') && inner === given.node) ? node : parens(node);
  return {
    node: (is(given, 'AliasNode') ? { ...given, node: kept } : kept) as Node,
    outputs: [{ ...output, name, isStarred: false }],
  };
}
