// Where shape alone cannot tell a secret from an id, the words before it decide.
import { matchAt, oneOf } from '../../support/matching';
import { AMOUNTS, IDS, PERSONAL } from './number-words';

export const REACH = 96;
const NEAR_WORDS = 4;

export const words = (text: string): string[] =>
  (text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[\u4e00-\u9fff]+/g) ?? []).map((word) => word.toLowerCase());

const spaced = (list: readonly string[]): string => ` ${list.join(' ')} `;

export interface Context {
  /** The words of the name that the value stands under, or the word before it. */
  readonly label: string;
  /** The label and the few words before it. */
  readonly near: string;
  /** The label is a key, the segment before it in a path, or just a word. */
  readonly role: 'key' | 'segment' | 'word';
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
    return { label, near: label, role: 'key' };
  }
  const pair = /(?<![\w.-])(?:([A-Za-z]+) )?([\w.-]+)['"]? ?[=:：] ?['"]?$/.exec(before);
  if (pair)
    return { label: spaced(words(pair[2])), near: spaced(words(`${pair[1] ?? ''} ${pair[2]}`)), role: 'key' };
  const last = words(before).slice(-NEAR_WORDS);
  const collection = /\/([A-Za-z][\w-]*)\/$/.exec(before)?.[1];
  if (collection)
    return { label: spaced(words(collection)), near: spaced([...words(key), ...last]), role: 'segment' };
  return {
    label: spaced(last.length ? last.slice(-1) : words(key)),
    near: spaced([...words(key), ...last]),
    role: last.length ? 'word' : 'key',
  };
}

const ENDS_IN_ID = new RegExp(
  ` (?:${oneOf(IDS)}|${oneOf(AMOUNTS)})s? (?:(?:number|num|no|nr|code|ref|value) )?$`,
);
/** In a sentence these say nothing, as in "reach her at" or "please read". */
const ONLY_AS_KEYS =
  / (?:at|us|since|until|created|updated|modified|read|written|available|request|post|view|hit|record|page|issue|run) $/;
const STARTS_AS_AMOUNT = /^ (?:heap|mem|memory|disk|bytes|cpu|total|max|min) /;
const PEOPLE = new RegExp(` ${oneOf(PERSONAL)}s $`);

/** Whether the value is labelled as an id, a size or a time, or is one of some things in a path. */
export const namesAnId = ({ label, role }: Context): boolean =>
  (ENDS_IN_ID.test(label) && !(role === 'word' && ONLY_AS_KEYS.test(label))) ||
  STARTS_AS_AMOUNT.test(label) ||
  (role === 'segment' && label.endsWith('s ') && !PEOPLE.test(label));

const HYPHENATED_NAME = /(?<=(?<![\w\\])((?:\w{1,32}-){0,4}[A-Za-z]\w{1,32}-))/y;
const NAMES_A_PERSON = new RegExp(
  ` (?:${oneOf(PERSONAL)}s?|${oneOf('to from at me caller sender home work office desk free mob ph')}) `,
);

/**
 * Whether the number ends a hyphenated name, as in `api-202-608-1407`. It does not if the name or the field's key
 * speaks of a person, as `user-202-608-1407` and `Smith-202-608-1407` do.
 */
export function endsAName(text: string, start: number, number: string, hint: string): boolean {
  if (text[start - 1] !== '-' || /[ (+]/.test(number)) return false;
  const name = matchAt(HYPHENATED_NAME, text, start)?.[1];
  // winston puts every text under `message`, so that key says nothing.
  const key = hint === 'message' ? '' : hint.slice(-REACH);
  if (!name || NAMES_A_PERSON.test(spaced(words(`${key} ${name}`)))) return false;
  return !/^(?:[A-Z][a-z]+-)+$/.test(name) || ENDS_IN_ID.test(spaced(words(name)));
}
