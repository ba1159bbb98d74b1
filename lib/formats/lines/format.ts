// The line of `mask({ layout: format.printf(render) })`: a winston format renders the masked fields.
import { MESSAGE } from 'triple-beam';
import type { LayoutFormat } from '../../config/policy';
import { stringify } from '../../stringify/stringify';
import { define, isError, isObject, isPlain, isPlainKind } from '../../support/objects';
import type { MaskOutputs } from '../../text/outputs';
import { FieldsBefore, maskAddedFields } from '../fields/added-fields';
import type { MaskedFields, WalkedFields } from '../fields/mask-fields';
import { guardingJobs } from '../guard';
import { type Info, copyOf, levelOf } from '../info';
import { type Job, addToHistory, historyOf, includeInnerJobs } from '../job';
import { hideNewFinds, maskFieldsAgain } from '../reconcile';
import { maskEarlierLine } from './finalizer';
import { printed, search, unsearched, withLine } from './line';
import { isReadLine } from './read-line';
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

export const fieldsBefore = (entry: Info, job: Job): FieldsBefore | undefined =>
  job.engine.policy.scope === 'all' ? new FieldsBefore(entry) : undefined;

/** What is known of an entry when a format gets it. */
export interface Known {
  readonly before: FieldsBefore | undefined;
  /** What the walk has told of the fields, if no other code can have changed them before `before`. */
  readonly fields?: MaskedFields;
  /** The line will be a plain property of the entry, with no guard. */
  readonly keepsLine?: boolean;
  /** A line that it has, and that has been searched. */
  readonly searchedLine?: unknown;
}

/** The fields after the format, as both walks have told of them. */
const together = (entry: Info, first: MaskedFields, added: MaskedFields | undefined): WalkedFields => ({
  entry,
  isPlainData: first.isPlainData && (!added || added.isPlainData),
  hasListedNumber: first.hasListedNumber || (!!added && added.hasListedNumber),
  isUnsuspected: first.isUnsuspected && !added,
});

/** Runs the format on the masked `entry`, masks the fields that it adds, and searches what is new in its line. */
export function renderMasked(format: LayoutFormat, entry: Info, job: Job, known: Known): Rendered | false {
  const { before, fields, searchedLine } = known;
  const history = historyOf(entry);
  const rendered = render(format, entry, job);
  if (!rendered) return false;
  // If the format ends in a `mask()` and has no finalizer, this reads the JSON that the guard writes.
  const earlierLine = unsearched(rendered[MESSAGE], rendered);
  includeInnerJobs(job, rendered, history);
  const checkpoint = job.ledger.checkpoint();
  // Most formats only add the line to the entry that they get, which is our own copy.
  const isOurs = known.keepsLine && rendered === entry && isPlainKind(entry) && Object.isExtensible(entry);
  const unchanged = before?.unchangedIn(isPlain(rendered) ? rendered : copyOf(rendered));
  const copy = isOurs && !unchanged && !guardingJobs(entry) ? entry : copyOf(rendered);
  const added = unchanged && maskAddedFields(copy, before!, unchanged, job);
  const outputs = (): MaskOutputs | undefined => job.ledger.copy(0, checkpoint).outputs();
  // The line was rendered before those fields were masked, as if by an earlier finalizer.
  if (added?.records.length) {
    const draft = { info: rendered, earlierLine, fields: { ...added, isPlainData: false } };
    return { entry: copy, line: maskEarlierLine(draft, job, outputs()) };
  }
  const { text } = earlierLine;
  const isRead =
    text === undefined ||
    text === searchedLine ||
    (fields?.isMasked && !earlierLine.hadNewline && isReadLine(text, together(copy, fields, added), job));
  return { entry: copy, line: isRead ? earlierLine : search(earlierLine, copy, job, outputs()) };
}

export const formatWriter = (
  format: LayoutFormat,
  known?: Pick<Known, 'before' | 'keepsLine'>,
): LineWriter => ({
  makesLine: true,
  write(draft, job) {
    if (draft.earlierLine.text !== undefined) offerEarlierLine(draft, job);
    // The layout may hold another mask().
    const { entry } = draft.fields;
    addToHistory(job, draft.info, entry);
    const before = known?.before ?? fieldsBefore(entry, job);
    const keepsLine = known?.keepsLine && draft.earlierLine.text === undefined;
    return renderMasked(format, entry, job, { before, keepsLine, fields: draft.fields });
  },
  reconcile: maskFieldsAgain,
  writeUnmasked: (info, job) => render(format, info, job),
});
