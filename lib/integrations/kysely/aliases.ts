// The names under which a query gives out its columns. All subqueries share one set of names, so a clash only masks more.
import { jsonPartsOf } from './json-building';
import { type Extracted, type Origin, extractedBy } from './json-members';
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
import { type SqlToken, sqlTokensOf, syntaxAt } from './sql-tokens';

/** Stands for the names that a database makes up for expressions without one, such as `lower(email)`. */
const MADE_UP = '?column?';

/** The tokens of a node, without the parts that it puts under a key of new JSON. */
function tokensIn(node: Node): SqlToken[] {
  const keyed = new Set<Node>();
  eachNode(node, (inner) => {
    for (const { key, node: part } of jsonPartsOf(inner) ?? []) if (key !== undefined) keyed.add(part);
  });
  return sqlTokensOf(node, (inner) => keyed.has(inner));
}

/** The members that a node takes out of JSON columns. */
const extractedIn = (node: Node): Extracted => extractedBy(tokensIn(node));

/** The raw SQL of a common table has brackets around it: `(select …)`. */
function withoutOuterBrackets(tokens: SqlToken[]): SqlToken[] {
  let depth = 0;
  const end = tokens.findIndex(
    (_, at) => !(depth += Number(syntaxAt(tokens, at) === '(') - Number(syntaxAt(tokens, at) === ')')),
  );
  return end > 0 && end === tokens.length - 1 ? tokens.slice(1, -1) : tokens;
}

