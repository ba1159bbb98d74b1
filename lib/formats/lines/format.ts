// The line of `mask({ layout: format.printf(render) })`: a winston format renders the masked fields.
import { MESSAGE } from 'triple-beam';
import type { LayoutFormat } from '../../config/policy';
import { stringify } from '../../stringify/stringify';
import { define, isError, isObject } from '../../support/objects';
import { FieldsBefore, maskAddedFields } from '../fields/added-fields';
import { type Info, copyOf, levelOf } from '../info';
import { type Job, addToHistory, historyOf, includeInnerJobs } from '../job';
import { hideNewFinds, maskFieldsAgain } from '../reconcile';
import { maskEarlierLine } from './finalizer';
import { printed, search, unsearched, withLine } from './line';
import type { Draft, LineWriter, Rendered } from './writer';

function shownMessage(message: unknown): string {
  try {
    return isObject(message) && !isError(message) ? stringify(message) : printed(message ?? '');
  } catch {
    return '';
  }
}

/** Runs the format. If it throws, the line is the level, the message and a placeholder. */
export function render(format: LayoutFormat, entry: Info, { call }: Job): Info | false {
  // logstash() deletes the message before it can throw.
  const { message } = entry;
  try {
    return format.transform(entry as never, format.options as never) as Info | false;
  } catch (thrown) {
    const placeholder = call.withhold(thrown, 'unreadable', 'the layout');
    const copy = copyOf(entry);
    if (message !== undefined && !('message' in copy)) copy.message = message;
    copy[MESSAGE] = [`${levelOf(entry)}:`, shownMessage(message), placeholder].filter(Boolean).join(' ');
    return copy;
  }
}

/**
 * In `combine(simple(), mask({ layout: uncolorize() }))` the layout edits a line that is already there. Most layouts
 * write a new line, so the earlier one is masked only if it is read.
 */
function offerEarlierLine(draft: Draft, job: Job): void {
  const { entry, isMasked } = draft.fields;
  const set = (line: unknown): void => define(entry, MESSAGE, line, true);
  function get(): unknown {
    set('');
    const line = maskEarlierLine(draft, job, job.earlierOutputs);
    if (isMasked && line.found.length) hideNewFinds(entry, line.found, job, draft.fields);
    job.ledger.addAll(line.found);
    return withLine(entry, line)[MESSAGE];
  }
  Object.defineProperty(entry, MESSAGE, { get, set, enumerable: true, configurable: true });
}

/** The fields as they are before the format runs. printf() only reads them, so their nested objects need no watching. */
export const fieldsBefore = (format: LayoutFormat, entry: Info, job: Job): FieldsBefore | undefined =>
  job.engine.policy.scope === 'all' ? new FieldsBefore(entry, !('template' in format)) : undefined;

/** Runs the format on the masked `entry`, masks the fields that it adds, and searches its line unless that is `searchedLine`. */
export function renderMasked(
  format: LayoutFormat,
  entry: Info,
  job: Job,
  before: FieldsBefore | undefined,
  searchedLine?: unknown,
): Rendered | false {
  const history = historyOf(entry);
  const rendered = render(format, entry, job);
  if (!rendered) return false;
  // If the format ends in a `mask()` and has no finalizer, this reads the JSON that the guard writes.
  const earlierLine = unsearched(rendered[MESSAGE], rendered);
  includeInnerJobs(job, rendered, history);
  const outputs = job.ledger.outputs();
  const copy = copyOf(rendered);
  const added = before && maskAddedFields(copy, before, job);
  // The line was rendered before those fields were masked, as if by an earlier finalizer.
  if (added)
    return {
      entry: copy,
      line: maskEarlierLine({ info: rendered, earlierLine, fields: added }, job, outputs),
    };
  const isNew = earlierLine.text !== undefined && earlierLine.text !== searchedLine;
  return { entry: copy, line: isNew ? search(earlierLine, copy, job, outputs) : earlierLine };
}

export const formatWriter = (format: LayoutFormat, before?: FieldsBefore): LineWriter => ({
  makesLine: true,
  write(draft, job) {
    if (draft.earlierLine.text !== undefined) offerEarlierLine(draft, job);
    // The layout may hold another mask().
    const { entry } = draft.fields;
    addToHistory(job, draft.info, entry);
    return renderMasked(format, entry, job, before ?? fieldsBefore(format, entry, job));
  },
  reconcile: maskFieldsAgain,
  writeUnmasked: (info, job) => render(format, info, job),
});
