// The line of `mask({ layout: format.printf(render) })`: a winston format renders the masked fields.
import type { LayoutFormat } from '../../config/policy';
import { lineOf } from '../guard';
import { type Info, copyOf, levelOf } from '../info';
import type { Job } from '../job';
import { maskFieldsAgain } from '../reconcile';
import { search, unsearched, withLine } from './line';
import type { LineWriter, Rendered } from './writer';

/** A format that throws costs the line and no more. */
function render(format: LayoutFormat, entry: Info, { call }: Job): Rendered | false {
  try {
    const rendered = format.transform(entry as never, format.options as never) as Info | false;
    return rendered && { entry: copyOf(rendered), line: unsearched(lineOf(rendered), rendered) };
  } catch (thrown) {
    const placeholder = call.withhold(thrown, 'unreadable', 'the layout');
    return { entry: copyOf(entry), line: unsearched(`${levelOf(entry)}: ${placeholder}`) };
  }
}

export const formatWriter = (format: LayoutFormat): LineWriter => ({
  makesLine: true,
  write({ fields }, job) {
    const rendered = render(format, fields.entry, job);
    if (!rendered || rendered.line.text === undefined) return rendered;
    return { entry: rendered.entry, line: search(rendered.line, rendered.entry, job, job.ledger.outputs()) };
  },
  reconcile: maskFieldsAgain,
  writeUnmasked(info, job) {
    const rendered = render(format, info, job);
    return rendered && withLine(rendered.entry, rendered.line);
  },
});
