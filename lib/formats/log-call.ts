// A log call, from the entry that winston hands over to the one that goes on.
import { LEVEL } from 'triple-beam';
import type { LayoutFormat } from '../config/policy';
import { isError } from '../data/copies';
import type { Compiled } from '../masker/compile';
import { maskFields } from './fields';
import { guard, lineOf } from './guard';
import { type Info, copyOf, levelOf } from './info';
import { layoutLine, renderLayout } from './layout-line';
import { type Line, asWritten, earlierLine, noteEnd, ownLine, search, withLine, writeJson } from './line';
import { type Pass, remember } from './pass';
import { hideInFields } from './reconcile';
import { unmaskedFields } from './unmasked-fields';

/** Who writes the line: `mask.json()`, a layout of either kind, or else a finalizer elsewhere in `combine()`. */
export type LineWriter = 'json' | Compiled['layout'];

/** The entry that a winston format makes of ours, and its line. A format that throws costs the line and no more. */
function renderFormat(format: LayoutFormat, entry: Info, { call }: Pass): [Info, Line] | false {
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

export function logCall(info: Info, pass: Pass, writer: LineWriter): Info | false {
  const { scope } = pass.engine.policy;
  const given = writer ? undefined : lineOf(info);
  const before = pass.done.length ? pass.done.slice() : [];

  // 1. Fields. With no line yet, an Error's are masked in any scope: errors() would copy it, and lose the guard.
  const masksFields = scope === 'all' || (!writer && given === undefined && isError(info));
  const fields = masksFields ? maskFields(info, pass) : unmaskedFields(info, given !== undefined);
  let { entry } = fields;

  // 2. Line.
  let line = asWritten(given, info);
  if (writer === 'json') line = ownLine(fields, pass);
  else if (writer && 'transform' in writer) {
    const rendered = renderFormat(writer, entry, pass);
    if (!rendered) return false;
    [entry, line] = rendered;
    if (line.text !== undefined) line = search(line, entry, pass, pass);
  } else if (writer) line = layoutLine(writer, info, fields, pass, before);
  else if (given !== undefined) line = earlierLine(line, info, fields, pass, before);

  // 3. Reconcile. The other half, from the fields to the line, was part of the one search above.
  const isFromOriginal = given !== undefined || (typeof writer === 'object' && 'render' in writer);
  if (masksFields && line.found.length)
    hideInFields(entry, line.found, pass, isFromOriginal ? fields.hidden : undefined);

  for (const one of line.found) pass.done.push(one);
  pass.engine.listener?.soon(pass.done, before.length);
  noteEnd(entry, line);
  if (masksFields) remember(pass, info, entry);
  return guard(entry, line.text, pass, info, writer !== undefined);
}

/** With masking switched off, the line is still written. */
export function unmaskedCall(info: Info, pass: Pass, writer: LineWriter): Info | false {
  if (!writer) return info;
  if (writer === 'json') return withLine(info, asWritten(writeJson(info, pass.call)));
  if ('render' in writer) return withLine(info, renderLayout(writer, info, pass, { done: [] }));
  const rendered = renderFormat(writer, info, pass);
  return rendered && withLine(...rendered);
}

/** What stands for an entry that cannot be read at all. */
export function withheldCall(thrown: unknown, level: unknown, pass: Pass): Info {
  const entry = { level, message: pass.call.withhold(thrown, 'unreadable', 'the log entry'), [LEVEL]: level };
  return guard(entry, undefined, pass, entry);
}
