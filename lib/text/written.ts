// What a policy has written into an entry. A later search by that policy passes over it, so nothing is masked twice.
import { stringify } from '../support/json';
import { lazy } from '../support/lazy';
import { type Hidden, isText } from './hidden';
import { inEverySpelling } from './needles';
import type { Span } from './span';
import { withQuotes, write } from './writer';

const isStars = (text: string): boolean => /^\*+$/.test(text);

function textsOf(result: unknown): string[] {
  if (typeof result !== 'object' || result === null) return [String(result)];
  try {
    return [stringify(result), ...Object.values(result).filter((part) => typeof part === 'string')];
  } catch {
    // What cannot be written is in no line.
    return [];
  }
}

export class Written {
  /** What masks gave. */
  private readonly outputs = lazy(
    () =>
      new Set(
        this.hidden.flatMap((one) =>
          isText(one) ? one.edits.map(({ text }) => text!) : textsOf(one.result),
        ),
      ),
  );
  /** The texts that hold outputs, as they were left. */
  private readonly texts = lazy(
    () => new Set(this.hidden.filter(isText).map(({ text, edits }) => write(text, withQuotes(text, edits)))),
  );
  private readonly results = lazy(() => new Set(this.hidden.map((one) => (isText(one) ? one : one.result))));
  private readonly outputNeedles = lazy(() => inEverySpelling(this.outputs()));
  private readonly textNeedles = lazy(() => inEverySpelling([...this.texts()].map((text) => text.trim())));

  constructor(readonly hidden: readonly Hidden[]) {}

  static of(hidden: readonly Hidden[]): Written | undefined {
    return hidden.length ? new Written(hidden) : undefined;
  }

  /** Masking stars again changes nothing, so they need not be remembered. */
  get isAllStars(): boolean {
    return [...this.outputs()].every(isStars) && this.hidden.every((one) => !isText(one) || one.edits.length);
  }

  /** Whether the whole value is one that the policy left behind. */
  has(value: unknown): boolean {
    if (typeof value === 'object' && value !== null) return this.results().has(value);
    const text = String(value);
    return isStars(text) || this.outputs().has(text) || this.texts().has(text);
  }

  /** The spans that hide something new. */
  without(text: string, spans: readonly Span[]): Span[] {
    const outputAt = lazy(() => this.outputNeedles().cover(text));
    const textAt = lazy(() => this.textNeedles().cover(text));
    return spans.filter(({ start, end, rule: { kind }, key = '' }) => {
      const part = text.slice(start, end);
      if ((kind !== 'replace' && isStars(part)) || this.outputs().has(part) || outputAt()(start, end))
        return false;
      // A name's value or a replacement that begins inside a masked text was settled when that text stood alone.
      const holder = kind === 'field' || kind === 'replace' ? textAt()(start, start) : undefined;
      if (!holder || holder.start === start) return true;
      const beyond = text.slice(holder.end, end);
      return (
        /[\p{L}\p{N}]/u.test(beyond) || !text.slice(Math.max(holder.start, start - 512), start).includes(key)
      );
    });
  }
}
