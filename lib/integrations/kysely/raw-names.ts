// The forms of raw SQL in which a column's name is certain. Any other form is taken to rename the column.
import { SET_OPERATION, type SqlToken, syntaxAt } from './sql-tokens';

/** The tokens outside brackets as one text, with `x` for a name or value: `lower(a) || b` gives `lower ( ) | | b`. */
function outlineOf(tokens: readonly SqlToken[]): string {
  let depth = 0;
  const outside = tokens
    .map((_, at) => syntaxAt(tokens, at) || 'x')
    .filter((text) => (/^[([]$/.test(text) ? !depth++ : /^[)\]]$/.test(text) ? !--depth : !depth));
  return outside.join(' ').replace(/^(?:distinct(?: on \( \))?|all) /, '');
}

/** These may follow a closing bracket, and name no table. */
const KEYWORD =
  /^(?:as|select|from|where|on|using|join|left|right|inner|cross|full|order|group|having|limit|and|or|in|is|not|over|filter|then|else|end|when|recursive|union)$/;

const PREDICTABLE = [
  // An alias, with or without `as`.
  /(?:\bas|\bx|\bend|[)\]]|:: \w+) (?!end$|precision$|varying$)[\p{L}\w$]+$/u,
  // An operator, which gives `?column?` or the text of the expression.
  /^(?!case ).*(?:[-#]>>?|\|) (?:x|(?:cast )?\( \)|array \[ \])$/,
  // A function, which gives its name. PostgreSQL has other names for these three.
  /^(?!cast |trim |treat )\w+ \( \)$/,
  /^\( \) :: (?:text|jsonb?|numeric)$/,
];

/** Whether the database names this item of a select list by its last word, by a function in it, or as an expression. */
export function isNamePredictable(item: readonly SqlToken[]): boolean {
  const outline = outlineOf(item);
  if (outline === '( )') return syntaxAt(item, 0) === '(' && isNamePredictable(item.slice(1, -1));
  return PREDICTABLE.some((form) => form.test(outline));
}

/**
 * Whether a subquery's column `name` may be passed on under another name: by `upper(name)`, by `name as other`, by
 * `to_json(t)` or `t(other)` for the subquery `t`, or by a union around it.
 */
export function isUsedUnseen(tokens: readonly SqlToken[], name: string, inConditions: Set<number>): boolean {
  const syntax = (at: number): string => syntaxAt(tokens, at);
  const isWord = (at: number, text: string): boolean =>
    tokens[at].kind === 'word' && tokens[at].text.toLowerCase() === text.toLowerCase();
  // The word in `) t`, `) as t`, `t as (` and `with t`.
  const isDeclared = (at: number): boolean =>
    syntax(at - 1) === ')' ||
    /^(?:with|recursive)$/.test(syntax(at - 1)) ||
    (syntax(at - 1) === 'as' && syntax(at - 2) === ')') ||
    (syntax(at + 1) === 'as' && syntax(at + 2) === '(');
  const tables = tokens.filter(
    ({ kind }, at) => kind === 'word' && isDeclared(at) && !isWord(at, name) && !KEYWORD.test(syntax(at)),
  );
  let depth = 0;
  /** The depths of the select lists that are open. */
  const lists: number[] = [];
  return tokens.some((_, at) => {
    const [before, own, next] = [syntax(at - 1), syntax(at), syntax(at + 1)];
    depth += own === '(' ? 1 : own === ')' ? -1 : 0;
    if (own === 'select') lists.push(depth);
    else if (lists.at(-1)! > depth || (own === 'from' && lists.at(-1) === depth)) lists.pop();
    if (SET_OPERATION.test(own)) return !depth;
    // A list of columns: `t(a, b) as (select`.
    if (own === ')' && next === 'as' && /^(?:\(|not|materialized)$/.test(syntax(at + 2))) return true;
    if (inConditions.has(at)) return false;
    if (isWord(at, name)) {
      const start = before === '.' ? syntax(at - 3) : before;
      const isAlias = before === 'as' || before === ')' || tokens[at - 1]?.kind === 'value';
      const isWholeItem = /^(?:select|distinct|,)$/.test(start) && /^(?:,|from)$/.test(next);
      return !isAlias && !(isWholeItem && lists.length === 1 && lists[0] === depth);
    }
    if (!tables.some(({ text }) => isWord(at, text))) return false;
    return (
      next === '(' ||
      (lists.length > 0 &&
        !isDeclared(at) &&
        (next !== '.' || (lists.at(-1) !== depth && syntax(at + 2) === '*')))
    );
  });
}
