// A log call, from the entry that winston hands over to the one that goes on.
import { LEVEL } from 'triple-beam';
import { isError } from '../support/objects';
import { type MaskedFields, maskFields } from './fields/mask-fields';
import { unmaskedFields } from './fields/unmasked-fields';
import { guard, guardingJobs, lineOf } from './guard';
import type { Info } from './info';
import { type Job, addToHistory } from './job';
import { type FinalLine, noteNewline, unsearched } from './lines/line';
import type { Draft, LineWriter, Rendered } from './lines/writer';
import { withinLineLength } from './too-long';

function fieldsOf(info: Info, earlierLine: FinalLine, job: Job, makesLine: boolean): MaskedFields {
  const { scope, layout } = job.engine.policy;
  if (scope === 'all') return maskFields(info, job, layout !== undefined && !('transform' in layout));
  if (makesLine) return unmaskedFields(info, false);
  if (earlierLine.text !== undefined) return unmaskedFields(info, true);
  // In `combine(mask(), errors(), json())`, errors() copies an Error, and the guard would never see the copy's line.
  return isError(info) ? maskFields(info, job, false) : unmaskedFields(info, false);
}

/** Records what the search of the line found, for `onMask` and for a later `mask()`. `info` is where the entry came from. */
export function finishLine({ entry, line }: Rendered, info: Info, job: Job): void {
  job.ledger.addAll(line.found);
  job.engine.listener?.soon(job.ledger);
  noteNewline(entry, line);
  addToHistory(job, info, entry);
}

/** Step 1: the fields. `makesLine` is that of the writer for step 2. */
export function draftOf(given: Info, job: Job, makesLine: boolean): Draft {
  const info = withinLineLength(given, job.call);
  const earlierLine = unsearched(lineOf(info), info);
  return { info, earlierLine, fields: fieldsOf(info, earlierLine, job, makesLine) };
}

/** Steps 2 and 3: the line, and what only its search has found. The entry that they give does not hold its line yet. */
export function finishDraft(draft: Draft, job: Job, writer: LineWriter): Rendered | false {
  const rendered = writer.write(draft, job);
  if (!rendered) return false;
  const { entry, line } = rendered;
  if (draft.fields.isMasked && line.found.length) writer.reconcile(entry, line.found, job, draft.fields);
  finishLine(rendered, draft.info, job);
  return rendered;
}

export const maskEntry = (info: Info, job: Job, writer: LineWriter): Rendered | false =>
  finishDraft(draftOf(info, job, writer.makesLine), job, writer);

export function logCall(info: Info, job: Job, writer: LineWriter): Info | false {
  if (!job.engine.policy.enabled) return writer.writeUnmasked(info, job);
  const rendered = maskEntry(info, job, writer);
  return rendered && guard(rendered.entry, rendered.line.text, job, guardingJobs(info), writer.makesLine);
}

/** What stands for an entry that cannot be read at all. */
export function withheldCall(thrown: unknown, level: unknown, job: Job): Info {
  const entry = { level, message: job.call.withhold(thrown, 'unreadable', 'the log entry'), [LEVEL]: level };
  return guard(entry, undefined, job);
}
