import type { Engine } from '../../masker/engine';
import { MaskError } from '../../errors';
import { descendants } from '../../regex/tree/ast';
import type { TextScope } from '../../text/text-masker';
import { KeyBlock } from './key-block';
import type { LineHandler } from './lines';

/** Masks the lines of one log, in order. */
export class LogMasker implements LineHandler {
  lines = 0;
  changed = 0;
  withheld = 0;
  readonly causes = new Set<string>();
  /** Some bytes were not UTF-8, and a rule has letters that no such bytes can match. */
  mayHaveMissed = false;
  readonly onOtherEncoding: LineHandler['onOtherEncoding'];
  readonly keys: KeyBlock;
  readonly limit: LineHandler['limit'];
  /** Rules such as `token=(.+?)\s` count on a line's end; one with `\z` would be defeated by it. */
  readonly end: string;
  private readonly scope: TextScope;

  constructor(readonly engine: Engine) {
    const { enabled, patterns, replacements, paths, limits, rules } = engine.policy;
    const hasTextEnd = [...patterns, ...replacements.map(({ replacement }) => replacement)]
      .flatMap(({ regex }) => descendants(regex.root))
      .some((node) => node.type === 'assertion' && node.source === '$');
    const written = [
      ...rules.filter(({ isPreset }) => !isPreset).map(({ name }) => name),
      ...[...patterns, ...replacements].map(({ source }) => source),
    ];
    if (/[^\0-\xff]|\\p\{/.test(written.join())) this.onOtherEncoding = () => (this.mayHaveMissed = true);
    this.end = hasTextEnd ? '' : '\n';
    this.scope = { paths, keepEnd: this.end.length };
    this.keys = new KeyBlock((text) =>
      engine.text(
        text,
        engine.startCall(() => {}),
      ),
    );
    this.limit = enabled
      ? { length: limits.lineLength - this.end.length, tooLong: () => this.tooLong() }
      : undefined;
  }

  private readonly note = (error: MaskError): void => void this.causes.add(error.placeholder);

  rewrite(line: string): string {
    const { engine, end } = this;
    this.lines++;
    if (!engine.policy.enabled) return line;
    const call = engine.startCall(this.note);
    const hidden = this.keys.hide(line);
    const whole = hidden + end;
    const masked = engine.text(whole, call, this.scope);
    if (call.hasWithheld) this.withheld++;
    if (masked === whole && hidden === line) return line;
    this.changed++;
    return masked.slice(0, masked.length - end.length);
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
