// The line of `combine(json(), mask())`: a finalizer has already rendered it from the original entry, secrets and all.
// In `combine(mask(), json())` there is no line yet, and the guard (../guard.ts) searches it when it comes.
import { repeatsInLine } from '../../repeats';
import { stringify } from '../../stringify/stringify';
import { isObject } from '../../support/objects';
import { isDistinctive } from '../../text/context';
import { type Hidden, isText } from '../../text/hidden';
import { MaskOutputs } from '../../text/outputs';
import type { Info } from '../info';
import type { Job } from '../job';
import { hideNewFinds, repeatsOfFields } from '../reconcile';
import { isSearchedJson, jsonLine } from './json';
import { type FinalLine, printed, search } from './line';
import type { Draft, LineWriter } from './writer';

function isJsonOf(info: Info, line: unknown): boolean {
  try {
    return (
      typeof line === 'string' && line[0] === '{' && line === stringify(info, { maxLength: line.length })
    );
  } catch {
    return false;
  }
}

const isByMark = (hidden: Hidden): boolean =>
  (isText(hidden) ? hidden.edits[0]?.rule : hidden.rule)?.kind === 'mark';

/** A named value that the message may repeat, as in `info('sent Xy7-Plum', { token: 'Xy7-Plum' })`. */
const mayBeRepeated = (hidden: Hidden): boolean =>
  !isText(hidden) &&
  hidden.rule.kind !== 'only' &&
  !isObject(hidden.value) &&
  isDistinctive(printed(hidden.value));

/** The line of json() can be written anew from the masked fields, so that nothing has to be guessed. */
function rewriteJson({ earlierLine, fields }: Draft, job: Job, outputs: MaskOutputs | undefined): FinalLine {
  const { entry, secrets } = fields;
  // Patterns get the first try on the original line, since that gives Logback's bytes.
  if (job.engine.policy.hasRegexes && !secrets.some(isByMark)) {
    const searched = search(earlierLine, entry, job, outputs);
    if (!repeatsInLine(secrets).find(searched.text as string)) return searched;
  }
  const line = jsonLine(fields, job);
  const repeats = repeatsOfFields(secrets.filter(mayBeRepeated), entry, job);
  return repeats ? search(line, entry, job, job.ledger.outputs(), repeats) : line;
}

/** Masks a line that was rendered before the fields were masked. `outputs` is what the line already holds of masks. */
export function maskEarlierLine(draft: Draft, job: Job, outputs: MaskOutputs | undefined): FinalLine {
  const { info, earlierLine, fields } = draft;
  if (earlierLine.text === undefined) return earlierLine;
  if (!fields.records.length && isSearchedJson(earlierLine.text, fields, job)) return earlierLine;
  if (fields.records.length && isJsonOf(info, earlierLine.text)) return rewriteJson(draft, job, outputs);
  return search(earlierLine, fields.entry, job, outputs, repeatsOfFields(fields.secrets, fields.entry, job));
}

export const finalizerWriter: LineWriter = {
  makesLine: false,
  write: (draft, job) => ({
    entry: draft.fields.entry,
    line: maskEarlierLine(draft, job, job.earlierOutputs),
  }),
  reconcile: hideNewFinds,
  writeUnmasked: (info) => info,
};
