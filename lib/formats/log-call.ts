// A log call, from the entry that winston hands over to the one that goes on.
import { LEVEL } from 'triple-beam';
import { isError } from '../support/objects';
import { type MaskedFields, maskFields } from './fields/mask-fields';
import { unmaskedFields } from './fields/unmasked-fields';
import { guard, guardingJobs, lineOf } from './guard';
import type { Info } from './info';
import { type Job, addToHistory } from './job';
import { type FinalLine, noteNewline, unsearched } from './lines/line';
import type { LineWriter, Rendered } from './lines/writer';
import { withinLineLength } from './too-long';

function fieldsOf(info: Info, earlierLine: FinalLine, job: Job, { makesLine }: LineWriter): MaskedFields {
  if (job.engine.policy.scope === 'all') return maskFields(info, job);
  if (makesLine) return unmaskedFields(info, false);
  if (earlierLine.text !== undefined) return unmaskedFields(info, true);
  // In `combine(mask(), errors(), json())`, errors() copies an Error, and the guard would never see the copy's line.
  return isError(info) ? maskFields(info, job) : unmaskedFields(info, false);
}

/** Records what the search of the line found, for `onMask` and for a later `mask()`. `info` is where the entry came from. */
export function finishLine({ entry, line }: Rendered, info: Info, job: Job): void {
  job.ledger.addAll(line.found);
  job.engine.listener?.soon(job.ledger);
  noteNewline(entry, line);
  addToHistory(job, info, entry);
}

/** The three steps. The entry that they give does not hold its line yet. */
export function maskEntry(given: Info, job: Job, writer: LineWriter): Rendered | false {
  const info = withinLineLength(given, job.call);
  const earlierLine = unsearched(lineOf(info), info);
  // 1. Fields
  const fields = fieldsOf(info, earlierLine, job, writer);
  // 2. Line
  const rendered = writer.write({ info, earlierLine, fields }, job);
  if (!rendered) return false;
  const { entry, line } = rendered;
  // 3. Reconcile
  if (fields.isMasked && line.found.length) writer.reconcile(entry, line.found, job, fields);
  finishLine(rendered, info, job);
  return rendered;
}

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
