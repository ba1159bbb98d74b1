// What a client sends back of a masked row: tokens are restored, and masks are not stored.
import type { Engine } from '../../masker/engine';
import type { Keys } from '../../strategies/keys';
import { revealWith } from '../../strategies/token';
import { MaskedColumnError } from './columns';
import { type Node, eachNode, is, isQuery, itemsOf, list, mapChildren } from './nodes';
import { derivations, derived } from './shared';
import { sqlTokensOf, stepsOf } from './sql-tokens';
import { WrittenValues } from './written-values';

type Change = (value: unknown, column?: string) => unknown;

const CONDITIONS = /^(?:Where|On|Having)Node$/;
const COMPARISONS = /^(?:[!=]?=|<>|(?:not )?(?:in|i?like)|is(?: not)?(?: distinct from)?|@>|<@|&&)$/;
const keep: Change = (value) => value;

function refuseToken(): never {
  throw new MaskedColumnError(
    'A token cannot be written through raw SQL, a JSON function or a subquery, where its place is not known. Fix: pass it to set() or values()',
  );
}

/** The node with its parameters changed. One that encryptColumns has derived is derived anew. */
function withParameters(node: Node, change: Change): Node {
  if (is(node, 'PrimitiveValueListNode'))
    return { ...node, values: node.values.map((one) => change(one)) } as Node;
  const made = derivations.get(node);
  const given = made ? made.plain : (node as { value?: unknown }).value;
  const changed = change(given, made?.column);
  if (changed === given) return node;
  return made ? derived(changed, made.derive, made.column) : ({ ...node, value: changed } as Node);
}

/** The column that a write sets, and the keys in `set(eb.ref('profile', '->').key('phone'), …)`. */
function pathOf(target: Node | undefined): string[] {
  const tokens = target ? sqlTokensOf(target) : [];
  return [
    tokens.findLast(({ kind }) => kind === 'word')?.text ?? '',
    ...tokens.flatMap(({ kind, text }) => (kind === 'value' ? stepsOf(text) : [])),
  ];
}

export class MaskedWrites {
  private readonly values: WrittenValues;

  constructor(
    engine: Engine,
    private readonly keys: readonly Keys[],
    tokenColumns: readonly string[],
  ) {
    this.values = new WrittenValues(engine, keys, tokenColumns);
  }

  rewrite(query: Node): Node {
    if (!is(query, 'RawNode')) return this.visit(query, keep);
    const mayWrite = /\b(?:insert|update|merge|replace|call|copy)\b/i.test(query.sqlFragments.join(' '));
    return this.visit(query, mayWrite ? this.toUnknownColumn : this.restore);
  }

  private readonly restore: Change = (value) =>
    Array.isArray(value) ? value.map((item) => this.restore(item)) : (revealWith(this.keys, value) ?? value);

  /** The members of JSON have their keys, even where the column is not known. */
  private readonly toUnknownColumn: Change = (value) => {
    if ([value].flat().some((one) => revealWith(this.keys, one) !== undefined)) refuseToken();
    const isJson =
      typeof value === 'object' || (typeof value === 'string' && /^\s*(?:\{|\[\s*[{["])/.test(value));
    if (isJson) this.check([''], value);
    return value;
  };

  /** For a value that may not end up at this path, so that a token cannot be restored. */
  private check(path: readonly string[], value: unknown): void {
    if (!Object.is(this.values.toStore(path, value), value)) refuseToken();
  }

  /** A token is restored in a condition, where its value stays in the database, and in a column that hides it again. */
  private visit(node: Node, change: Change): Node {
    if (is(node, 'ValueNode') || is(node, 'PrimitiveValueListNode')) return withParameters(node, change);
    if (is(node, 'ColumnUpdateNode'))
      return { ...node, value: this.written(node.column, node.value) } as Node;
    const isComparison =
      is(node, 'BinaryOperationNode') &&
      is(node.operator, 'OperatorNode') &&
      COMPARISONS.test(node.operator.operator);
    const isWrite = isQuery(node) && !is(node, 'SelectQueryNode');
    const inner =
      isComparison || CONDITIONS.test(node.kind) ? this.restore : isWrite ? this.onItsWay(node) : change;
    return mapChildren(node, (child) => {
      if (!is(node, 'InsertQueryNode') || !is(child, 'ValuesNode')) return this.visit(child, inner);
      return mapChildren(child, (row) =>
        list(itemsOf(row)!.map((item, at) => this.written(node.columns?.[at], item))),
      );
    });
  }

  /** A parameter in a subquery of a write may end up in any of the columns that are written. */
  private onItsWay(write: Node): Change {
    return (value) => {
      this.toUnknownColumn(value);
      if (typeof value === 'string' && !/[*•#[{]/.test(value)) return value;
      eachNode(write, (node) => {
        const columns = is(node, 'InsertQueryNode')
          ? node.columns
          : is(node, 'ColumnUpdateNode')
            ? [node.column]
            : [];
        for (const column of columns ?? []) this.values.toStore(pathOf(column), value);
      });
      return value;
    };
  }

  private written(target: Node | undefined, node: Node): Node {
    const path = pathOf(target);
    // In json_set(profile, '$.phone', value) and json_object('phone', value), a value follows its path or key.
    const given = is(node, 'ValueNode') ? [] : sqlTokensOf(node).filter(({ kind }) => kind === 'value');
    for (let at = 1; at < given.length; at++) {
      const [member, value] = [[...path, ...stepsOf(given[at - 1].text)], given[at].given];
      if (Object.is(this.values.toStore(path, value), value)) this.check(member, value);
    }
    return this.visit(node, (value, column) => this.values.toStore(column ? [column] : path, value));
  }
}
