// The line of `mask.json()`: our own JSON of the masked fields. It seldom needs a search.
import { quoted, stringify } from '../../stringify/stringify';
import { Call } from '../../text/call';
import type { WalkedFields } from '../fields/mask-fields';
import type { Info } from '../info';
import type { Job } from '../job';
import { maskFieldsAgain } from '../reconcile';
import { type FinalLine, search, unsearched, withLine } from './line';
import type { LineWriter } from './writer';

/** The JSON of an entry. If that is too long, each member that takes more than its share is withheld. */
export function writeJson(entry: Info, call: Call): string {
  const { lineLength } = call.limits;
  const withhold = (thrown: unknown): string =>
    call.withhold(thrown, 'unreadable', 'a getter, toJSON or Proxy');
  const write = (value: unknown, maxLength: number): string => stringify(value, { maxLength, withhold });
  try {
    return write(entry, lineLength);
  } catch (tooLong) {
    const placeholder = withhold(tooLong);
    const keys = entry.toJSON === undefined ? Object.keys(entry).sort() : [];
    const members = keys.map((key) => {
      const share = key === 'level' ? Infinity : lineLength / keys.length;
      try {
        return write({ [key]: entry[key] }, share).slice(1, -1);
      } catch {
        return `${quoted(key)}:${quoted(placeholder)}`;
      }
    });
    const json = `{${members.filter(Boolean).join()}}`;
    return keys.length && json.length <= lineLength
      ? json
      : stringify({ level: entry.level, message: placeholder });
  }
}

/** Whether a regex such as `id=(\S+)`, which can match JSON's own syntax, finds anything that the walk did not. */
function findsMoreInLine(json: string, isUnsuspected: boolean, { engine, call, ledger }: Job): boolean {
  const { lineRules, readsEveryLine } = engine.policy;
  if (!lineRules.length) return false;
  try {
    // An escape can be matched itself, or be a colour code that hides a match.
    if (json.includes('\\') || ledger.hasJsonForms()) return true;
    if (isUnsuspected && !readsEveryLine) return false;
    return lineRules.some((rules) => {
      const spans = rules.find(json, call);
      return (
        spans !== undefined && (ledger.outputs()?.forFinalLine().without(json, spans) ?? spans).length > 0
      );
    });
  } catch {
    return true;
  }
}

/** Whether the walk has already seen all that a search of the entry's JSON could find. */
const needsNoSearch = (json: string, { isPlainData, isUnsuspected }: WalkedFields, job: Job): boolean =>
  isPlainData && !findsMoreInLine(json, isUnsuspected, job);

export function jsonLine(fields: WalkedFields, job: Job): FinalLine {
  const { entry } = fields;
  const json = job.engine.quickJson?.write(entry) ?? writeJson(entry, job.call);
  return needsNoSearch(json, fields, job)
    ? unsearched(json)
    : search(unsearched(json), entry, job, job.ledger.outputs());
}

/** Whether the line is the JSON of these very fields. Writing that again costs far less than searching it. */
export function isSearchedJson(line: unknown, fields: WalkedFields, job: Job): boolean {
  if (typeof line !== 'string' || !line.startsWith('{"') || !fields.isPlainData || fields.hasListedNumber)
    return false;
  // Patterns alone search a line quickly.
  const { fields: names, readsHints } = job.engine.policy.leaves.rules;
  if (!names && !readsHints) return false;
  return line === job.engine.quickJson?.write(fields.entry) && needsNoSearch(line, fields, job);
}

export const jsonWriter: LineWriter = {
  makesLine: true,
  write: ({ fields }, job) => ({ entry: fields.entry, line: jsonLine(fields, job) }),
  reconcile: maskFieldsAgain,
  writeUnmasked: (info, { call }) => withLine(info, unsearched(writeJson(info, call))),
};
