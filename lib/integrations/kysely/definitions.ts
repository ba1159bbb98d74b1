// Reads the SQL in which a database describes an index or a generated column. That SQL is never run.

/** A comment, a string, a name in one of three kinds of quotes, a word, or a sign. */
const TOKEN =
  /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[\w ]+\]|[\w$\P{ASCII}]+|::|\S/gu;

const tokensOf = (text: string): string[] =>
  (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('--') && !token.startsWith('/*'));

function unquoted(token: string): string {
  const quote = token.charAt(0);
  return '"`['.includes(quote) ? token.slice(1, -1).replaceAll(quote + quote, quote) : token;
}

/** The items of the first list in parentheses: `on t (a, lower(b)) where c` gives `a` and `lower ( b )`. */
export function itemsOf(definition: string): string[] {
  const items: string[][] = [[]];
  let depth = 0;
  for (const token of tokensOf(definition)) {
    if (token === ')' && --depth === 0) break;
    if (token === ',' && depth === 1) items.push([]);
    else if (depth > 0) items.at(-1)!.push(token);
    if (token === '(') depth++;
  }
  return items.map((tokens) => tokens.join(' '));
}

/** The name and the expression of each column such as `b text as (lower(a))` in a `create table`. */
export function generatedIn(createTable: string): { name: string; expression: string }[] {
  return itemsOf(createTable).flatMap((item) => {
    const tokens = tokensOf(item);
    const start = tokens.findIndex((token, at) => token.toLowerCase() === 'as' && tokens[at + 1] === '(');
    if (start < 0) return [];
    return { name: unquoted(tokens[0]!), expression: itemsOf(tokens.slice(start).join(' ')).join() };
  });
}

/** Whether an expression depends on the text of a column. `email is null` does not, since null stays null. */
export function readsColumn(expression: string, column: string): boolean {
  const tokens = tokensOf(expression.toLowerCase());
  return tokens.some(
    (token, at) =>
      unquoted(token) === column.toLowerCase() &&
      !['::', 'collate', 'as'].includes(tokens[at - 1] ?? '') &&
      !/^(\(|is (not )?null\b)/.test(tokens.slice(at + 1, at + 4).join(' ')),
  );
}
