// Expressions. An encrypted column may stand only where this file knows what to do with it.
import type { BinaryOperationNode } from 'kysely';
import { comparison } from './comparisons';
import { type Node, is, isQuery, mapChildren, unwrapped } from './nodes';
import type { Output, Scope } from './scope';

export interface Rewritten {
  readonly node: Node;
  readonly outputs: readonly Output[];
}

export type RewriteQuery = (node: Node, outer: Scope) => Rewritten;

const READ_FIRST = 'read the values, and do that in the application';
const PLACES: Record<string, string | undefined> = {
  OrderByItemNode: 'sorted',
  FunctionNode: 'passed to a function',
  AggregateFunctionNode: 'passed to a function',
};
const SYMMETRIC = ['=', '==', '!=', '<>', 'is distinct from', 'is not distinct from'];

export function checkGroupable({ columns }: Output, what: string): void {
  for (const column of columns)
    if (!column.isGroupable || columns.length > 1)
      column.refuse(what, `that needs search: 'equals', one key and plainRows: false`);
}

export class Expressions {
  constructor(
    private readonly scope: Scope,
    private readonly query: RewriteQuery,
  ) {}

  readonly rewrite = (node: Node, parent = ''): Node => {
    if (isQuery(node)) {
      const { node: rewritten, outputs } = this.query(node, this.scope);
      outputs
        .flatMap(({ columns }) => columns)[0]
        ?.refuse('the result of a subquery that is compared or stored', READ_FIRST);
      return rewritten;
    }
    if (is(node, 'BinaryOperationNode')) return this.binary(node);
    if (is(node, 'UnaryOperationNode') && isQuery(node.operand))
      return { ...node, operand: this.query(node.operand, this.scope).node } as Node;
    if (is(node, 'AggregateFunctionNode') && node.func.toLowerCase() === 'count') {
      return mapChildren(node, (child, key) =>
        key !== 'aggregated'
          ? this.rewrite(child)
          : node.distinct
            ? this.grouped(child)
            : this.scope.resolve(child)
              ? child
              : this.rewrite(child),
      );
    }
    if (node.kind === 'GroupByItemNode' || node.kind === 'PartitionByItemNode')
      return mapChildren(node, this.grouped);
    this.scope.resolve(node)?.columns[0].refuse(PLACES[parent] ?? 'used in an expression', READ_FIRST);
    const row =
      is(node, 'TableNode') && PLACES[parent] ? this.scope.source(node.table.identifier.name) : undefined;
    row?.outputs
      .flatMap(({ columns }) => columns)[0]
      ?.refuse('passed to a function with its row', READ_FIRST);
    // The column of a reference is no name of its own.
    return is(node, 'ReferenceNode') ? node : mapChildren(node, (child) => this.rewrite(child, node.kind));
  };

  readonly grouped = (node: Node): Node => {
    const resolved = this.scope.resolve(node);
    if (resolved) checkGroupable(resolved, 'grouped');
    return resolved ? node : this.rewrite(node);
  };

  private binary(node: BinaryOperationNode): Node {
    const [left, right] = [node.leftOperand, node.rightOperand].map(unwrapped);
    const [first, second] = [left, right].map((side) => this.scope.resolve(side));
    const operator = is(node.operator, 'OperatorNode') ? node.operator.operator : 'a raw operator';
    if (first && second && SYMMETRIC.includes(operator)) {
      checkGroupable(
        { ...first, columns: [...new Set([...first.columns, ...second.columns])] },
        'compared with a column',
      );
      return node;
    }
    if (first) return comparison(left, first, operator, right);
    if (second && SYMMETRIC.includes(operator)) return comparison(right, second, operator, left);
    return mapChildren(node, (child) => this.rewrite(child));
  }
}
