// The line of `combine(simple(), mask())`: a finalizer has already rendered it from the original entry, secrets and all.
// In `combine(mask(), simple())` there is no line yet, and the guard (../guard.ts) searches it when it comes.
import type { MaskOutputs } from '../../text/outputs';
import type { Job } from '../job';
import { hideNewFinds } from '../reconcile';
import { maskEarlierJson } from './earlier-json';
import { repeatsOfFields } from './field-repeats';
import { type FinalLine, search } from './line';
import type { Draft, LineWriter } from './writer';

/** Masks a line that was rendered before the fields were masked. `outputs` is what the line already holds of masks. */
export function maskEarlierLine(draft: Draft, job: Job, outputs: MaskOutputs | undefined): FinalLine {
  const { earlierLine, fields } = draft;
  if (earlierLine.text === undefined) return earlierLine;
  return (
    maskEarlierJson(draft, job, outputs) ??
    search(earlierLine, fields.entry, job, outputs, repeatsOfFields(fields.secrets, fields.entry, job))
  );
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
