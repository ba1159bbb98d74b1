// A log call, from the entry that winston hands over to the one that goes on.
import { LEVEL } from 'triple-beam';
import type { LayoutFormat } from '../config/policy';
import type { Compiled } from '../masker/compile';
import { isError } from '../support/objects';
import { Ledger } from '../text/ledger';
import { maskFields } from './fields/mask-fields';
import { unmaskedFields } from './fields/unmasked-fields';
import { guard, lineOf } from './guard';
import { type Info, copyOf, levelOf } from './info';
import { type Job, remember } from './job';
import { layoutLine, renderLayout } from './layout-line';
import {
  type FinalLine,
  asWritten,
  earlierLine,
  noteEnd,
  ownLine,
  search,
  withLine,
  writeJson,
} from './line';
import { hideInFields } from './reconcile';

/** Who writes the line: `mask.json()`, a layout of either kind, or else a finalizer elsewhere in `combine()`. */
export type LineWriter = 'json' | Compiled['layout'];

/** The entry that a winston format makes of ours, and its line. A format that throws costs the line and no more. */
function renderFormat(format: LayoutFormat, entry: Info, { call }: Job): [Info, FinalLine] | false {
  try {
    const rendered = format.transform(entry as never, format.options as never) as Info | false;
    return rendered && [copyOf(rendered), asWritten(lineOf(rendered), rendered)];
  } catch (thrown) {
    return [
      copyOf(entry),
      asWritten(`${levelOf(entry)}: ${call.withhold(thrown, 'unreadable', 'the layout')}`),
    ];
  }
}

export function logCall(info: Info, job: Job, writer: LineWriter): Info | false {
  const { scope } = job.engine.policy;
  const given = writer ? undefined : lineOf(info);

  // 1. Fields. With no line yet, an Error's are masked in any scope: errors() would copy it, and lose the guard.
  const masksFields = scope === 'all' || (!writer && given === undefined && isError(info));
  const fields = masksFields ? maskFields(info, job) : unmaskedFields(info, given !== undefined);
  let { entry } = fields;

  // 2. Line.
  let line = asWritten(given, info);
  if (writer === 'json') line = ownLine(fields, job);
  else if (writer && 'transform' in writer) {
    const rendered = renderFormat(writer, entry, job);
    if (!rendered) return false;
    [entry, line] = rendered;
    if (line.text !== undefined) line = search(line, entry, job, { outputs: job.ledger.outputs() });
  } else if (writer) line = layoutLine(writer, info, fields, job);
  else if (given !== undefined) line = earlierLine(line, info, fields, job);

  // 3. Reconcile. The other half, from the fields to the line, was part of the one search above.
  const isFromOriginal = given !== undefined || (typeof writer === 'object' && 'render' in writer);
  if (masksFields && line.found.length)
    hideInFields(entry, line.found, job, isFromOriginal ? fields.secrets : undefined);

  job.ledger.addAll(line.found);
  job.engine.listener?.soon(job.ledger);
  noteEnd(entry, line);
  if (masksFields) remember(job, info, entry);
  return guard(entry, line.text, job, info, writer !== undefined);
}

/** With masking switched off, the line is still written. */
export function unmaskedCall(info: Info, job: Job, writer: LineWriter): Info | false {
  if (!writer) return info;
  if (writer === 'json') return withLine(info, asWritten(writeJson(info, job.call)));
  if ('render' in writer) return withLine(info, renderLayout(writer, info, job, { printed: new Ledger() }));
  const rendered = renderFormat(writer, info, job);
  return rendered && withLine(...rendered);
}

/** What stands for an entry that cannot be read at all. */
export function withheldCall(thrown: unknown, level: unknown, job: Job): Info {
  const entry = { level, message: job.call.withhold(thrown, 'unreadable', 'the log entry'), [LEVEL]: level };
  return guard(entry, undefined, job, entry);
}
