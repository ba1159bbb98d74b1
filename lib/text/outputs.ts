// What a policy's masks have written into an entry. A later search by that policy skips it, so that no hash is hashed.
import { stringify } from '../stringify/stringify';
import { lazy } from '../support/lazy';
import { isObject } from '../support/objects';
import { escape } from './escapes';
import { Exemptions } from './exemptions';
import {
  ExemptValue,
  type HiddenText,
  JsonForm,
  type LedgerRecord,
  ProtectedText,
  isHidden,
  isText,
} from './hidden';
import { opensString } from './json/fit';
import { Needles, type Occurrence, inEverySpelling } from './needles';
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
    // A result that cannot be stringified cannot occur in a line.
    return [];
  }
}

interface Index {
  /** The results of masks: as text in `outputs`, and unconverted in `objects`. */
  readonly outputs: ReadonlySet<string>;
  readonly objects: ReadonlySet<unknown>;
  /** Whole texts after masking, such as `password=****`. */
  readonly texts: ReadonlySet<string>;
  /** Those of the texts that all the rules have read. */
  readonly readTexts: ReadonlySet<string>;
  /** The keys under which each text was partly masked. */
  readonly keysByText: ReadonlyMap<string, ReadonlySet<string>>;
  readonly exemptions: Exemptions;
  readonly outputNeedles: () => Needles;
  readonly textNeedles: () => Needles;
}

/** Most searches find nothing but stars, so the index is built only on first use. */
function indexOf(records: readonly LedgerRecord[]): Index {
  const [outputs, readTexts, objects] = [new Set<string>(), new Set<string>(), new Set<unknown>()];
  const keysByText = new Map<string, Set<string>>();
  const unreadTexts: string[] = [];
  const exemptions = new Exemptions();
  function addText({ key, text, edits, isUnread }: HiddenText): void {
    for (const { text, rule } of edits) if (rule.mask.kind !== 'none') outputs.add(text!);
    const masked = write(text, withQuotes(text, edits));
    keysByText.set(masked, (keysByText.get(masked) ?? new Set()).add(key));
    if (isUnread) unreadTexts.push(masked);
    else readTexts.add(masked);
  }
  for (const record of records) {
    if (record instanceof ProtectedText) readTexts.add(record.text);
    else if (record instanceof ExemptValue) exemptions.add(record);
    else if (record instanceof JsonForm) {
      record.found.forEach(addText);
      readTexts.add(record.inJson);
    } else if (isText(record)) addText(record);
    else {
      objects.add(record.result);
      for (const text of textsOf(record.result)) outputs.add(text);
    }
  }
  const texts = unreadTexts.length ? new Set([...readTexts, ...unreadTexts]) : readTexts;
  return {
    outputs,
    texts,
    readTexts,
    keysByText,
    objects,
    exemptions,
    outputNeedles: lazy(() => inEverySpelling(outputs)),
    textNeedles: lazy(() => inEverySpelling([...texts].map((text) => text.trim()))),
  };
}

function isJustStars(record: LedgerRecord): boolean {
  if (!isHidden(record)) return false;
  if (isText(record)) return record.edits.every(({ text }) => isStars(text!));
  return typeof record.result === 'string' && isStars(record.result);
}

export class MaskOutputs {
  private built: Index | undefined = undefined;

  constructor(
    readonly records: readonly LedgerRecord[],
    private readonly isFinalLine = false,
  ) {}

  private get index(): Index {
    return (this.built ??= indexOf(this.records));
  }

  /** These outputs for the search of a final line, which may print an exempt value without its key. */
  forFinalLine(): MaskOutputs {
    return new MaskOutputs(this.records, true);
  }

  /** Masking stars again changes nothing, so they need not be remembered. */
  get isAllStars(): boolean {
    return this.records.every(isJustStars);
  }

  /** Whether the whole value is one that a mask wrote, or is exempt under this key. */
  has(value: unknown, key: string): boolean {
    if (isObject(value)) return this.index.objects.has(value) || this.index.exemptions.has(key, value);
    const text = String(value);
    if (isStars(text)) return true;
    const { outputs, texts, exemptions } = this.index;
    return outputs.has(text) || texts.has(text) || exemptions.has(key, text);
  }

  /** As `has`, for a key that a rule names. A text that was partly masked under another key is still a secret here. */
  hasUnder(value: unknown, key: string): boolean {
    if (!this.has(value, key)) return false;
    const keys = typeof value === 'string' ? this.index.keysByText.get(value) : undefined;
    return (
      !keys ||
      keys.has(key) ||
      keys.has('') ||
      isStars(value as string) ||
      this.index.outputs.has(value as string)
    );
  }

  /** Whether the text is a masked value that the rules have read. */
  isReadValue(text: string): boolean {
    return this.index.readTexts.has(text);
  }

  /** Where the text holds such a value. */
  readValuesIn(text: string, mayBeEscaped: boolean): Occurrence[] {
    const { readTexts } = this.index;
    return (mayBeEscaped ? inEverySpelling(readTexts) : new Needles(readTexts)).find(text);
  }

  /** The line, with the JSON form of each masked value that has one and that stands there as a JSON string. */
  withJsonForms(line: string): string {
    const forms = this.records.filter((record) => record instanceof JsonForm);
    if (!forms.length) return line;
    const byString = new Map(
      forms.map(({ masked, inJson }) => [`"${escape(masked)}"`, `"${escape(inJson)}"`]),
    );
    let [result, at] = ['', 0];
    for (const { text, start, end } of new Needles(byString.keys())
      .find(line)
      .sort((a, b) => a.start - b.start)) {
      if (start < at || !opensString(line, start)) continue;
      result += line.slice(at, start) + byString.get(text);
      at = end;
    }
    return result + line.slice(at);
  }

  /** The spans that hide something new. */
  without(text: string, spans: readonly Span[]): Span[] {
    if (spans.every((span) => isOnStars(text, span))) return [];
    const { outputs, outputNeedles, textNeedles, exemptions } = this.index;
    const outputAt = lazy(() => outputNeedles().cover(text));
    const maskedTextAt = lazy(() => textNeedles().cover(text));
    const isExempt = exemptions.in(text, this.isFinalLine);

    /**
     * Whether a span starts in a text that is already masked, and adds only punctuation to it. That happens when
     * prettyPrint() puts the message `password=****` in quotes, and the closing one is taken for part of the password.
     */
    function addsOnlyPunctuation({ start, end, rule, key = '' }: Span): boolean {
      const masked = rule.kind === 'field' ? maskedTextAt()(start, start) : undefined;
      if (!masked || masked.start === start || /[\p{L}\p{N}]/u.test(text.slice(masked.end, end)))
        return false;
      return text.slice(Math.max(masked.start, start - 512), start).includes(key);
    }
    return spans.filter((span) => {
      const { start, end } = span;
      const isOutput = isOnStars(text, span) || outputs.has(text.slice(start, end)) || outputAt()(start, end);
      return !isOutput && !isExempt(span) && !addsOnlyPunctuation(span);
    });
  }
}
