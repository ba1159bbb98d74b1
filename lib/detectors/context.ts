// Where shape alone cannot tell a secret from an id, the words before it decide.
export const REACH = 96;
const NEAR_WORDS = 4;

const words = (text: string): string[] =>
  (text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[\u4e00-\u9fff]+/g) ?? []).map((word) => word.toLowerCase());

const spaced = (list: readonly string[]): string => ` ${list.join(' ')} `;

export interface Context {
  /** The words of the name that the value stands under, or the word before it. */
  readonly label: string;
  /** The label and the few words before it. */
  readonly near: string;
}

/** Both are lower-case words with a space on either side of each. */
export function contextOf(text: string, start: number, hint: string): Context {
  let before = text.slice(Math.max(0, start - REACH), start);
  let key = start < REACH ? hint.slice(-REACH) : '';
  // In JSON, words count only from the value's own key on.
  const colon = before.lastIndexOf('":');
  if (colon >= 0) {
    key = before.slice(before.lastIndexOf('"', colon - 1) + 1, colon);
    before = before.slice(colon + 2);
  }
  if (before === '' || before === '"') {
    const label = spaced(words(key));
    return { label, near: label };
  }
  const pair = /(?<![\w.-])(?:([A-Za-z]+) )?([\w.-]+)['"]? ?[=:：] ?['"]?$/.exec(before);
  if (pair) return { label: spaced(words(pair[2])), near: spaced(words(`${pair[1] ?? ''} ${pair[2]}`)) };
  const last = words(before).slice(-NEAR_WORDS);
  return { label: spaced(last.length ? last.slice(-1) : words(key)), near: spaced([...words(key), ...last]) };
}

const ID_WORDS =
  / (?:ids?|uuid|guid|[ptu]id|trace|span|blk|block|txn?|transaction|order|invoice|seq|sequence|serial|offset|size|length|bytes|count|total|time|timestamp|ts|ms|ns|nanos|millis|epoch|duration|elapsed|hash|checksum|crc|nonce|port|version|session|job|imei|memory|mem|free|used|limit) $/;

/** Whether the value is labelled as an id, a size or a time. */
export const namesAnId = ({ label }: Context): boolean => ID_WORDS.test(label);
