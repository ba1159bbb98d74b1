// Step 2 for a Logback or Log4j2 pattern, which renders the original entry.
import { SPLAT } from 'triple-beam';
import type { Layout, LogEvent } from '../../layout/event';
import { REMOVED } from '../../strategies/mask';
import { groupBy } from '../../support/group';
import { lazy } from '../../support/lazy';
import type { SpanFinder } from '../../text/find';
import { type HiddenText, type HiddenValue, isText } from '../../text/hidden';
import { Ledger } from '../../text/ledger';
import type { Span } from '../../text/span';
import type { MaskedFields } from '../fields/mask-fields';
import { type Info, levelOf, withoutFinalNewline } from '../info';
import type { Job } from '../job';
import { hideNewFinds, repeatsOfFields } from '../reconcile';
import { type FinalLine, search, unsearched, withLine } from './line';
import type { LineWriter } from './writer';

interface LayoutScope {
  /** The layout adds what it writes of the policy's output. */
  readonly printed: Ledger;
  readonly repeats?: SpanFinder;
  /** `%X` and the words that cut take their values from here, since no search could be sure to find them in the line. */
  readonly fields?: MaskedFields;
}

/** `%mask` searches its part. */
export function renderLayout(
  layout: Layout,
  info: Info,
  { engine, call, earlierOutputs }: Job,
  { printed, repeats, fields }: LayoutScope,
): FinalLine {
  const { enabled, paths } = engine.policy;
  const level = levelOf(info);
  const found: HiddenText[] = [];
  const onEdits = (text: string, edits: readonly Span[]): void => {
    printed.addText('', text, edits);
    found.push({ key: '', text, edits });
  };
  const mask = (text: string): string =>
    enabled
      ? engine.text(text, call, { paths, repeats, outputs: printed.outputs(0, earlierOutputs), onEdits })
      : text;
  const byKey = lazy(() => groupBy(fields!.secrets, ({ key }) => key));
  const shown = (key: string, value: unknown): unknown => {
    const named = fields?.secrets.length ? byKey().get(key) : undefined;
    const whole = named?.find((one): one is HiddenValue => !isText(one) && one.value === value);
    if (!whole) return value;
    printed.addAll([whole]);
    return whole.result === REMOVED ? undefined : whole.result;
  };
  const masked = lazy((): LogEvent => {
    if (!fields?.secrets.length) return event;
    printed.addAll(fields.secrets);
    return { ...event, info: fields.entry, splat: fields.entry[SPLAT] };
  });
  const event: LogEvent = {
    info,
    level,
    splat: info[SPLAT],
    call,
    shown,
    masked,
    mask: layout.usesMask ? mask : undefined,
  };
  try {
    const line = layout.render(event);
    const text = withoutFinalNewline(line);
    return { text, found, hadNewline: text !== line };
  } catch (thrown) {
    return unsearched(`${level}: ${call.withhold(thrown, 'unreadable', 'the layout')}`);
  }
}

export const patternWriter = (layout: Layout): LineWriter => ({
  makesLine: true,
  write({ info, fields }, job) {
    const { entry, secrets } = fields;
    const [printed, repeats] = [new Ledger(), repeatsOfFields(secrets, entry, job)];
    const line = renderLayout(layout, info, job, { printed, repeats, fields });
    return { entry, line: search(line, entry, job, printed.outputs(0, job.earlierOutputs), repeats) };
  },
  reconcile: hideNewFinds,
  writeUnmasked: (info, job) => withLine(info, renderLayout(layout, info, job, { printed: new Ledger() })),
});
