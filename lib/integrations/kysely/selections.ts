// What a query gives out, and which of that is ciphertext.
import type { Column } from './columns';
import type { Expressions, RewriteQuery, Rewritten } from './expressions';
import { type Node, aliasOf, columnName, folded, is, isQuery, mapChildren, unwrapped } from './nodes';
import type { Output, Scope } from './scope';

const JSON_FUNCTIONS = /^(?:jsonb?_agg|to_jsonb?)$/i;

function starOf(node: Node, scope: Scope): Output[] | undefined {
  const table = is(node, 'ReferenceNode') && is(node.column, 'SelectAllNode') ? node.table : undefined;
  if (!table && !is(node, 'SelectAllNode')) return undefined;
  const sources = table
    ? [scope.source(table.table.identifier.name)]
    : scope.sources.filter((source) => !source.isQualifiedOnly);
  // The first stands for the ordinary columns, however many there are.
  return [{ name: undefined, columns: [] }, ...sources.flatMap((source) => source?.outputs ?? [])].map(
    (output) => ({ ...output, isStarred: true }),
  );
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
  const name = written && folded(written);
  const resolved = scope.resolve(inner);
  if (resolved)
    return { node: given, outputs: [{ name, columns: resolved.columns, isNested: resolved.isNested }] };

  const columns: Column[] = [];
  let isNested = false;
  function carry(node: Node): Node {
    const { func = '', sqlFragments = [] } = node as { func?: string; sqlFragments?: readonly string[] };
    const buildsJson =
      JSON_FUNCTIONS.test(func) || /\bjson/i.test(sqlFragments.join()) || (isNested && is(node, 'RawNode'));
    if (buildsJson) {
      isNested = true;
      return mapChildren(node, carry);
    }
    const rewritten = isQuery(node) ? query(node, scope) : undefined;
    const whole = is(node, 'TableNode') ? scope.source(node.table.identifier.name)?.outputs : undefined;
    const own = isNested ? scope.resolve(node) : undefined;
    const outputs = rewritten?.outputs ?? whole ?? (own && [own]);
    if (!outputs) return expressions.rewrite(node);
    isNested ||= whole !== undefined || outputs.some((output) => output.isNested);
    columns.push(...outputs.flatMap((output) => output.columns));
    return rewritten?.node ?? node;
  }
  const node = carry(inner);
  if (name === undefined)
    columns[0]?.refuse('selected in an expression with no name', 'give it one with as()');
  const kept =
    is(given, 'AliasNode') && !is(given.node, 'ParensNode')
      ? node
      : inner === given
        ? node
        : { kind: 'ParensNode', node };
  return {
    node: (is(given, 'AliasNode') ? { ...given, node: kept } : kept) as Node,
    outputs: [{ name, columns, isNested }],
  };
}
