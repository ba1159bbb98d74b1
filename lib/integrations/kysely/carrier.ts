// The selected expressions that pass a ciphertext on unchanged: scalar subqueries, and whatever builds JSON.
import type { Expressions, RewriteQuery } from './expressions';
import { type JsonPart, jsonPartsOf } from './json-building';
import { type Node, asReference, is, isQuery, mapChildren, nameKey } from './nodes';
import { type Output, type Scope, eitherOutput } from './scope';

interface Carried {
  readonly node: Node;
  readonly output: Output;
  /** The columns of its rows, if it is a table or a subquery. */
  readonly row?: readonly Output[];
}

const objectOf = (members: readonly Output[]): Output => ({
  ...eitherOutput(members),
  isNested: true,
  members: members.filter(({ columns }) => columns.length),
});

function placed({ key, isWhole }: JsonPart, { output, row }: Carried, isTable: boolean): Output {
  if (key !== undefined) return objectOf([{ ...(isTable ? objectOf(row!) : output), name: nameKey(key) }]);
  if (isWhole && row) return objectOf(row);
  return { ...output, isNested: true, members: isWhole ? output.members : undefined };
}

export class Carrier {
  constructor(
    private readonly scope: Scope,
    private readonly expressions: Expressions,
    private readonly query: RewriteQuery,
  ) {}

  carry(node: Node, isInJson: boolean): Carried {
    const { scope } = this;
    const parts =
      jsonPartsOf(node) ??
      (isInJson && is(node, 'RawNode') ? node.parameters.map((one) => ({ node: one })) : undefined);
    if (parts) return this.json(node, parts);
    if (isQuery(node)) {
      const { node: rewritten, outputs } = this.query(node, scope);
      return { node: rewritten, output: eitherOutput(outputs), row: outputs };
    }
    const row = is(node, 'TableNode') ? scope.source(node.table.identifier.name)?.outputs : undefined;
    if (row) return { node, output: objectOf(row), row };
    const own = isInJson ? scope.resolve(is(node, 'TableNode') ? asReference(node) : node) : undefined;
    return own ? { node, output: own } : { node: this.expressions.rewrite(node), output: eitherOutput([]) };
  }

  private json(node: Node, parts: readonly JsonPart[]): Carried {
    const rewritten = new Map<Node, Node>();
    const outputs = parts.map((part) => {
      const carried = this.carry(part.node, true);
      rewritten.set(part.node, carried.node);
      // Inside a call, a subquery gives one value. Only after FROM does it give rows.
      const isValue =
        isQuery(part.node) && !(is(node, 'RawNode') && /\bfrom\b/i.test(node.sqlFragments.join()));
      return placed(
        part,
        isValue ? { ...carried, row: undefined } : carried,
        is(part.node, 'TableNode') && !!carried.row,
      );
    });
    // What is no part is a key, a list of parts, or a clause such as the ORDER BY of an aggregate.
    const rebuilt = (child: Node): Node =>
      rewritten.get(child) ??
      (is(child, 'RawNode') ? mapChildren(child, rebuilt) : this.expressions.rewrite(child));
    return { node: mapChildren(node, rebuilt), output: { ...eitherOutput(outputs), isNested: true } };
  }
}
