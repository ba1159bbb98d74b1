// The members that SQL takes out of JSON columns, as in `profile->>'phone'` or `json_extract(profile, '$.phone')`.
// This is no SQL parser. So each member counts as lost until it is seen in a condition, or in a column of known name.
import { isNamePredictable, isUsedUnseen } from './raw-names';
import { SET_OPERATION, type SqlToken, stepsOf, syntaxAt } from './sql-tokens';

/** A column, and then the keys that lead to a member of its JSON. */
export type Origin = readonly string[];

/** An item of a select list that holds members. */
export interface Item {
  /** The names that its column may get. */
  readonly names: string[];
  readonly origins: Origin[];
  /** Its index in the select list. */
  readonly position: number;
}

export interface Extracted {
  /** The members whose values the SQL passes on. */
  readonly origins: Origin[];
  readonly items: Item[];
  /** The members that may reach the result by a way that `origins` does not show. */
  readonly lost: Origin[];
  /** The members of `items` whose column may get a name that `names` does not have. */
  readonly misnamed: Origin[];
}

/** What stands between a pair of brackets. */
interface Level {
  readonly func: string;
  /** A `condition` gives out no value: it filters, sorts, groups or writes. */
  clause: 'list' | 'condition' | 'other';
  /** The level has a select list, so it passes on only the members in that list. */
  isQuery: boolean;
  /** The members and functions in the current item of the select list, or else in the whole level. */
  origins: Origin[];
  funcs: string[];
  /** The current item's first token, and its index in the list. */
  start: number;
  position: number;
  readonly items: Item[];
  /** After a `union` or the like: the items of the first branch, which names the columns. */
  firstBranch?: Item[];
  /** The clause is the `on` of a join, after which a comma starts the next table. */
  isInJoin?: boolean;
  /** The first argument of an extracting function. */
  base?: Origin;
}

const EXTRACTS = /^jsonb?_(?:extract|value|query|path_query|object_field|array_element)/i;
/** These take a path such as `$.phone`, and do not return its value. */
const KEEPS_VALUE =
  /^jsonb?_\w*(?:set|insert|replace|remove|append|contains|exists|match|length|type|keys|search)/i;
