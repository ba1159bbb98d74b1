// The line of `mask.json()`: our own JSON of the masked fields. It seldom needs a search.
import { quoted, stringify } from '../../stringify/stringify';
import { Call } from '../../text/call';
import type { MaskedFields } from '../fields/mask-fields';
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
    if (json.includes('\\')) return true;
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

export function jsonLine({ entry, isPlainData, isUnsuspected }: MaskedFields, job: Job): FinalLine {
  const json = job.engine.quickJson?.write(entry) ?? writeJson(entry, job.call);
  const isSafe = isPlainData && !findsMoreInLine(json, isUnsuspected, job);
  return isSafe ? unsearched(json) : search(unsearched(json), entry, job, job.ledger.outputs());
}

export const jsonWriter: LineWriter = {
  makesLine: true,
  write: ({ fields }, job) => ({ entry: fields.entry, line: jsonLine(fields, job) }),
  reconcile: maskFieldsAgain,
  writeUnmasked: (info, { call }) => withLine(info, unsearched(writeJson(info, call))),
};
