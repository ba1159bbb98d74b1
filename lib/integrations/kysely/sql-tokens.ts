// An expression as a flat list, which is the same for `eb.fn('json_extract', …)` and for that call in raw SQL.
import type { JSONPathNode } from 'kysely';
import { type Node, columnName, is, isQuery, mapChildren } from './nodes';

export interface SqlToken {
  /** A `word` is a keyword or a name, and a `value` is a literal or a parameter. */
  readonly kind: 'word' | 'value' | 'sign';
  readonly text: string;
  /** The word is a name and never a keyword, as in `"from"` or `eb.ref('from')`. */
  readonly isName?: boolean;
  /** A parameter as it was given. */
  readonly given?: unknown;
}

const TOKEN =
  /--.*|\/\*[^]*?\*\/|'((?:[^']|'')*)'|"([^"]*)"|`([^`]*)`|(\d+\b|-(?<=->>?\s*-)\d+)|([\p{L}\w$]+)|(->>?|#>>?|::|[<>!]?=|<>|\S)/gu;

const sign = (text: string): SqlToken => ({ kind: 'sign', text });
const word = (text: string): SqlToken => ({ kind: 'word', text });
const quotedName = (text: string): SqlToken => ({ kind: 'word', text, isName: true });
const parameter = (given: unknown): SqlToken => ({
  kind: 'value',
  text: typeof given === 'object' && !Array.isArray(given) ? '' : stepsAsText(given),
  given,
});
/** The driver sends `['a', 'b']` as `{a,b}`. */
const stepsAsText = (given: unknown): string =>
  Array.isArray(given) ? `{${given.filter((one) => typeof one !== 'object').join()}}` : String(given);

function tokensOfText(sql: string): SqlToken[] {
  return [...sql.matchAll(TOKEN)].flatMap(([, string, quoted, ticked, number, name, other]): SqlToken[] => {
    // MariaDB takes "$.phone" for a string.
    const literal = string?.replaceAll("''", "'") ?? number ?? (quoted?.startsWith('$') ? quoted : undefined);
    if (literal !== undefined) return [parameter(literal)];
    const text = quoted ?? ticked;
    if (text !== undefined) return [quotedName(text)];
    return name !== undefined ? [word(name)] : other ? [sign(other)] : [];
  });
}

export const SET_OPERATION = /^(?:union|intersect|except)$/;

/** A keyword or a sign in lower case. A value or a name, such as `mail.from`, gives an empty text. */
export function syntaxAt(tokens: readonly SqlToken[], at: number): string {
  const [before, token] = [tokens[at - 1], tokens[at]];
  if (!token || token.kind === 'value' || token.isName) return '';
  const isName = token.kind === 'word' && before?.kind === 'sign' && before.text === '.';
  return isName ? '' : token.text.toLowerCase();
}

/** The tokens of an expression. A subquery, or a node for which `isSkipped` is true, becomes one empty word. */
export function sqlTokensOf(root: Node, isSkipped: (node: Node) => boolean = () => false): SqlToken[] {
  const inner = (node: Node): SqlToken[] => (isQuery(node) || isSkipped(node) ? [word('')] : tokens(node));
  function tokens(node: Node): SqlToken[] {
    const name = columnName(node);
    if (name !== undefined) return [quotedName(name)];
    if (is(node, 'ValueNode')) return [parameter(node.value)];
    if (is(node, 'OperatorNode')) return tokensOfText(node.operator);
    if (is(node, 'RawNode'))
      return node.sqlFragments.flatMap((text, at) => [
        ...tokensOfText(text),
        ...node.parameters.slice(at, at + 1).flatMap(inner),
      ]);
    if (is(node, 'JSONPathNode'))
      return [...(node.inOperator ? [sign('->')] : []), parameter(pathText(node))];
    if (is(node, 'JSONOperatorChainNode')) return node.values.flatMap((key) => [sign('->'), ...inner(key)]);
    const children: SqlToken[][] = [];
    mapChildren(node, (child) => (children.push(inner(child)), child));
    const { func } = node as { func?: string };
    if (func === undefined) return children.flat();
    return [word(func), sign('('), ...children.flatMap((child) => [...child, sign(',')]), sign(')')];
  }
  return tokens(root);
}

const pathText = ({ pathLegs }: JSONPathNode): string =>
  `$${pathLegs.map(({ value }) => `."${value}"`).join('')}`;

/** `$.a ? (@.b > 1).c` gives out `$.a.c`: the keys in a filter are only tested. */
function withoutFilters(path: string): string {
  let depth = 0;
  return path.replace(/"(?:[^"\\]|\\.)*"|\?\s*\(|[^]/g, (part) => {
    if (!depth && !/^\?\s*\(/.test(part)) return part;
    depth += part.endsWith('(') ? 1 : part === ')' ? -1 : 0;
    return '';
  });
}

/** The keys and indexes in `$.a[0]."b c"`, in `{a,0,b}`, or in a single key. */
export function stepsOf(text: string): string[] {
  const start = /^\s*(?:(?:lax|strict)\s+)?\$(?=[.[?*\s]|$)/.exec(text);
  if (!start && !text.startsWith('{')) return [text];
  const steps = start
    ? withoutFilters(text.slice(start[0].length)).matchAll(/"([^"]*)"|[^.[\]\s]+/g)
    : text.matchAll(/"([^"]*)"|[^{},\s]+/g);
  return [...steps].map(([whole, quoted]) => quoted ?? whole);
}
