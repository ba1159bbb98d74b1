// What a policy has written into an entry. A later search by that policy passes over it, so nothing is masked twice.
import { stringify } from '../stringify/stringify';
import { lazy } from '../support/lazy';
import { ExemptValue, type LedgerRecord, ProtectedText } from './hidden';
import { type Needles, inEverySpelling } from './needles';
import type { Span } from './span';
import { withQuotes, write } from './writer';

const isStars = (text: string): boolean => /^\*+$/.test(text);

const isOnStars = (text: string, { start, end, rule }: Span): boolean =>
  rule.kind !== 'replace' && isStars(text.slice(start, end));

function textsOf(result: unknown): string[] {
  if (typeof result !== 'object' || result === null) return [String(result)];
  try {
    return [stringify(result), ...Object.values(result).filter((part) => typeof part === 'string')];
  } catch {
    // What cannot be written is in no line.
    return [];
  }
}

interface Index {
  /** What masks gave, as text and as it is. */
  readonly outputs: ReadonlySet<string>;
  readonly objects: ReadonlySet<unknown>;
  /** The texts that hold outputs, as they were left. */
  readonly texts: ReadonlySet<string>;
  readonly outputNeedles: () => Needles;
  readonly textNeedles: () => Needles;
}

/** Most searches find nothing but stars, so all of this is built only when it is asked for. */
function indexOf(records: readonly LedgerRecord[]): Index {
  const [outputs, texts, objects] = [new Set<string>(), new Set<string>(), new Set<unknown>()];
  for (const record of records) {
    if (record instanceof ProtectedText) texts.add(record.text);
    else if ('edits' in record) {
      for (const { text } of record.edits) outputs.add(text!);
      texts.add(write(record.text, withQuotes(record.text, record.edits)));
    } else {
      const result = record instanceof ExemptValue ? record.value : record.result;
      objects.add(result);
      for (const text of textsOf(result)) outputs.add(text);
    }
  }
  return {
    outputs,
    texts,
    objects,
    outputNeedles: lazy(() => inEverySpelling(outputs)),
    textNeedles: lazy(() => inEverySpelling([...texts].map((text) => text.trim()))),
  };
}

export class MaskOutputs {
  private built: Index | undefined = undefined;

  constructor(readonly records: readonly LedgerRecord[]) {}

  private get index(): Index {
    return (this.built ??= indexOf(this.records));
  }

  /** Masking stars again changes nothing, so they need not be remembered. */
  get isAllStars(): boolean {
    return (
      [...this.index.outputs].every(isStars) && !this.records.some((one) => one instanceof ProtectedText)
    );
  }

  /** Whether the whole value is one that the policy left behind. */
  has(value: unknown): boolean {
    if (typeof value === 'object' && value !== null) return this.index.objects.has(value);
    const text = String(value);
    return isStars(text) || this.index.outputs.has(text) || this.index.texts.has(text);
  }

  /** The spans that hide something new. */
  without(text: string, spans: readonly Span[]): Span[] {
    if (spans.every((span) => isOnStars(text, span))) return [];
    const outputAt = lazy(() => this.index.outputNeedles().cover(text));
    const textAt = lazy(() => this.index.textNeedles().cover(text));
    return spans.filter((span) => {
      const {
        start,
        end,
        rule: { kind },
        key = '',
      } = span;
      const part = text.slice(start, end);
      if (isOnStars(text, span) || this.index.outputs.has(part) || outputAt()(start, end)) return false;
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
