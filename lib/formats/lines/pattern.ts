// The line of a Logback or Log4j2 pattern: `mask({ layout: '%p %m%n' })`, or `patternLayout()`.
import type { Layout, LogEvent } from '../../layout/event';
import type { HiddenText } from '../../text/hidden';
import { maskFields } from '../fields/mask-fields';
import { type Info, withoutFinalNewline } from '../info';
import type { Job } from '../job';
import { hideNewFinds } from '../reconcile';
import { type FinalLine, search, unsearched, withLine } from './line';
import { PatternRendering } from './pattern-event';
import type { LineWriter } from './writer';

function render(layout: Layout, event: LogEvent, found: readonly HiddenText[]): FinalLine {
  try {
    const line = layout.render(event);
    const text = withoutFinalNewline(line);
    return { text, found, hadNewline: text !== line };
  } catch (thrown) {
    return unsearched(`${event.level}: ${event.call.withhold(thrown, 'unreadable', 'the layout')}`);
  }
}

/** Writes the line, of which only the parts inside `%mask` are masked. The entry's fields stay as they are. */
export function writePartlyMasked(layout: Layout, info: Info, job: Job): Info {
  const { policy, listener } = job.engine;
  const readsFields = layout.usesMask && policy.enabled && policy.scope === 'all';
  const rendering = new PatternRendering(
    layout,
    info,
    job,
    readsFields ? maskFields(info, job, true) : undefined,
  );
  const line = render(layout, rendering.unmaskedEvent(), rendering.found);
  listener?.soon(rendering.printed);
  return withLine(info, line);
}

export const patternWriter = (layout: Layout): LineWriter => ({
  makesLine: true,
  write({ info, fields }, job) {
    const rendering = new PatternRendering(layout, info, job, fields);
    const line = render(layout, rendering.event(), rendering.found);
    return {
      entry: fields.entry,
      line: search(line, fields.entry, job, rendering.outputs, rendering.repeats, layout.ownRules),
    };
  },
  reconcile: hideNewFinds,
  writeUnmasked: (info, job) => writePartlyMasked(layout, info, job),
});
