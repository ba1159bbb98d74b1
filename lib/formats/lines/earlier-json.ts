// The line of `combine(json(), mask())`. JSON can be written anew from the masked fields, so nothing has to be guessed.
import { repeatsInLine } from '../../repeats';
import { stringify } from '../../stringify/stringify';
import { isObject } from '../../support/objects';
import { isDistinctive } from '../../text/context';
import { type Hidden, isText } from '../../text/hidden';
import type { MaskOutputs } from '../../text/outputs';
import type { Info } from '../info';
import type { Job } from '../job';
import { repeatsOfFields } from './field-repeats';
import { isSearchedJson, jsonLine } from './json';
import { type FinalLine, printed, search } from './line';
import type { Draft } from './writer';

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

/** The line with Logback's bytes, if a search of it alone leaves none of the fields' secrets. */
function searchedAsLogback(
  { earlierLine, fields }: Draft,
  job: Job,
  outputs: MaskOutputs | undefined,
): FinalLine | undefined {
  if (!job.engine.policy.hasRegexes || fields.secrets.some(isByMark)) return undefined;
  const searched = search(earlierLine, fields.entry, job, outputs);
  return repeatsInLine(fields.secrets).find(searched.text as string) ? undefined : searched;
}

/** A named value that the message may repeat, as in `info('sent Xy7-Plum', { token: 'Xy7-Plum' })`. */
const mayBeRepeated = (hidden: Hidden): boolean =>
  !isText(hidden) &&
  hidden.rule.kind !== 'only' &&
  !isObject(hidden.value) &&
  isDistinctive(printed(hidden.value));

function rewritten({ fields }: Draft, job: Job): FinalLine {
  const line = jsonLine(fields, job);
  const repeats = repeatsOfFields(fields.secrets.filter(mayBeRepeated), fields.entry, job);
  return repeats ? search(line, fields.entry, job, job.ledger.outputs(), repeats) : line;
}

/** Undefined if the line has to be searched as text. */
export function maskEarlierJson(
  draft: Draft,
  job: Job,
  outputs: MaskOutputs | undefined,
): FinalLine | undefined {
  const { info, earlierLine, fields } = draft;
  if (!fields.records.length) return isSearchedJson(earlierLine.text, fields, job) ? earlierLine : undefined;
  if (!isJsonOf(info, earlierLine.text)) return undefined;
  return searchedAsLogback(draft, job, outputs) ?? rewritten(draft, job);
}
