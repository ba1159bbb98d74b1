// Lists in which an item is named by its place: headers, entries, commands and bound parameters.
import { eachMatch, endOf, matchAt } from '../../support/matching';
import { ownValue } from '../../support/objects';
import { COMMAND_LENGTH, hasAttachedPassword, nameOfOption } from './command-lines';
import { nameOfPart } from './multipart';
import type { NameSearch, Syntax } from './name-search';
import { quotedEnd } from './quotes';
import { isAuthArgument, redisCommand } from './redis';
import { boundColumns, isParameterKey } from './sql-parameters';

const FLAT_PAIRS = /^raw(?:Headers|Trailers)$/;
const NONE: readonly string[] = [];

type Key = string | number | undefined;

/** Where child_process and its like name the program whose arguments a list holds. */
const PROGRAM_KEYS = ['path', 'spawnfile', 'file', 'cmd', 'command'];

function commandBefore(items: readonly unknown[], index: number, holder: object): string {
  const program = PROGRAM_KEYS.map((key) => ownValue(holder, key));
  const words = [...program, ...items.slice(Math.max(0, index - 32), index)];
  return words.map((word) => (typeof word === 'string' ? word.slice(-COMMAND_LENGTH) : '')).join(' ');
}

/** The name that earlier items give to a string, as in `['--password', 'x']` or `['AUTH', 'x']`. */
function nameOfItem(
  items: readonly unknown[],
  index: number,
  listKey: Key,
  holder: () => object,
): string | undefined {
  const [before, item] = [items[index - 1], items[index]];
  if (typeof item !== 'string') return undefined;
  if (item[0] === '-' && hasAttachedPassword(item, () => commandBefore(items, index, holder())))
    return 'password';
  if (typeof before !== 'string') return undefined;
  if (before[0] === '-' && !item.startsWith('--'))
    return nameOfPart(before) ?? nameOfOption(before, () => commandBefore(items, index - 1, holder()));
  if (isAuthArgument(items, index)) return 'password';
  const isPair =
    typeof listKey === 'string'
      ? index % 2 === 1 && FLAT_PAIRS.test(listKey)
      : listKey !== undefined && items.length === 2;
  return isPair ? before : undefined;
}

/** Gives the names of a list's items. `holder` gives the object that has the list under that key. */
export function itemNames(
  items: readonly unknown[],
  listKey: Key,
  holder: () => object,
): (index: number) => readonly string[] {
  if (isParameterKey(listKey)) {
    const command = redisCommand(holder());
    if (command === 'auth') return (index) => (index === items.length - 1 ? ['password'] : NONE);
    if (command)
      return (index) => (typeof items[index - 1] === 'string' ? [items[index - 1] as string] : NONE);
    const columns = boundColumns(holder());
    if (columns) return (index) => columns.get(index) ?? NONE;
  }
  return (index) => {
    const name = nameOfItem(items, index, listKey, holder);
    return name === undefined ? NONE : [name];
  };
}

const TWO_STRINGS =
  /(?<opener>(?<=[[(,]\s{0,64})[[(]\s{0,64})?b?(["'])(?<name>[\w.-]{1,64})\2,\s{0,64}b?(?=["'])/g;

const NEXT_ITEM = /\]?["'],/y;

const RAW_HEADERS = /\braw(?:Headers|Trailers)["']?: ?\[/g;
const NEXT_HEADER = /\s{0,256}(["'])([^"'\s]{1,128})\1,\s{0,256}(?=["'`])/y;

function findInRawHeaders(search: NameSearch): void {
  const { text } = search;
  eachMatch(RAW_HEADERS, text, (_, at) => {
    for (let header; (header = matchAt(NEXT_HEADER, text, at));) {
      const quote = at + header[0].length;
      const [end, closed] = quotedEnd(text, quote + 1, text[quote]);
      search.hide(header[2], { start: quote + 1, end });
      at = closed + Number(text[closed] === ',');
    }
    return at;
  });
}

/** Lists as Python and util.inspect print them: `[('password', 'x')]`, `['--password', 'x']` and `rawHeaders`. */
export const printedLists: Syntax = {
  find(search) {
    // Every line of JSON has strings with commas between them, so a marker would rule out little.
    if (!search.hasAfterName(NEXT_ITEM)) return;
    const { text } = search;
    eachMatch(TWO_STRINGS, text, ({ groups }, quote) => {
      const { opener, name } = groups!;
      const isOption = name.startsWith('--') && !text.startsWith('--', quote + 1);
      if (!(opener || isOption) || !search.names(name)) return quote;
      const [end, closed] = quotedEnd(text, quote + 1, text[quote]);
      if (isOption || endOf(/\s{0,64}[\])]/y, text, closed) !== -1)
        search.hide(name, { start: quote + 1, end });
      return closed;
    });
    findInRawHeaders(search);
  },
};
