import type { KyselyPlugin, QueryId, RootOperationNode, UnknownRow } from 'kysely';
import type { PolicySource } from '../../config/resolve';
import { tokenKeysOf } from '../../config/token-keys';
import { type Engine, createEngines, currentLayers } from '../../masker/engine';
import type { Keys } from '../../strategies/keys';
import { revealWith } from '../../strategies/token';
import { type Node, aliasOf, columnName, eachNode, folded, is, mapChildren } from './nodes';
import { decryptions, derivations, derived } from './shared';

function withTokensRestored(node: Node, keys: readonly Keys[]): Node {
  const restore = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(restore) : (revealWith(keys, value) ?? value);
  if (is(node, 'PrimitiveValueListNode')) return { ...node, values: restore(node.values) } as Node;
  if (!is(node, 'ValueNode')) return mapChildren(node, (child) => withTokensRestored(child, keys));
  const made = derivations.get(node);
  return made ? derived(restore(made.plain), made.derive) : ({ ...node, value: restore(node.value) } as Node);
}

/** The columns whose values an expression passes on. A count or a test passes on none. */
function columnsIn(node: Node): string[] {
  const name = columnName(node);
  if (name !== undefined) return [name];
  const isTest =
    is(node, 'BinaryOperationNode') &&
    !(is(node.operator, 'OperatorNode') && /^(?:\|\||[-+*/]|->>?)$/.test(node.operator.operator));
  if (
    isTest ||
    is(node, 'UnaryOperationNode') ||
    (is(node, 'AggregateFunctionNode') && /^count$/i.test(node.func))
  )
    return [];
  if (is(node, 'RawNode') && /\bjson/i.test(node.sqlFragments.join())) return [];
  const names: string[] = [];
  mapChildren(node, (child, key) => {
    if (is(node, 'SelectQueryNode') ? key === 'selections' : key !== 'over' && key !== 'orderBy')
      names.push(...columnsIn(child));
    return child;
  });
  return names;
}

interface Seen {
  /** For each alias, the columns that it stands for. */
  readonly aliases: Map<string, Set<string>>;
  /** The plugins that had seen the query before, and so will have seen its result. */
  readonly earlier: ReadonlySet<object>;
}

function noteAliases(query: Node, aliases: Seen['aliases']): void {
  eachNode(query, (node) => {
    if (!is(node, 'SelectionNode') || !is(node.selection, 'AliasNode')) return;
    const alias = folded(aliasOf(node.selection) ?? '');
    aliases.set(alias, new Set([...(aliases.get(alias) ?? []), ...columnsIn(node.selection.node)]));
  });
}

/** The name to mask a column of the result by: its own, or else that of a column with a rule that it was made from. */
function nameWithRule(key: string, { aliases }: Seen, { policy: { leaves, paths } }: Engine): string {
  const names = new Set([key]);
  for (const name of names) {
    if (paths?.step(name)?.rule ?? leaves.verdict(name).isNamed) return name;
    for (const source of aliases.get(folded(name)) ?? []) names.add(source);
  }
  return key;
}

function maskRows(rows: readonly UnknownRow[], seen: Seen | undefined, engine: Engine): UnknownRow[] {
  const renamed = Object.keys(rows[0] ?? {})
    .map((key) => [key, seen ? nameWithRule(key, seen, engine) : key])
    .filter(([key, name]) => key !== name);
  return rows.map((row) => {
    const call = engine.startResponse();
    const mask = (data: UnknownRow): UnknownRow =>
      engine.value({ ...data }, call, { audience: 'responses' }) as UnknownRow;
    const masked = mask(row);
    for (const [key, name] of renamed) {
      const one = mask({ [name]: row[key] });
      if (name in one) masked[key] = one[name];
      else delete masked[key];
    }
    return masked;
  });
}

/** A plugin that masks results by column name. For one query, pass it to that query's `withPlugin()`. */
export function maskResults(policy?: PolicySource): KyselyPlugin {
  const { base: engine } = createEngines(policy);
  const keys = tokenKeysOf(currentLayers(policy));
  const queries = new WeakMap<QueryId, Seen>();
  return {
    transformQuery({ node, queryId }) {
      const seen = queries.get(queryId) ?? {
        aliases: new Map(),
        earlier: new Set(decryptions.get(queryId)?.keys()),
      };
      queries.set(queryId, seen);
      noteAliases(node, seen.aliases);
      return keys.length ? (withTokensRestored(node, keys) as RootOperationNode) : node;
    },
    async transformResult({ result, queryId }) {
      if (!engine.policy.enabled) return result;
      const seen = queries.get(queryId);
      let { rows } = result;
      for (const [plugin, decryption] of decryptions.get(queryId) ?? []) {
        if (!seen || seen.earlier.has(plugin)) continue;
        rows = decryption.decrypt(rows);
        decryption.isDoneByMask = true;
      }
      return { ...result, rows: maskRows(rows, seen, engine) };
    },
  };
}
