// The members that SQL takes out of JSON columns, as in `profile->>'phone'` or `json_extract(profile, '$.phone')`.
import { type SqlToken, stepsOf } from './sql-tokens';

/** A column, and then the keys that lead to a member of its JSON. */
export type Origin = readonly string[];

export interface Extracted {
  /** The members whose values the SQL passes on. */
  readonly origins: Origin[];
  /** The items of the select lists in it, each with the names that its column may get. */
  readonly items: { readonly names: string[]; readonly origins: Origin[] }[];
}

/** What stands between a pair of brackets. */
interface Level {
  readonly func: string;
  isSelectList: boolean;
  /** It has a select list, so members in its other clauses are not passed on. */
  isQuery: boolean;
  /** Those of the current item of the select list, or of the whole level. */
  origins: string[][];
  funcs: string[];
  readonly selected: Origin[];
  /** The first argument of an extracting function. */
  base?: Origin;
}

const EXTRACTS = /^jsonb?_(?:extract|value|query|path_query|object_field|array_element)/i;
const ARROW = /^(?:->>?|#>>?|\[)$/;
const TEST = /^(?:[<>!]?=|<>|[<>]|is|in|not|i?like|between)$/i;
const END_OF_LIST = /^(?:from|where|union|intersect|except|;)$/i;

const levelOf = (func: string, isSelectList = false): Level => ({
  func,
  isSelectList,
  isQuery: isSelectList,
  origins: [],
  funcs: [],
  selected: [],
});

/** Also in `profile->>('phone')` and `profile->>cast($1 as text)`. */
function followsArrow(tokens: readonly SqlToken[], at: number): boolean {
  let before = at - 1;
  while (tokens[before]?.kind !== 'value' && /^(?:\(|cast)$/i.test(tokens[before]?.text ?? '')) before--;
  return tokens[before]?.kind === 'sign' && ARROW.test(tokens[before].text);
}

/** Reads the tokens as an item of a select list, which may go on to be a whole statement. */
export function extractedBy(tokens: readonly SqlToken[]): Extracted {
  const items: Extracted['items'] = [];
  const levels = [levelOf('', true)];
  let path: string[] = [''];

  function endItem(level: Level, last: SqlToken | undefined): void {
    const { origins, funcs, isSelectList } = level;
    if (isSelectList && origins.length) {
      items.push({ names: last && last.kind !== 'sign' ? [last.text, ...funcs] : funcs, origins });
      level.selected.push(...origins);
    }
    Object.assign(level, { origins: [], funcs: [] });
  }
  function close(last: SqlToken | undefined): void {
    const level = levels.pop()!;
    if (level.isQuery) endItem(level, last);
    const passed = level.isQuery ? level.selected : level.origins;
    if (!/^count$/i.test(level.func)) levels.at(-1)!.origins.push(...(passed as string[][]));
    levels.at(-1)!.funcs.push(level.func, ...level.funcs);
  }

  tokens.forEach(({ kind, text }, at) => {
    const [level, before, next] = [levels.at(-1)!, tokens[at - 1], tokens[at + 1]];
    if (kind === 'value') {
      const isArgument = EXTRACTS.test(level.func);
      const isAfterArrow = followsArrow(tokens, at);
      const isInList = before?.text === ',' && level.func === '[';
      if (!isArgument && !isAfterArrow && !isInList) return;
      // Each path of json_extract(profile, '$.a', '$.b') starts at the column.
      const from = isArgument && !isAfterArrow && text.startsWith('$') ? (level.base ??= path) : path;
      // Of profile->'a'->>'b', only b is passed on.
      if (from === path)
        for (const one of levels) one.origins = one.origins.filter((other) => other !== path);
      path = [...from, ...stepsOf(text)];
      if (!next || next.kind === 'value' || !TEST.test(next.text)) level.origins.push(path);
    } else if (text === '(' || text === '[') {
      levels.push(levelOf(text === '[' ? text : before?.kind === 'word' ? before.text : ''));
    } else if (text === ')' || text === ']') {
      if (levels.length > 1) close(before);
    } else if (/^(?:select|returning)$/i.test(text)) {
      Object.assign(level, { isSelectList: true, isQuery: true, origins: [], funcs: [] });
    } else if (level.isQuery && (text === ',' || END_OF_LIST.test(text))) {
      endItem(level, before);
      level.isSelectList &&= text === ',';
    } else if (kind === 'word') {
      const isColumn =
        next?.text !== '(' && !/^(?:as|array)$/i.test(text) && !/^(?:as|::)$/i.test(before?.text ?? '');
      if (isColumn) path = [text];
    }
  });
  while (levels.length > 1) close(tokens.at(-1));
  endItem(levels[0], tokens.at(-1));
  return { origins: levels[0].selected, items };
}
