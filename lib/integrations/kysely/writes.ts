// What inserts and updates store in an encrypted column, and in its companion.
import type { ColumnNode, ColumnUpdateNode, InsertQueryNode } from 'kysely';
import type { Column } from './columns';
import { type Node, columnName, folded, is, itemsOf, list, sibling, unwrapped } from './nodes';
import type { Output, Scope } from './scope';
import { derivations, derived } from './shared';
import { indexOf } from './substrings';

type Rewrite = (node: Node) => Node;

const encryptedIn = ({ target }: Scope): Column[] =>
  target?.isTable ? target.outputs.flatMap(({ columns }) => columns) : [];
const isNamed = (node: Node, name: string | undefined): boolean =>
  name !== undefined && folded(columnName(node) ?? '') === folded(name);

/** The value to store, and the companion's. */
function stored(column: Column, given: Node, scope: Scope): [Node, Node] {
  const node = unwrapped(given);
  const isDefault = node.kind === 'DefaultInsertValueNode';
  if (isDefault) return [node, node];
  if (is(node, 'ValueNode')) {
    const text = column.textOf(derivations.has(node) ? derivations.get(node)!.plain : node.value);
    return [
      derived(text, (plain) => column.encrypt(plain)),
      derived(text, (plain) => (column.companion ? indexOf(column, plain) : null)),
    ];
  }
  // As in an upsert's excluded.email.
  const from = scope.resolve(node);
  if (from?.columns.length === 1 && from.columns[0] === column && (from.source.isTable || !column.companion))
    return [node, sibling(node, column.companion ?? '')];
  return column.refuse('set from an expression or another column', 'pass the value itself');
}

/** Whether the name is a companion's. Its given value is dropped, since it follows from its column's. */
function isCompanion(name: Node, written: readonly Node[], scope: Scope): boolean {
  const owner = encryptedIn(scope).find(({ companion }) => isNamed(name, companion));
  if (owner && !written.some((other) => isNamed(other, owner.name)))
    owner.refuse('parted from its companion', `do not write ${owner.companion}`);
  return owner !== undefined;
}

export function rewriteUpdates(
  updates: readonly ColumnUpdateNode[],
  scope: Scope,
  rewrite: Rewrite,
): ColumnUpdateNode[] {
  const names = updates.map(({ column }) => column);
  return updates.flatMap((update) => {
    const own =
      is(update.column, 'ReferenceNode') && update.column.table
        ? scope.resolve(update.column)?.columns
        : undefined;
    const column = own?.[0] ?? encryptedIn(scope).find(({ name }) => isNamed(update.column, name));
    if (!column)
      return isCompanion(update.column, names, scope) ? [] : [{ ...update, value: rewrite(update.value) }];
    const [value, index] = stored(column, update.value, scope);
    return [
      { ...update, value },
      ...(column.companion
        ? [{ ...update, column: sibling(update.column, column.companion), value: index }]
        : []),
    ];
  });
}

/** A ciphertext opens only in the column that it was made for. */
function checkCopy(targets: readonly (Column | undefined)[], outputs: readonly Output[]): void {
  for (let at = 0; at < Math.max(targets.length, outputs.length); at++) {
    const [target, from = [], isStarred] = [
      targets[at],
      outputs[at]?.columns,
      outputs.some((output) => output.isStarred),
    ];
    const isSame = from.length === 1 && from[0] === target && !target.companion && !isStarred;
    if (!isSame)
      (target ?? from[0])?.refuse('copied by insert from a select', 'read the rows, and insert their values');
  }
}

export function rewriteInsert(
  node: InsertQueryNode,
  scope: Scope,
  rewrite: Rewrite,
  query: (node: Node) => { node: Node; outputs: readonly Output[] },
): Pick<InsertQueryNode, 'columns' | 'values'> {
  const { columns: names, values } = node;
  const encrypted = encryptedIn(scope);
  if (!values) return {};
  if (!names) encrypted[0]?.refuse('written without a list of columns', 'name them');
  const targets = (names ?? []).map((name) => encrypted.find((column) => isNamed(name, column.name)));
  if (!is(values, 'ValuesNode')) {
    const selected = query(values);
    checkCopy(targets, selected.outputs);
    return { values: selected.node };
  }
  if (!names || !encrypted.length) return { values: rewrite(values) };

  const isKept = names.map((name) => !isCompanion(name, names, scope));
  const withCompanions = <T>(pair: (at: number) => readonly T[]): T[] =>
    names.flatMap((_, at) => (isKept[at] ? pair(at).slice(0, targets[at]?.companion ? 2 : 1) : []));
  const rows = values.values.map((row) => {
    const items = itemsOf(row)!;
    return list(
      withCompanions((at) => (targets[at] ? stored(targets[at], items[at], scope) : [rewrite(items[at])])),
    );
  });
  return {
    columns: withCompanions((at) => [
      names[at],
      sibling(names[at], targets[at]?.companion ?? ''),
    ]) as ColumnNode[],
    values: { ...values, values: rows } as Node,
  };
}
