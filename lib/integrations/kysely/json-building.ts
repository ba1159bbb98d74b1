// How a query builds JSON, as Kysely's helpers and hand-written calls do.
import { type Node, is } from './nodes';

export interface JsonPart {
  readonly node: Node;
  /** The key that it stands under. */
  readonly key?: string;
  /** With no key: its rows or its own JSON are the result, or the items of it. Otherwise its place is not known. */
  readonly isWhole?: boolean;
}

const WRAPS = /^(?:jsonb?_agg|to_jsonb?|row_to_json|json|json_group_array|json_arrayagg)$/i;
const PAIRS = /^jsonb?_(?:build_)?object$/i;
/** jsonArrayFrom and jsonObjectFrom, in each dialect. The subquery is their last parameter. */
const FROM_ROWS =
  /^\(select [^]* from \0 as (?:agg|obj)\)$|^(?:coalesce\()?\(select \* from \0 as agg for json/;
const ONE_CALL = /^\s*(\w+)\([^()]*\)\s*$/;

function literalOf(node: Node | undefined): string | undefined {
  if (is(node, 'RawNode') && node.sqlFragments.join('') === '' && node.parameters.length === 1)
    return literalOf(node.parameters[0]);
  return is(node, 'ValueNode') && typeof node.value === 'string' ? node.value : undefined;
}

const asPairs = (nodes: readonly Node[]): JsonPart[] =>
  nodes.map((node, at) => ({ node, key: at % 2 ? literalOf(nodes[at - 1]) : undefined }));

/** The result of `sql.join()` stands for its items. */
function spread(node: Node): readonly Node[] {
  const isList =
    is(node, 'RawNode') && node.parameters.length > 1 && /^[,\s]*$/.test(node.sqlFragments.join(''));
  return isList
    ? node.parameters.filter((one) => !is(one, 'RawNode') || one.sqlFragments.join('').trim() !== ',')
    : [node];
}

/** What goes into the JSON that a node builds. Nothing if it builds none. */
export function jsonPartsOf(node: Node): JsonPart[] | undefined {
  if (is(node, 'FunctionNode') || is(node, 'AggregateFunctionNode')) {
    const given = is(node, 'FunctionNode') ? node.arguments : node.aggregated;
    if (PAIRS.test(node.func)) return asPairs(given);
    return WRAPS.test(node.func) ? given.map((one) => ({ node: one, isWhole: true })) : undefined;
  }
  if (!is(node, 'RawNode')) return undefined;
  const { sqlFragments, parameters } = node;
  const text = sqlFragments.join('\0');
  if (!/\bjson|_json/i.test(text)) return undefined;
  if (FROM_ROWS.test(text)) return [{ node: parameters.at(-1)!, isWhole: true }];
  const call = ONE_CALL.exec(text)?.[1] ?? '';
  if (PAIRS.test(call) && /\([\0,\s]*\)/.test(text)) return asPairs(parameters.flatMap(spread));
  return parameters.flatMap((parameter, at) =>
    spread(parameter).map((one) => ({
      node: one,
      key:
        PAIRS.test(call) && one === parameter ? /'([^']*)'\s*,\s*$/.exec(sqlFragments[at])?.[1] : undefined,
      isWhole: WRAPS.test(call),
    })),
  );
}
