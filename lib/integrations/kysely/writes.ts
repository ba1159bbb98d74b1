// What inserts and updates store in an encrypted column, and in its companion.
import type { ColumnNode, ColumnUpdateNode, InsertQueryNode } from 'kysely';
import type { Column } from './columns';
import {
  type Node,
  call,
  columnName,
  nameKey,
  is,
  itemsOf,
  list,
  sibling,
  unwrapped,
  wordsIn,
} from './nodes';
import type { Output, Scope } from './scope';
import { derivations, derived } from './shared';
import { indexOf } from './substrings';

type Rewrite = (node: Node) => Node;

const encryptedIn = ({ targets }: Scope): Column[] =>
  targets.flatMap(({ isTable, outputs }) => (isTable ? outputs.flatMap(({ columns }) => columns) : []));
const isNamed = (node: Node, name: string | undefined): boolean =>
  name !== undefined && nameKey(columnName(node) ?? '') === nameKey(name);

/** The value to store, and the companion's. */
function stored(column: Column, given: Node, scope: Scope): [Node, Node] {
  const node = unwrapped(given);
  const isDefault = node.kind === 'DefaultInsertValueNode';
  if (isDefault) return [node, node];
  if (is(node, 'ValueNode')) {
    const text = column.textOf(derivations.has(node) ? derivations.get(node)!.plain : node.value);
    return [
      derived(text, (plain) => column.fitting(column.encrypt(plain), 'own'), column.name),
      derived(
        text,
        (plain) => (column.companion ? column.fitting(indexOf(column, plain), 'companion') : null),
        column.name,
      ),
    ];
  }
  return (
    copied(column, node, scope) ??
    column.refuse('set from an expression or another column', 'pass the value itself')
  );
}

/** The same for what only passes the column's own ciphertext on: `excluded.email`, `values(email)` or a `coalesce`. */
function copied(column: Column, node: Node, scope: Scope): [Node, Node] | undefined {
  const written =
    is(node, 'RawNode') && /^\s*values\(\s*`?(\w+)`?\s*\)\s*$/i.exec(node.sqlFragments.join('?'))?.[1];
  if (written) return copied(column, call('values', [sibling(node, written)]), scope);
  if (is(node, 'FunctionNode') && /^(?:values|coalesce)$/i.test(node.func)) {
    const parts = node.arguments.map((argument) => copied(column, argument, scope));
    if (parts.includes(undefined)) return undefined;
    return [0, 1].map((at) =>
      call(
        node.func,
        parts.map((part) => part![at]),
      ),
    ) as [Node, Node];
  }
  const from = scope.resolve(node);
  const isOwn =
    from?.columns.length === 1 && from.columns[0] === column && (from.source.isTable || !column.companion);
  return isOwn ? [node, column.companionOf(node)] : undefined;
}

/** Whether the name is a companion's. Its given value is dropped, since it follows from its column's. */
function isCompanion(name: Node, written: readonly Node[], scope: Scope): boolean {
  const owner = encryptedIn(scope).find(({ companion }) => isNamed(name, companion));
  if (owner && !written.some((other) => isNamed(other, owner.name)))
    owner.refuse('parted from its companion', `do not write ${owner.companion}`);
  return owner !== undefined;
}

/** The encrypted column that an update sets, if it is one. */
function columnSetBy(written: Node, scope: Scope): Column | undefined {
  const words = wordsIn(written).map(nameKey);
  const isMentioned = ({ name, companion }: Column): boolean =>
    words.includes(nameKey(name)) || words.includes(nameKey(companion ?? name));
  if (scope.targets.some(({ isRaw }) => isRaw))
    scope.all.find(isMentioned)?.refuse('written in a table that is raw SQL', 'name the table');
  if (columnName(written) === undefined)
    return encryptedIn(scope).find(isMentioned)?.refuse('written through an expression', 'name the column');
  const table = is(written, 'ReferenceNode') ? written.table?.table.identifier.name : undefined;
  if (table !== undefined && scope.source(table)) return scope.resolve(written)?.columns[0];
  // A listed column exists, so if another table has one of that name too, the database refuses the query.
  return encryptedIn(scope).find(({ name }) => isNamed(written, name));
}

export function rewriteUpdates(
  updates: readonly ColumnUpdateNode[],
  scope: Scope,
  rewrite: Rewrite,
): ColumnUpdateNode[] {
  const names = updates.map(({ column }) => column);
  return updates.flatMap((update) => {
    const column = columnSetBy(update.column, scope);
    if (!column)
      return isCompanion(update.column, names, scope) ? [] : [{ ...update, value: rewrite(update.value) }];
    const [value, index] = stored(column, update.value, scope);
    return [
      { ...update, value },
      ...(column.companion ? [{ ...update, column: column.companionOf(update.column), value: index }] : []),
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
    columns: withCompanions((at) => [names[at], targets[at]?.companionOf(names[at])]) as ColumnNode[],
    values: { ...values, values: rows } as Node,
  };
}
