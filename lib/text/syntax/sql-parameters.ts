// Values that are bound to the placeholders of a statement, and logged beside it.
import { eachMatch, endOf, matchAt } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { NameSearch, TextRange, Syntax } from './name-search';
import { bracketedEnd, quotedEnd } from './quotes';
import { STATEMENT, valuesOf } from './sql';

/** For each parameter of the statement in a text, the columns that it is for. */
function columnsByParameter(text: string): Map<number, string[]> {
  const columns = new Map<number, string[]>();
  const start = text.search(STATEMENT);
  const values = start < 0 ? [] : [...valuesOf(text, start)];
  // SQL Server's drivers count from @p0.
  const shift = Number(values.some(({ parameter }) => parameter === -1));
  for (const { column, parameter } of values)
    if (column && parameter !== undefined && !columns.get(parameter + shift)?.push(column))
      columns.set(parameter + shift, [column]);
  return columns;
}

export const isParameterKey = (key: unknown): boolean =>
  typeof key === 'string' && /^(?:param(?:eter)?s|values|bind(?:ings|s)?|replacements|args)$/.test(key);

/** The columns of the parameters that an object holds beside its statement. */
export function boundColumns(holder: object): Map<number, string[]> | undefined {
  for (const key of ['sql', 'query', 'text', 'statement', 'message']) {
    const sql = ownValue(holder, key);
    const columns = typeof sql === 'string' ? columnsByParameter(sql) : undefined;
    if (columns?.size) return columns;
  }
  return undefined;
}

/**
 * The start of a list of parameters: a label such as `params:` (TypeORM, Drizzle, Prisma, Knex, SQLAlchemy,
 * PostgreSQL), or just the `; ` after the statement (Sequelize).
 */
const LIST =
  /\b(?:param(?:eter)?s|bindings|values(?=["']?:))\\?["']? ?[:=] ?(?<bracket>[[(])?|;\s(?=["\d{[])[{[]?/gi;
const NUMBERED = /\s*(?:"?\$?(\d{1,5})"? ?[=:] ?(?=["'\d]|null))?/iy;
const ITEM_END = /[^,\])}\r\n]*/y;

/** The items of the list that starts at a place, by their numbers. */
function* itemsOf(text: string, from: number): Iterable<[index: number, item: TextRange]> {
  for (let at = from, count = 0; ; at++, count++) {
    const { 0: lead, 1: number } = matchAt(NUMBERED, text, at)!;
    const index = number ? Number(number) - 1 : count;
    const start = at + lead.length;
    const quote = matchAt(/\\?["']/y, text, start)?.[0];
    if (quote) {
      const [end, closed] = quotedEnd(text, start + quote.length, quote);
      yield [index, { start: start + quote.length, end }];
      at = closed;
    } else {
      at = /[[{]/.test(text[start] ?? '') ? bracketedEnd(text, start) : endOf(ITEM_END, text, start);
      if (at === -1) at = text.length;
      yield [index, { start, end: start + text.slice(start, at).trimEnd().length }];
    }
    if (text[at] !== ',') return;
  }
}

function hideItems(
  search: NameSearch,
  columns: Map<number, string[]>,
  start: number,
  isBare: boolean,
): number {
  const { text } = search;
  const items = [...itemsOf(text, start)];
  // Without quotes, a value with a comma or a bracket in it cannot be told from its neighbours.
  const lineEnd = endOf(/[^\r\n]*/y, text, start);
  const count = [...columns.keys()].reduce((most, index) => Math.max(most, index + 1), 0);
  if (isBare && (items.length > count || items.at(-1)![1].end < lineEnd)) {
    for (const column of [...columns.values()].flat())
      if (search.hide(column, { start, end: lineEnd })) break;
    return lineEnd;
  }
  for (const [index, item] of items)
    if (text.slice(item.start, item.end) !== 'null')
      columns.get(index)?.some((column) => search.hide(column, item));
  return items.at(-1)![1].end;
}

export const sqlParameters: Syntax = {
  marker: STATEMENT,
  find(search) {
    const { text } = search;
    let statementStart = 0;
    eachMatch(LIST, text, ({ 0: found, index, groups }, end) => {
      const columns = columnsByParameter(text.slice(statementStart, index));
      const isBare = found[0] !== ';' && !groups!.bracket && !/["'$]/.test(text[end] ?? '');
      // Prisma gives the list as a string of JSON.
      const start = text.startsWith('"[', end) ? end + 2 : end;
      return (statementStart = columns.size ? Math.max(end, hideItems(search, columns, start, isBare)) : end);
    });
  },
};
