import { MaskError } from '../../errors';
import type { CutEntry } from '../../logs/cuts';
import { EntryMasker } from '../../logs/entry-masker';
import { KeyBlock } from '../../logs/key-block';
import type { Entry, Line, LineReader } from '../../logs/line';
import { type LogFormat, readLog } from '../../logs/reader';
import type { Engine } from '../../masker/engine';
import { labelOf } from '../../strategies/mask';
import { descendants } from '../../regex/tree/ast';
import { until } from '../../support/matching';
import type { Span } from '../../text/span';
import type { LineHandler } from './lines';
import { Timeouts } from './timeouts';

/** Rules such as `token=(.+?)\s` count on a line's end; one with `\z` would be defeated by it. */
export function lineEndFor({ policy: { patterns, replacements } }: Engine): string {
  const hasTextEnd = [...patterns, ...replacements.map(({ replacement }) => replacement)]
    .flatMap(({ regex }) => descendants(regex.root))
    .some((node) => node.type === 'assertion' && node.source === '$');
  return hasTextEnd ? '' : '\n';
}

/** A line that is not indented may have nothing to do with the one before it. */
const AT_MARGIN = /\n(?=[^\s}\])'"])/g;

/** Masks the entries of one log, in order. */
export class LogMasker implements LineHandler {
  lines = 0;
  changed = 0;
  withheld = 0;
  /** The lines at which a limit has cut an entry so that a rule may have missed something. */
  readonly cuts: number[] = [];
  private lineNumber = 0;
  readonly causes = new Set<string>();
  /** Some bytes were not UTF-8, and a rule has letters that no such bytes can match. */
  mayHaveMissed = false;
  readonly onOtherEncoding: LineHandler['onOtherEncoding'];
  readonly limit: LineHandler['limit'];
  private readonly entries: EntryMasker;
  private readonly reader: LineReader;

  /** `onEntry` hears of each entry, with what became of it. The logs of one run share their `timeouts`. */
  constructor(
    private readonly engine: Engine,
    format?: LogFormat,
    private readonly onEntry?: (entry: Entry, masked: string, isUnread: boolean) => void,
    private readonly timeouts = new Timeouts(),
  ) {
    const { enabled, patterns, replacements, limits, rules } = engine.policy;
    const written = [
      ...rules.filter(({ isPreset }) => !isPreset).map(({ name }) => name),
      ...[...patterns, ...replacements].map(({ source }) => source),
    ];
    if (/[^\0-\xff]|\\p\{/.test(written.join())) this.onOtherEncoding = () => (this.mayHaveMissed = true);
    const end = lineEndFor(engine);
    this.entries = new EntryMasker(engine, end);
    this.limit = enabled
      ? { length: limits.lineLength - end.length, tooLong: () => this.tooLong() }
      : undefined;
    const mask = (entry: Entry): string => {
      const masked = this.mask(entry);
      if (masked !== entry.text) this.changed += this.changedLines(entry, masked);
      return masked;
    };
    this.reader = readLog(engine, mask, {
      format,
      eachLine: enabled ? () => this.followingKeys() : undefined,
    });
  }

  get isWhole(): boolean {
    return this.withheld === 0 && this.cuts.length === 0;
  }

  push(line: Line): void {
    if (line.text) this.lines++;
    this.lineNumber = line.number;
    // The readers withhold what is too long, which a policy that is switched off does not ask for.
    if (this.engine.policy.enabled || this.onEntry) this.reader.push(line);
    else line.settle(line.text);
  }

  flush(reason: 'idle' | 'end'): void {
    this.reader.flush(reason);
  }

  /** A private key may be spread over entries, and each of its lines is starred. */
  private followingKeys(): (text: string) => string {
    const { engine } = this;
    const keys = new KeyBlock(
      (text) =>
        engine.text(
          text,
          engine.startCall(() => {}),
        ),
      labelOf(engine.policy.mask),
    );
    return (text) => {
      const { lost } = keys;
      const hidden = keys.hide(text);
      if (keys.lost > lost) this.noteCut(this.lineNumber);
      if (hidden !== text) this.changed++;
      return hidden;
    };
  }

  private changedLines({ text, kind }: Entry, masked: string): number {
    if (kind !== 'entry' || !text.includes('\n')) return 1;
    const kept = new Set(masked.split('\n'));
    return text.split('\n').filter((line) => !kept.has(line)).length;
  }

  private readonly note = (error: MaskError): void => void this.causes.add(error.placeholder);

  private noteCut(number: number): void {
    this.cuts.push(number);
    this.onEntry?.({ text: '', number, kind: 'entry', isInner: true }, '', true);
  }

  mask(entry: CutEntry): string {
    const { text, cut } = entry;
    if (cut === 'lost') {
      this.noteCut(entry.number);
      return text;
    }
    let slowRule: string | undefined;
    const call = this.engine.startCall((error) => {
      this.note(error);
      if (error.code === 'timeout') slowRule ??= error.rule;
    });
    let runsOnFrom = -1;
    // A quote or a bracket that never closes would take the lines after it along.
    const watch = text.includes('\n')
      ? (plain: string, edits: readonly Span[]): void => {
          const last = edits.at(-1);
          if (last?.rule.kind === 'field' && last.end >= plain.trimEnd().length) runsOnFrom = last.start;
        }
      : undefined;
    const masked = this.entries.mask(entry, call, watch);
    if (slowRule !== undefined) this.timeouts.add(slowRule, call.limits.timeoutMs);
    if (cut === 'goesOn' && runsOnFrom !== -1) this.noteCut(entry.number + text.split('\n').length);
    const margin = runsOnFrom === -1 ? text.length : until(AT_MARGIN, text, runsOnFrom);
    if (margin < text.length) {
      const head = text.slice(0, margin);
      const next = entry.number + head.split('\n').length;
      const rest = text.slice(margin + 1).split('\n');
      return [
        { ...entry, text: head },
        ...rest.map((line, at) => ({ ...entry, text: line, number: next + at })),
      ]
        .map((part) => this.mask({ ...part, cut: undefined }))
        .join('\n');
    }
    this.onEntry?.(entry, masked, call.hasWithheld);
    if (call.hasWithheld) this.withheld++;
    return masked;
  }

  private tooLong(): string {
    const error = new MaskError('lineLength', 'limits.lineLength');
    this.note(error);
    this.lines++;
    this.changed++;
    this.withheld++;
    return error.placeholder;
  }
}
