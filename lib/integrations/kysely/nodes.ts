// Kysely's query tree, as far as these plugins read and build it.
import type * as K from 'kysely';

export type Node = K.OperationNode;

interface Kinds {
  AggregateFunctionNode: K.AggregateFunctionNode;
  AliasNode: K.AliasNode;
  BinaryOperationNode: K.BinaryOperationNode;
  ColumnNode: K.ColumnNode;
  ColumnUpdateNode: K.ColumnUpdateNode;
  CommonTableExpressionNode: K.CommonTableExpressionNode;
  FunctionNode: K.FunctionNode;
  IdentifierNode: K.IdentifierNode;
  InsertQueryNode: K.InsertQueryNode;
  JSONOperatorChainNode: K.JSONOperatorChainNode;
  JSONPathNode: K.JSONPathNode;
  ListNode: K.ListNode;
  OperatorNode: K.OperatorNode;
  ParensNode: K.ParensNode;
  PrimitiveValueListNode: K.PrimitiveValueListNode;
  RawNode: K.RawNode;
  ReferenceNode: K.ReferenceNode;
  SelectAllNode: K.SelectAllNode;
  SelectionNode: K.SelectionNode;
  SelectQueryNode: K.SelectQueryNode;
  TableNode: K.TableNode;
  UnaryOperationNode: K.UnaryOperationNode;
  ValueListNode: K.ValueListNode;
  ValueNode: K.ValueNode;
  ValuesNode: K.ValuesNode;
}

export const is = <Kind extends keyof Kinds>(node: Node | undefined, kind: Kind): node is Kinds[Kind] =>
  node?.kind === kind;

export const isQuery = ({ kind }: Node): boolean =>
  /^(?:Select|Insert|Update|Delete|Merge)QueryNode$/.test(kind);

/** In lower case, with underscores between the words. Stored ciphertexts are bound to this form. */
export const snakeCased = (name: string): string => name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

/**
 * What names are compared by, so that they are equal on either side of a CamelCasePlugin. Its options decide whether
 * an underscore stands beside a digit or a single letter, so those do not count.
 */
export const nameKey = (name: string): string =>
  snakeCased(name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, '_')).replace(/_(?=\d)|(?<=\d|_\p{L})_/gu, '');

export const unwrapped = (node: Node): Node => (is(node, 'ParensNode') ? unwrapped(node.node) : node);

/** The name of the column that a node refers to. */
export function columnName(node: Node): string | undefined {
  const inner = is(node, 'ReferenceNode') ? node.column : node;
  return is(inner, 'ColumnNode') ? inner.column.name : undefined;
}

export const aliasOf = ({ alias }: K.AliasNode): string | undefined =>
  is(alias, 'IdentifierNode') ? alias.name : undefined;

/** A copy with each child changed. Parameters are data, whatever they look like. */
export function mapChildren<T extends Node>(node: T, change: (child: Node, key: string) => Node): T {
  if (is(node, 'ValueNode') || is(node, 'PrimitiveValueListNode')) return node;
  const one = (value: unknown, key: string): unknown =>
    Array.isArray(value)
      ? value.map((item) => one(item, key))
      : (value as Node | undefined)?.kind
        ? change(value as Node, key)
        : value;
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => [key, one(value, key)]),
  ) as unknown as T;
}

export function eachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  mapChildren(node, (child) => (eachNode(child, visit), child));
}

/** The tree with each `sql.ref()` and `sql.table()` as the reference or table that it is. */
export function withoutWrappers(node: Node): Node {
  const [child] = is(node, 'RawNode') && node.sqlFragments.join('|') === '|' ? node.parameters : [];
  return is(child, 'ReferenceNode') || is(child, 'TableNode') ? child : mapChildren(node, withoutWrappers);
}

/** Kysely takes the text in `jsonAgg('users.email')` for a table. This is the column that the database takes it for. */
export function asReference({ table: { schema, identifier } }: K.TableNode): Node {
  const table =
    schema && build('TableNode', { table: build('SchemableIdentifierNode', { identifier: schema }) });
  return build('ReferenceNode', { table, column: build('ColumnNode', { column: identifier }) });
}

/** The names and raw SQL in a node. */
export function wordsIn(node: Node): string[] {
  const words: string[] = [];
  eachNode(node, (inner) => {
    if (is(inner, 'IdentifierNode')) words.push(inner.name);
    if (is(inner, 'RawNode')) words.push(...(inner.sqlFragments.join(' ').match(/[\p{L}\w$]+/gu) ?? []));
  });
  return words;
}

const build = (kind: K.OperationNodeKind, fields: object): Node => ({ kind, ...fields });

export const value = (data: unknown): Node => build('ValueNode', { value: data });
export const list = (values: readonly Node[]): Node => build('ValueListNode', { values });
export const call = (func: string, given: readonly Node[]): Node =>
  build('FunctionNode', { func, arguments: given });
export const parens = (node: Node): Node => build('ParensNode', { node });
export const compare = (leftOperand: Node, operator: string, rightOperand: Node): Node =>
  build('BinaryOperationNode', { leftOperand, operator: build('OperatorNode', { operator }), rightOperand });
export const not = (operand: Node): Node =>
  parens(
    build('UnaryOperationNode', {
      operator: build('OperatorNode', { operator: 'not' }),
      operand: parens(operand),
    }),
  );
export const NULL = build('ValueNode', { value: null, immediate: true });
/** `3 as name` in a select list. */
export const selectedNumber = (number: number, name: string): Node =>
  build('SelectionNode', {
    selection: build('AliasNode', {
      node: build('ValueNode', { value: number, immediate: true }),
      alias: build('IdentifierNode', { name }),
    }),
  });

const joined =
  (kind: 'AndNode' | 'OrNode') =>
  (nodes: readonly Node[]): Node =>
    parens(nodes.reduce((left, right) => build(kind, { left, right })));
export const allOf = joined('AndNode');
export const anyOf = joined('OrNode');

/** Another column of the table that a column or reference belongs to. */
export function sibling(node: Node, name: string): Node {
  const column = build('ColumnNode', { column: build('IdentifierNode', { name }) });
  return is(node, 'ReferenceNode') ? build('ReferenceNode', { table: node.table, column }) : column;
}

/** The items of a list of values, each as a node. */
export const itemsOf = (node: Node): readonly Node[] | undefined =>
  is(node, 'PrimitiveValueListNode')
    ? node.values.map(value)
    : is(node, 'ValueListNode')
      ? node.values
      : undefined;
