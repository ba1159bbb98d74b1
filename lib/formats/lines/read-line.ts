// A format that renders masked fields mostly prints values that the walk has just read. Such a line needs no search:
//
//     {"id":7,"level":"info","message":"saved"}      the JSON of the entry
//     12:00:00 info: saved {"id":7}                  a harmless head, the message, and the JSON of some fields
//
// Any other line is searched, and so is one where a rule could read the parts together.
import { matchAt } from '../../support/matching';
import { isObject, isPlainKind, ownValue } from '../../support/objects';
import { withoutColours } from '../../text/colours';
import { closingQuote } from '../../text/escapes';
import { opensLikeJson } from '../../text/json/tokens';
import type { WalkedFields } from '../fields/mask-fields';
import { type Info, levelOf } from '../info';
import type { Job } from '../job';
import { isSearchedJson } from './json';

const ALPHANUMERIC = /[\p{L}\p{N}]/u;
const LAST_PUNCTUATION = /(?<=([\s:|\]>)-]{0,8}))/y;

/** The walk skips the level, and a timestamp that the format adds. */
function isHarmlessStamp(entry: Info, key: 'level' | 'timestamp', { engine: { policy } }: Job): boolean {
  const value = entry[key];
  if (value === undefined) return true;
  if (typeof value !== 'string' || !policy.leaves.verdict(key).isOrdinary) return false;
  return !policy.paths?.step(key)?.rule && !policy.leaves.isSuspect(withoutColours(value));
}

/** Whether the text before the message holds nothing, and says nothing of the message, as `card: ` would. */
function isHarmlessHead(given: string, entry: Info, { engine }: Job): boolean {
  if (!given) return true;
  const head = withoutColours(given);
  if (!head.endsWith(' ') || engine.policy.leaves.passesAnyGate(head)) return false;
  const words = head.slice(0, head.length - matchAt(LAST_PUNCTUATION, head, head.length)![1].length);
  const level = levelOf(entry);
  return words.endsWith(level) || words.endsWith(level.toUpperCase()) || words === entry.timestamp;
}

/** The end of the JSON object at `open`, if each of its members is one of the entry's. Otherwise -1. */
function endOfOwnMembers(line: string, open: number, entry: Info, job: Job): number {
  let at = open;
  while (line[at + 1] === '"') {
    const keyEnd = closingQuote(line, at + 2);
    const key = line.slice(at + 2, keyEnd);
    const value = ownValue(entry, key);
    if (line[keyEnd + 1] !== ':' || value === undefined) return -1;
    if ((key === 'level' || key === 'timestamp') && !isHarmlessStamp(entry, key, job)) return -1;
    const isAt = (json: string | undefined): boolean =>
      json !== undefined && line.slice(keyEnd + 2, (at = keyEnd + 2 + json.length)) === json;
    // simple() sorts the keys, and JSON.stringify does not.
    if (!isAt(JSON.stringify(value)) && !(isObject(value) && isAt(job.engine.quickJson?.write(value))))
      return -1;
    if (line[at] === '}') return at + 1;
    if (line[at] !== ',') return -1;
  }
  return -1;
}

function isReadText(line: string, fields: WalkedFields, job: Job): boolean {
  const { entry } = fields;
  const { leaves, paths, hasRegexes, text: rules } = job.engine.policy;
  const { message, stack } = entry;
  const text = typeof stack === 'string' && stack && line.includes(stack) ? stack : message;
  const start = typeof text === 'string' && text ? line.indexOf(text) : -1;
  if (start === -1 || !isHarmlessHead(line.slice(0, start), entry, job)) return false;
  // Paths apply to a line that is JSON, and a regex may match across any of the parts.
  if (paths && opensLikeJson(line)) return false;
  if (hasRegexes && (line.includes('\x1b') || rules.matches(line, job.call).length)) return false;

  const end = start + (text as string).length;
  const open = line.indexOf('{"', end);
  if (ALPHANUMERIC.test(open === -1 ? line.slice(end) : line.slice(end, open))) return false;
  if (open === -1) return true;
  // After `password:` or a statement of SQL, the JSON is the value of a name.
  if (!fields.isPlainData || fields.hasListedNumber || leaves.holdsName(text as string)) return false;
  const close = endOfOwnMembers(line, open, entry, job);
  return close !== -1 && !ALPHANUMERIC.test(line.slice(close));
}

/** Whether a search could find nothing in the line that the walk has not already seen in the `fields`. */
export function isReadLine(line: unknown, fields: WalkedFields, job: Job): boolean {
  if (typeof line !== 'string' || line.length > job.call.limits.lineLength) return false;
  try {
    const { entry } = fields;
    if (!isPlainKind(entry) || job.ledger.hasJsonForms()) return false;
    if (!line.startsWith('{"')) return isReadText(line, fields, job);
    return (
      isHarmlessStamp(entry, 'level', job) &&
      isHarmlessStamp(entry, 'timestamp', job) &&
      isSearchedJson(line, fields, job)
    );
  } catch {
    // A cycle has no JSON, and a regex may run out of time. The search deals with both.
    return false;
  }
}