const ARROW = /^(?:->>?|#>>?|\[)$/;
const TEST = /^(?:[<>!]?=|<>|[<>]|is|in|not|i?like|between)$/;
const CONDITION = /^(?:where|on|having|order|group|set)$/;

const levelOf = (func: string, isQuery = false): Level => ({
  func,
  clause: isQuery ? 'list' : 'other',
  isQuery,
  origins: [],
  funcs: [],
  start: 0,
  position: 0,
  items: [],
});

/** Whether a key follows an arrow, also in `profile->>('phone')` and `profile->>cast($1 as text)`. */
function followsArrow(tokens: readonly SqlToken[], at: number): boolean {
  let before = at - 1;
  while (/^(?:\(|cast)$/.test(syntaxAt(tokens, before))) before--;
  return ARROW.test(syntaxAt(tokens, before));
}

/** Reads the tokens as an item of a select list, which may go on to be a whole statement. */
export function extractedBy(tokens: readonly SqlToken[]): Extracted {
  const items: Item[] = [];
  const [lost, misnamed] = [new Set<Origin>(), new Set<Origin>()];
  const levels = [levelOf('', true)];
  /** The indexes of the tokens in conditions. */
  const inConditions = new Set<number>();
  /** The items of subqueries that serve as tables, each with its last token, which is its name. */
  const ofTables: [Item, string][] = [];
  let path: Origin = [''];

  const isInCondition = (): boolean => levels.some(({ clause }) => clause === 'condition');
  const passedBy = (level: Level): Origin[] =>
    level.isQuery ? level.items.flatMap(({ origins }) => origins) : level.origins;

  function endItem(level: Level, end: number): void {
    const { origins, funcs, position, firstBranch } = level;
    if (level.clause === 'list' && origins.length) {
      const last = tokens[end - 1];
      const item = { names: last.kind === 'sign' ? funcs : [last.text, ...funcs], origins, position };
      items.push(item);
      level.items.push(item);
      const outer = levels.slice(0, levels.indexOf(level)).findLast(({ isQuery }) => isQuery);
      if (outer?.clause === 'other' && lost.has(origins[0])) ofTables.push([item, last.text]);
      const namesake = firstBranch?.find((first) => first.position === position);
      // In a subquery of a select list, the outer item names the column.
      const isNamed =
        outer?.clause === 'list' ||
        (firstBranch ? !!namesake : isNamePredictable(tokens.slice(level.start, end)));
      if (namesake) items.push({ ...item, names: namesake.names });
      for (const origin of origins) {
        if (!isNamed && !isInCondition()) misnamed.add(origin);
        if (outer?.clause !== 'list') lost.delete(origin);
      }
    }
    Object.assign(level, { origins: [], funcs: [], start: end + 1, position: position + 1 });
  }

  function close(end: number): void {
    const [outer, level] = levels.slice(-2);
    if (level.isQuery) endItem(level, end);
    levels.pop();
    // `distinct on (…)` passes on no value either.
    if (/^(?:count|exists|on)$/i.test(level.func)) for (const origin of passedBy(level)) lost.delete(origin);
    if (!/^(?:count|on)$/i.test(level.func)) outer.origins.push(...passedBy(level));
    outer.funcs.push(level.func, ...level.funcs);
  }

  function readValue(level: Level, at: number): void {
    const { text } = tokens[at];
    const [before, isAfterArrow] = [syntaxAt(tokens, at - 1), followsArrow(tokens, at)];
    // A JSON path in an unknown place, such as a column of json_table(), is taken to give out its member.
    const isPath = /^\s*(?:(?:lax|strict)\s+)?\$[.[]/.test(text) && !KEEPS_VALUE.test(level.func);
    const isArgument = EXTRACTS.test(level.func) || (isPath && /^(?:,|path)$/.test(before));
    if (!isArgument && !isAfterArrow && !(before === ',' && level.func === '[')) return;
    // Each path of json_extract(profile, '$.a', '$.b') starts at the column.
    const from = isArgument && !isAfterArrow && text.startsWith('$') ? (level.base ??= path) : path;
    // Of profile->'a'->>'b', only b is passed on.
    if (from === path) {
      for (const one of levels) one.origins = one.origins.filter((other) => other !== path);
      lost.delete(path);
    }
    path = [...from, ...stepsOf(text)];
    if (TEST.test(syntaxAt(tokens, at + 1))) return;
    level.origins.push(path);
    if (!isInCondition()) lost.add(path);
  }

  /** The clause that a token starts or goes on with, in a level that is a query. */
  function clauseAt(level: Level, at: number): Level['clause'] | undefined {
    const [before, syntax] = [syntaxAt(tokens, at - 1), syntaxAt(tokens, at)];
    // Neither `as from`, `is distinct from`, `distinct on` nor `within group` starts a clause.
    if (syntax !== ',' && /^(?:as|distinct|within)$/.test(before)) return undefined;
    if (syntax === ',') return level.clause === 'list' ? 'list' : level.isInJoin ? 'other' : undefined;
    if (CONDITION.test(syntax)) return 'condition';
    return /^(?:from|join|;)$/.test(syntax) || SET_OPERATION.test(syntax) ? 'other' : undefined;
  }

  tokens.forEach(({ kind, text }, at) => {
    const level = levels.at(-1)!;
    const [before, syntax] = [syntaxAt(tokens, at - 1), syntaxAt(tokens, at)];
    const clause = level.isQuery ? clauseAt(level, at) : undefined;
    if (isInCondition()) inConditions.add(at);
    if (kind === 'value') {
      readValue(level, at);
    } else if (syntax === '(' || syntax === '[') {
      levels.push(
        levelOf(syntax === '[' ? syntax : tokens[at - 1]?.kind === 'word' ? tokens[at - 1].text : ''),
      );
    } else if (syntax === ')' || syntax === ']') {
      if (levels.length > 1) close(at);
    } else if (syntax === 'select' || (syntax === 'returning' && !/^json/i.test(level.func))) {
      Object.assign(level, {
        clause: 'list',
        isQuery: true,
        origins: [],
        funcs: [],
        start: at + 1,
        position: 0,
      });
    } else if (/^(?:with|update|insert|delete|merge)$/.test(syntax) && (!at || before === '(')) {
      if (syntaxAt(tokens, at + 1) !== '(') Object.assign(level, { clause: 'other', isQuery: true });
    } else if (clause) {
      endItem(level, at);
      Object.assign(level, { clause, isInJoin: syntax === 'on' });
      if (SET_OPERATION.test(syntax)) level.firstBranch ??= [...level.items];
    } else if (kind === 'word') {
      const isColumn =
        syntaxAt(tokens, at + 1) !== '(' && !/^(?:as|array)$/.test(syntax) && !/^(?:as|::)$/.test(before);
      if (isColumn) path = [text];
    }
  });
  while (levels.length > 1) close(tokens.length);
  endItem(levels[0], tokens.length);
  for (const [{ origins }, name] of ofTables)
    if (isUsedUnseen(tokens, name, inConditions)) for (const origin of origins) misnamed.add(origin);
  return { origins: passedBy(levels[0]), items, lost: [...lost], misnamed: [...misnamed] };
}
