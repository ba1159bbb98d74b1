// Under which names a query gives out its columns. Scopes are not told apart: a name too many only masks more.
import { jsonPartsOf } from './json-building';
import {
  type Node,
  aliasOf,
  columnName,
  eachNode,
  is,
  isQuery,
  mapChildren,
  nameKey,
  unwrapped,
} from './nodes';

/** The column and the keys of a path into JSON. */
function stepsIn(reference: Node): string[] {
  const steps: string[] = [];
  eachNode(reference, (node) => {
    const step = columnName(node) ?? (node as { value?: unknown }).value;
    if (typeof step === 'string') steps.push(step);
  });
  return steps;
}

/** Stands for the names that a database makes up for expressions without one, such as `lower(email)`. */
const MADE_UP = '?column?';

/** The columns whose values an expression passes on. A count or a test passes on none. */
function columnsIn(node: Node): string[] {
  const name = columnName(node);
  if (name !== undefined) return [name];
  // Kysely takes the text in jsonAgg('email') for a table.
  if (is(node, 'TableNode')) return [node.table.identifier.name];
  if (node.kind === 'JSONReferenceNode') return stepsIn(node);
  const isTest =
    is(node, 'BinaryOperationNode') &&
    !(is(node.operator, 'OperatorNode') && /^(?:\|\||[-+*/]|->>?)$/.test(node.operator.operator));
  if (
    isTest ||
    is(node, 'UnaryOperationNode') ||
    (is(node, 'AggregateFunctionNode') && /^count$/i.test(node.func))
  )
    return [];
  const parts = jsonPartsOf(node);
  // What stands under a key is masked by that key.
  if (parts)
    return parts.flatMap(({ node: part, key, isWhole }) =>
      key !== undefined || (isWhole && isQuery(part)) ? [] : columnsIn(part),
    );
  const names: string[] = [];
  mapChildren(node, (child, key) => {
    if (is(node, 'SelectQueryNode') ? key === 'selections' : key !== 'over' && key !== 'orderBy')
      names.push(...columnsIn(child));
    return child;
  });
  return names;
}

function nameOf(selected: Node): string | undefined {
  return is(selected, 'AliasNode') ? aliasOf(selected) : columnName(selected);
}

function selectionsOf(query: Node): Node[] {
  const { selections, returning } = unwrapped(query) as {
    selections?: Node[];
    returning?: { selections: Node[] };
  };
  return (selections ?? returning?.selections ?? []).map((one) =>
    is(one, 'SelectionNode') ? one.selection : one,
  );
}

function buildsJson(node: Node): boolean {
  let isFound = false;
  eachNode(node, (inner) => (isFound ||= jsonPartsOf(inner) !== undefined));
  return isFound;
}

export class Aliases {
  private readonly sources = new Map<string, Set<string>>();
  private readonly json = new Set<string>();
  /** Columns are renamed by position behind a `*`, so it is not known which is which. */
  private hasLostTrack = false;

  /** Whether each column of the query could be followed. */
  add(query: Node): boolean {
    this.hasLostTrack = false;
    eachNode(query, (node) => {
      if (is(node, 'SelectionNode') && is(node.selection, 'AliasNode'))
        this.note(nameOf(node.selection), node.selection.node);
      if (is(node, 'SelectionNode') && nameOf(node.selection) === undefined && !isStar(node.selection))
        for (const name of [MADE_UP, (node.selection as { func?: string }).func])
          this.note(name, node.selection);
      for (const { key, node: part } of jsonPartsOf(node) ?? []) this.note(key, part);
      if (is(node, 'CommonTableExpressionNode'))
        this.byPosition(node.name.columns?.map(columnName) ?? [], node.expression);
      if (is(node, 'SelectQueryNode'))
        for (const { expression } of node.setOperations ?? [])
          this.byPosition(selectionsOf(node).map(nameOf), expression);
    });
    return !this.hasLostTrack;
  }

  /** A name, and those of all the columns that it may stand for. */
  namesFor(key: string): Set<string> {
    const names = new Set(key.includes('(') ? [key, MADE_UP] : [key]);
    for (const name of names) for (const source of this.sources.get(nameKey(name)) ?? []) names.add(source);
    return names;
  }

  /** Whether the query builds JSON under this name. */
  isJson(key: string): boolean {
    return [...this.namesFor(key)].some((name) => this.json.has(nameKey(name)));
  }

  private note(alias: string | undefined, node: Node): void {
    if (alias === undefined) return;
    const key = nameKey(alias);
    this.sources.set(key, new Set([...(this.sources.get(key) ?? []), ...columnsIn(node)]));
    if (buildsJson(node)) this.json.add(key);
  }

  private byPosition(names: readonly (string | undefined)[], query: Node): void {
    const [selections, inner] = [selectionsOf(query), unwrapped(query)];
    // With a * on both sides, the tables are taken to be alike.
    if (names.length && selections.some(isStar) === names.some((name) => name !== undefined))
      this.hasLostTrack = true;
    selections.forEach((selected, at) =>
      this.note(names[at], is(selected, 'AliasNode') ? selected.node : selected),
    );
    if (is(inner, 'SelectQueryNode'))
      for (const { expression } of inner.setOperations ?? []) this.byPosition(names, expression);
  }
}

const isStar = (node: Node): boolean => is(is(node, 'ReferenceNode') ? node.column : node, 'SelectAllNode');
