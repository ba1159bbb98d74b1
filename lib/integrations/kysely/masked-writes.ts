// What a client sends back of a masked row: tokens are restored, and masks are not stored.
import type { Engine } from '../../masker/engine';
import type { Keys } from '../../strategies/keys';
import { revealWith } from '../../strategies/token';
import type { Rule } from '../../text/span';
import { applyMask } from '../../text/writer';
import { MaskedColumnError } from './columns';
import {
  type Node,
  columnName,
  eachNode,
  is,
  isQuery,
  itemsOf,
  list,
  mapChildren,
  nameKey,
  withoutWrappers,
} from './nodes';
import { derivations, derived } from './shared';

type Change = (value: unknown, column?: string) => unknown;

const CONDITIONS = /^(?:Where|On|Having)Node$/;
const COMPARISONS = /^(?:[!=]?=|<>|(?:not )?(?:in|i?like)|is(?: not)?(?: distinct from)?|@>|<@|&&)$/;
const keep: Change = (value) => value;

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

export class MaskedWrites {
  private readonly listed: ReadonlySet<string>;

  constructor(
    private readonly engine: Engine,
    private readonly keys: readonly Keys[],
    tokenColumns: readonly string[],
  ) {
    this.listed = new Set(tokenColumns.map(nameKey));
  }

  rewrite(query: Node): Node {
    if (!is(query, 'RawNode')) return this.visit(query, keep);
    const mayWrite = /\b(?:insert|update|merge|replace|call|copy)\b/i.test(query.sqlFragments.join(' '));
    return this.visit(query, mayWrite ? this.refuseToken : this.restore);
  }

  private readonly restore: Change = (value) =>
    Array.isArray(value) ? value.map((item) => this.restore(item)) : (revealWith(this.keys, value) ?? value);

  private readonly refuseToken: Change = (value) => {
    if ([value].flat().every((one) => revealWith(this.keys, one) === undefined)) return value;
    throw new MaskedColumnError(
      'A token cannot be written through raw SQL or a subquery, where its column is not known. Fix: pass it to set() or values()',
    );
  };

  /** A token is restored in a condition, where its value stays in the database, and in a column that hides it again. */
  private visit(node: Node, change: Change): Node {
    if (is(node, 'ValueNode') || is(node, 'PrimitiveValueListNode')) return withParameters(node, change);
    if (is(node, 'ColumnUpdateNode'))
      return {
        ...node,
        value: this.visit(node.value, this.writing(columnName(withoutWrappers(node.column)))),
      } as Node;
    const isComparison =
      is(node, 'BinaryOperationNode') &&
      is(node.operator, 'OperatorNode') &&
      COMPARISONS.test(node.operator.operator);
    const isWrite = isQuery(node) && !is(node, 'SelectQueryNode');
    const inner =
      isComparison || CONDITIONS.test(node.kind) ? this.restore : isWrite ? this.onItsWay(node) : change;
    return mapChildren(node, (child) => {
      if (!is(node, 'InsertQueryNode') || !is(child, 'ValuesNode')) return this.visit(child, inner);
      const names = node.columns?.map(columnName) ?? [];
      return mapChildren(child, (row) =>
        list(itemsOf(row)!.map((item, at) => this.visit(item, this.writing(names[at])))),
      );
    });
  }

  /** A parameter in a subquery of a write may end up in any of the columns that are written. */
  private onItsWay(write: Node): Change {
    return (value) => {
      if (typeof value !== 'string') return value;
      this.refuseToken(value);
      if (!/[*•#[]/.test(value)) return value;
      eachNode(write, (node) => {
        const columns = is(node, 'InsertQueryNode')
          ? node.columns
          : is(node, 'ColumnUpdateNode')
            ? [node.column]
            : [];
        for (const column of columns ?? []) this.writing(columnName(column))(value);
      });
      return value;
    };
  }

  private writing(written: string | undefined): Change {
    const change: Change = (value, column = written) => {
      if (Array.isArray(value)) return value.map((item) => change(item, column));
      if (column === undefined || typeof value !== 'string') return value;
      const plain = revealWith(this.keys, value);
      if (plain !== undefined) return this.hidesAgain(column, plain, value) ? plain : value;
      if (!this.isMask(column, value)) return value;
      throw new MaskedColumnError(
        `${column} was given its own mask, which would overwrite the real value. Fix: leave masked columns out when you save a row`,
      );
    };
    return change;
  }

  private ruleOf(column: string, value: string): Rule | undefined {
    const { paths, leaves } = this.engine.policy;
    const state = paths?.step(column);
    const rule = state?.unlisted ?? state?.rule ?? leaves.ruleFor(column, value, {});
    return rule?.mask.kind === 'none' ? undefined : rule;
  }

  private hidesAgain(column: string, plain: string, token: string): boolean {
    const { engine } = this;
    // A detector may turn the value into this token wherever it stands.
    return (
      this.listed.has(nameKey(column)) ||
      !!this.ruleOf(column, plain) ||
      engine.text(plain, engine.startResponse()) === token
    );
  }

  /** Whether the text is what the column's mask makes of some value. */
  private isMask(column: string, text: string): boolean {
    const rule = this.engine.policy.enabled && text ? this.ruleOf(column, text) : undefined;
    if (!rule || rule.mask.kind === 'custom') return false;
    const call = this.engine.startResponse();
    const site = { budget: call.budget, context: () => ({ key: column, path: [column], parent: undefined }) };
    const originals = /[*•#]/.test(text)
      ? ['0', 'x'].map((char) => text.replace(/[*•#]/g, char))
      : [`${text}x`];
    return originals.some((original) => applyMask(rule, original, site, call) === text);
  }
}