/** The columns and members whose values an expression passes on. A count or a test passes on none. */
function originsIn(node: Node, isInExtracted = false): Origin[] {
  const name = columnName(node);
  if (name !== undefined) return [[name]];
  // Kysely takes the text in jsonAgg('email') for a table.
  if (is(node, 'TableNode')) return [[node.table.identifier.name]];
  const isTest =
    is(node, 'BinaryOperationNode') &&
    !(is(node.operator, 'OperatorNode') && /^(?:\|\||[-+*/]|[-#]>>?)$/.test(node.operator.operator));
  if (
    isTest ||
    is(node, 'UnaryOperationNode') ||
    (is(node, 'AggregateFunctionNode') && /^count$/i.test(node.func))
  )
    return [];
  const mayExtract = /^(?:Raw|Function|BinaryOperation|JSONReference)Node$/.test(node.kind);
  const origins = mayExtract && !isInExtracted ? extractedIn(node).origins : [];
  // extractedIn() has read the children too, up to a subquery.
  const inChild = (child: Node): Origin[] =>
    originsIn(child, !isQuery(node) && (mayExtract || isInExtracted));
  const parts = jsonPartsOf(node);
  // What stands under a key is masked by that key.
  for (const { node: part, key, isWhole } of parts ?? [])
    if (key === undefined && !(isWhole && isQuery(part))) origins.push(...inChild(part));
  if (!parts)
    mapChildren(node, (child, key) => {
      if (is(node, 'SelectQueryNode') ? key === 'selections' : key !== 'over' && key !== 'orderBy')
        origins.push(...inChild(child));
      return child;
    });
  return origins;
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

const CONDITIONS = /^(?:Where|On|OnConflict|Having|OrderBy|GroupBy|ColumnUpdate|Values)Node$/;
const isStatement = (node: Node): boolean =>
  is(node, 'RawNode') && /\b(?:select|returning)\b/i.test(node.sqlFragments.join(' '));

/** A change of the schema gives no rows, nor does a write without `returning` or `output`. */
function givesRows(query: Node): boolean {
  if (!is(query, 'RawNode')) return is(query, 'SelectQueryNode') || 'returning' in query || 'output' in query;
  const text = query.sqlFragments.join(' ');
  const isWrite = /^\s*(?:insert|update|delete|create|alter)\b[^;]*;?\s*$/i.test(text);
  return !isWrite || /\b(?:returning|output)\b/i.test(text);
}

/** The JSON members that a query may give out under a name that `Aliases` does not know. */
export function unfollowedIn(query: Node): Origin[] {
  const unfollowed: Origin[] = [];
  /** `isRead` is true where the tokens of an enclosing expression have included the node. */
  function visit(node: Node, isRead: boolean): void {
    if (CONDITIONS.test(node.kind)) return;
    const isSelection = is(node, 'SelectionNode');
    const isReadNow = !isRead && (isSelection || is(node, 'RawNode') || is(node, 'FunctionNode'));
    if (isReadNow && (node !== query || isStatement(node))) {
      const selected = isSelection ? node.selection : node;
      const tokens = tokensIn(is(selected, 'AliasNode') ? selected.node : selected);
      const { origins, lost, misnamed } = extractedBy(isSelection ? tokens : withoutOuterBrackets(tokens));
      unfollowed.push(...lost);
      // An alias from as() holds for all that the expression passes on. A function that serves as a table has none.
      if (!isSelection && !isStatement(node)) unfollowed.push(...origins);
      else if (!is(selected, 'AliasNode')) unfollowed.push(...misnamed);
    }
    mapChildren(node, (child, key) => {
      if (key !== 'distinctOn' && key !== 'whens') visit(child, !isQuery(node) && (isRead || isReadNow));
      return child;
    });
  }
  if (givesRows(query)) visit(query, false);
  return unfollowed;
}

function buildsJson(node: Node): boolean {
  let isFound = false;
  eachNode(node, (inner) => (isFound ||= jsonPartsOf(inner) !== undefined));
  return isFound;
}

export class Aliases {
  /** The origins of each name. The inner key is the origin as JSON, which keeps out duplicates. */
  private readonly sources = new Map<string, Map<string, Origin>>();
  private readonly json = new Set<string>();
  private readonly selected = new Set<string>();
  private hasStar = false;
  /** A union or a common table renames the columns of a `*`, whose order is not known. */
  private hasLostTrack = false;

  /** Whether each column of the query could be followed. */
  add(query: Node): boolean {
    eachNode(query, (node) => {
      this.hasStar ||= is(node, 'SelectAllNode');
      if (is(node, 'SelectionNode')) this.selected.add(nameKey(nameOf(node.selection) ?? MADE_UP));
      if (is(node, 'SelectionNode') && !nameOf(node.selection)) this.noteRaw(node.selection);
      if (isStatement(node)) this.noteRaw(node);
      if (is(node, 'SelectionNode') && is(node.selection, 'AliasNode'))
        this.note(nameOf(node.selection), node.selection.node);
      if (is(node, 'SelectionNode') && nameOf(node.selection) === undefined && !isStar(node.selection))
        for (const name of [MADE_UP, (node.selection as { func?: string }).func])
          this.note(name, node.selection);
      for (const { key, node: part } of jsonPartsOf(node) ?? []) this.note(key, part);
      if (is(node, 'CommonTableExpressionNode')) this.byPosition(node.name.columns ?? [], node.expression);
      if (is(node, 'SelectQueryNode'))
        for (const { expression } of node.setOperations ?? [])
          this.byPosition(selectionsOf(node), expression);
    });
    return !this.hasLostTrack;
  }

  merge(other: Aliases): void {
    for (const [name, origins] of other.sources) this.noteOrigins(name, [...origins.values()]);
    for (const name of other.json) this.json.add(name);
  }

  equals(other: Aliases): boolean {
    const textOf = ({ sources, json }: Aliases): string =>
      JSON.stringify([[...sources].map(([name, origins]) => [name, ...origins.keys()]), [...json]]);
    return textOf(this) === textOf(other);
  }

  /** The aliases, and the keys of JSON that the query builds. */
  get names(): string[] {
    return [...this.sources.keys()];
  }

  /** Whether the query's result may have a column or a JSON key of this name. */
  mayGive(name: string): boolean {
    return this.hasStar || this.selected.has(name) || this.sources.has(name);
  }

  /** A name, and those of all the columns and members that it may stand for. */
  namesFor(key: string): Set<string> {
    const names = new Set(spellingsOf(key));
    for (const name of names)
      for (const origin of this.sources.get(nameKey(name))?.values() ?? [])
        for (const step of origin) names.add(step);
    return names;
  }

  /** The columns and members that a name may stand for, through any number of aliases. */
  originsOf(key: string, passed = new Set<string>()): Origin[] {
    return spellingsOf(key).flatMap((name) => {
      if (passed.has(name)) return [];
      return [...(this.sources.get(nameKey(name))?.values() ?? [])].flatMap((origin) => [
        origin,
        ...this.originsOf(origin[0], new Set(passed).add(name)).map((outer) => [
          ...outer,
          ...origin.slice(1),
        ]),
      ]);
    });
  }

  /** Whether the query builds JSON under this name. */
  isJson(key: string): boolean {
    return [...this.namesFor(key)].some((name) => this.json.has(nameKey(name)));
  }

  private note(alias: string | undefined, node: Node): void {
    if (alias === undefined) return;
    this.noteOrigins(nameKey(alias), originsIn(node));
    if (buildsJson(node)) this.json.add(nameKey(alias));
  }

  private noteOrigins(name: string, origins: readonly Origin[]): void {
    const known = this.sources.get(name) ?? new Map<string, Origin>();
    for (const origin of origins) known.set(JSON.stringify(origin), origin);
    this.sources.set(name, known);
  }

  /** Raw SQL names its columns itself, as in `select profile->>'phone' as tel`. */
  private noteRaw(node: Node): void {
    for (const { names, origins } of extractedIn(node).items)
      for (const name of [MADE_UP, ...names.filter(Boolean)]) this.noteOrigins(nameKey(name), origins);
  }

  /** `naming` are the columns of a common table, or the selections of a union's first query. */
  private byPosition(naming: readonly Node[], query: Node): void {
    const [selections, inner] = [selectionsOf(query), unwrapped(query)];
    const names = naming.map(nameOf);
    // With a * at the same places on both sides, the tables are taken to be alike.
    const isAlike = naming.map(isStar).join() === selections.map(isStar).join();
    if (names.length && !isAlike && selections.some(isStar) === names.some((name) => name !== undefined))
      this.hasLostTrack = true;
    selections.forEach((selected, at) =>
      this.note(names[at], is(selected, 'AliasNode') ? selected.node : selected),
    );
    if (is(inner, 'RawNode') && names.length)
      for (const { position, origins } of extractedIn(inner).items) {
        // A * on either side shifts the positions, so the member may be in any column.
        const isShifted = naming.some(isStar) || sqlTokensOf(inner).some(({ text }) => text === '*');
        for (const name of isShifted ? names : [names[position]])
          this.noteOrigins(nameKey(name ?? MADE_UP), origins);
      }
    if (is(inner, 'SelectQueryNode'))
      for (const { expression } of inner.setOperations ?? []) this.byPosition(naming, expression);
  }
}

/** SQLite and MariaDB name an expression by its text. */
const spellingsOf = (key: string): string[] => (/\(|->/.test(key) ? [key, MADE_UP] : [key]);

const isStar = (node: Node): boolean => is(is(node, 'ReferenceNode') ? node.column : node, 'SelectAllNode');
