// What the words of a Logback or Log4j2 pattern get to see of an entry.
//
// They render the original entry, so that the policy's patterns see the line that Logback would, and a secret that the
// message repeats can still be found. A value that a name or a path hides comes from the masked copy, since no search
// could be sure to find the `1` of `{ codes: [1] }` in the line.
import { SPLAT } from 'triple-beam';
import type { Layout, LogEvent, ReplaceWord } from '../../layout/event';
import type { Replacement } from '../../patterns';
import { HIDDEN, REMOVED, labelOf } from '../../strategies/mask';
import { groupBy } from '../../support/group';
import { isObject } from '../../support/objects';
import type { SpanFinder } from '../../text/finders';
import {
  ExemptValue,
  type Hidden,
  type HiddenText,
  HiddenValue,
  ProtectedText,
  isText,
} from '../../text/hidden';
import { Ledger } from '../../text/ledger';
import { MaskOutputs } from '../../text/outputs';
import { type Span, isRegexRule } from '../../text/span';
import { merge, resolve, write } from '../../text/writer';
import type { MaskedFields } from '../fields/mask-fields';
import { type Info, levelOf } from '../info';
import type { Job } from '../job';
import { repeatsOfFields } from './field-repeats';

/** A layout's own rules hide what they match, as in Logback, and no repeat of it. */
function withoutFindsOf({ ownRules }: Layout, repeats: SpanFinder | undefined): SpanFinder | undefined {
  if (!repeats || !ownRules.size) return repeats;
  const rules = [...ownRules].map(({ rule }) => rule);
  return { find: (line) => repeats.find(line)?.filter(({ rule }) => !rules.includes(rule)) };
}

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
    private readonly layout: Layout,
    private readonly info: Info,
    private readonly job: Job,
    private readonly fields?: MaskedFields,
  ) {
    this.printed = new Ledger(fields?.records.filter((record) => record instanceof ExemptValue));
    this.repeats = withoutFindsOf(layout, fields && repeatsOfFields(fields.secrets, fields.entry, job));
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
      mask: (render) => this.mask(render(this.event()), this.layout.ownRules),
      replace: (text, word) => this.replace(text, word),
      applyRules: (text, rules) => this.applyRules(text, rules),
    };
    return event;
  }

  event(): LogEvent {
    const unmasked = this.unmaskedEvent();
    if (!this.fields?.secrets.length) return unmasked;
    const masked = (): LogEvent => {
      const info = this.maskedCopy();
      this.printed.addAll(this.fields!.records.filter((record) => record instanceof ProtectedText));
      // A field that differs in the copy has been through all the rules.
      const isField = (text: string): boolean =>
        Object.keys(info).some((key) => info[key] === text && this.info[key] !== text);
      return {
        ...event,
        info,
        splat: info[SPLAT],
        field: (key) => info[key],
        replace: (text, word) => (word.rule && isField(text) ? text : this.replace(text, word)),
        applyRules: (text, rules) => (isField(text) ? text : this.applyRules(text, rules)),
      };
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

  private record(text: string, edits: readonly Span[], isUnread: boolean): void {
    this.printed.addAll([{ key: '', text, edits, isUnread }]);
    this.found.push({ key: '', text, edits });
  }

  private withoutRepeats(text: string): string {
    const spans = this.repeats?.find(text);
    // The policy's patterns are left to find their own matches in the finished line, as in Logback.
    if (!spans?.some(({ rule }) => !isRegexRule(rule))) return text;
    const edits = merge(text, this.outputs?.without(text, spans) ?? spans);
    resolve(text, edits, this.job.call);
    this.record(text, edits, true);
    return write(text, edits);
  }

  private replace(text: string, { rule, rewrite }: ReplaceWord): string {
    const { call } = this.job;
    const secrets = this.fields?.secrets ?? [];
    // In `%replace(%X{user}){…}`, the mask of the field `user` may be the same regex and replacement.
    // And a field that a pattern hid has been through the `replace` rules.
    const isResult = (one: Hidden): boolean =>
      !isText(one) &&
      one.result === text &&
      !isObject(one.value) &&
      ((!!rule && one.rule.kind === 'pattern') || rewrite(String(one.value), call) === text);
    if (secrets.some(isResult)) return text;
    if (!rule || !this.hasPrintedCopy) return rewrite(text, call);
    const written = secrets.filter((one) => isText(one) && one.edits.some((edit) => edit.rule === rule.rule));
    return write(text, new MaskOutputs(written).without(text, rule.find(text, call) ?? []));
  }

  /** The other kinds of rule go first, as in any search: none would recognise a secret that is half rewritten. */
  private applyRules(text: string, rules: readonly Replacement[]): string {
    const { engine, call } = this.job;
    if (!text || !rules.some((rule) => rule.find(text, call))) return text;
    const all = engine.policy.replacements.map(({ replacement }) => replacement);
    return this.mask(text, new Set(all.filter((rule) => !rules.includes(rule))));
  }

  private mask(text: string, skips: ReadonlySet<Replacement>): string {
    const { engine, call } = this.job;
    const { enabled, paths } = engine.policy;
    const { repeats, layout } = this;
    const isUnread = [...skips].some((rule) => !layout.ownRules.has(rule));
    const onEdits = (before: string, edits: readonly Span[]): void => this.record(before, edits, isUnread);
    return enabled
      ? engine.text(text, call, { paths, repeats, outputs: this.outputs?.forFinalLine(), onEdits, skips })
      : text;
  }
}
