// What the words of a Logback or Log4j2 pattern get to see of an entry.
//
// They render the original entry, so that the policy's patterns see the line that Logback would, and a secret that the
// message repeats can still be found. A value that a name or a path hides comes from the masked copy, since no search
// could be sure to find the `1` of `{ codes: [1] }` in the line.
import { SPLAT } from 'triple-beam';
import type { LogEvent } from '../../layout/event';
import { HIDDEN, REMOVED, labelOf } from '../../strategies/mask';
import { groupBy } from '../../support/group';
import { isObject } from '../../support/objects';
import type { SpanFinder } from '../../text/find';
import { ExemptValue, type HiddenText, HiddenValue, ProtectedText, isText } from '../../text/hidden';
import { Ledger } from '../../text/ledger';
import { MaskOutputs } from '../../text/outputs';
import { Span } from '../../text/span';
import { merge, resolve, write } from '../../text/writer';
import type { MaskedFields } from '../fields/mask-fields';
import { type Info, levelOf } from '../info';
import type { Job } from '../job';
import { repeatsOfFields } from '../reconcile';

/** One rendering of a pattern. */
export class PatternRendering {
  /** What the line holds of the policy's outputs. */
  readonly printed: Ledger;
  /** Finds in the line what was hidden in the fields. */
  readonly repeats: SpanFinder | undefined;
  /** What `%mask` and the words that cut or encode have hidden. */
  readonly found: HiddenText[] = [];
  private valuesByKey: Map<string, HiddenValue[]> | undefined = undefined;
  private hasPrintedCopy = false;

  constructor(
    private readonly info: Info,
    private readonly job: Job,
    private readonly fields?: MaskedFields,
  ) {
    this.printed = new Ledger(fields?.records.filter((record) => record instanceof ExemptValue));
    this.repeats = fields && repeatsOfFields(fields.secrets, fields.entry, job);
  }

  get outputs(): MaskOutputs | undefined {
    return this.printed.outputs(0, this.job.earlierOutputs);
  }

  /** The event in which nothing is hidden, except by `%mask`. */
  unmaskedEvent(): LogEvent {
    const { info } = this;
    const event: LogEvent = {
      info,
      level: levelOf(info),
      splat: info[SPLAT],
      call: this.job.call,
      field: (key) => info[key],
      masked: () => event,
      withoutRepeats: (text) => text,
      mask: (render) => this.mask(render(this.event())),
    };
    return event;
  }

  event(): LogEvent {
    const unmasked = this.unmaskedEvent();
    if (!this.fields?.secrets.length) return unmasked;
    const masked = (): LogEvent => {
      const info = this.maskedCopy();
      this.printed.addAll(this.fields!.records.filter((record) => record instanceof ProtectedText));
      return { ...event, info, splat: info[SPLAT], field: (key) => info[key] };
    };
    const event: LogEvent = {
      ...unmasked,
      field: (key) => this.field(key),
      masked,
      withoutRepeats: (text) => this.withoutRepeats(text),
    };
    return event;
  }

  private maskedCopy(): Info {
    if (!this.hasPrintedCopy) this.printed.addAll(this.fields!.secrets);
    this.hasPrintedCopy = true;
    return this.fields!.entry;
  }

  private field(key: string): unknown {
    const { secrets, entry, hasNewMessage } = this.fields!;
    const value = this.info[key];
    this.valuesByKey ??= groupBy(
      secrets.filter((one): one is HiddenValue => !isText(one)),
      (one) => one.key,
    );
    const whole = this.valuesByKey.get(key)?.find((one) => one.value === value);
    if (whole) {
      this.printed.addAll([whole]);
      return whole.result === REMOVED ? undefined : whole.result;
    }
    const mayHoldOne = this.valuesByKey.size > 0 && (isObject(value) || (key === 'message' && hasNewMessage));
    if (!mayHoldOne) return value;
    // A key that is itself a secret has another name in the copy.
    return key in entry ? this.maskedCopy()[key] : (labelOf(this.job.engine.policy.mask) ?? HIDDEN);
  }

  private readonly onEdits = (text: string, edits: readonly Span[]): void => {
    this.printed.addText('', text, edits);
    this.found.push({ key: '', text, edits });
  };

  private withoutRepeats(text: string): string {
    const spans = this.repeats?.find(text);
    // The policy's patterns are left to find their own matches in the finished line, as in Logback.
    if (!spans?.some(({ rule }) => rule.kind !== 'pattern' && rule.kind !== 'replace')) return text;
    const edits = merge(text, this.outputs?.without(text, spans) ?? spans);
    resolve(text, edits, this.job.call);
    this.onEdits(text, edits);
    return write(text, edits);
  }

  private mask(text: string): string {
    const { engine, call } = this.job;
    const { enabled, paths } = engine.policy;
    const { repeats, onEdits } = this;
    return enabled
      ? engine.text(text, call, { paths, repeats, outputs: this.outputs?.forFinalLine(), onEdits })
      : text;
  }
}
