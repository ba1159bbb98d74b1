// Looks in one text for values that were hidden in another: a field's in the line, or the line's in the fields.
import { escape } from './escapes';
import type { SpanFinder } from './find';
import { Span } from './span';

/** Shorter values are too common to be told from the text around them, unless their key stands before them. */
const DISTINCTIVE = 4;
/** A value this long is hidden even in the middle of a word. */
const UNMISTAKABLE = 8;
const FEW_NEEDLES = 16;

interface Needle {
  readonly text: string;
  /** What to change in each occurrence. */
  readonly edits: readonly Span[];
  readonly key: string | undefined;
}

/** As util.inspect writes a string between single quotes. */
const inspected = (text: string): string =>
  escape(text).replace(/\\(.)/g, (all, char) => (char === '"' ? char : all));

function isJoined(text: string, at: number, step: 1 | -1, isShort: boolean): boolean {
  const [inside, next, beyond] = [text[at - step], text[at] ?? '', text[at + step] ?? ''];
  if (step === -1 && beyond === '\\') return false;
  // "12" is not hidden in 12:30 or 2024-12-01.
  return (
    /\w/.test(inside) &&
    (/[^\W_]/.test(next) || (isShort && /\d/.test(inside) && /[:.,/-]/.test(next) && /\d/.test(beyond)))
  );
}

export class Echo implements SpanFinder {
  private readonly needles = new Map<string, Needle>();

  /** With `wholeOnly`, a short value is found only where it is the whole text. */
  constructor(private readonly wholeOnly = false) {}

  get isEmpty(): boolean {
    return this.needles.size === 0;
  }

  /** Adds a text with the resolved edits that were made to it, as it is and as formats escape it. */
  add(text: string, edits: readonly Span[], key?: string): void {
    if (!text.trim() || this.needles.has(text)) return;
    this.needles.set(text, { text, edits, key });
    if (!/["\\\0-\x1f]/.test(text)) return;
    for (const spell of [escape, inspected, (part: string) => inspected(part).replaceAll("'", "\\'")]) {
      let spelt = '';
      let at = 0;
      const moved = edits.map(({ start, end, rule, text: replacement }) => {
        spelt += spell(text.slice(at, start));
        const from = spelt.length;
        spelt += spell(text.slice(start, (at = end)));
        return new Span(
          from,
          spelt.length,
          rule,
          rule.mask.char?.repeat(spelt.length - from) ?? spell(replacement!),
        );
      });
      spelt += spell(text.slice(at));
      if (!this.needles.has(spelt)) this.needles.set(spelt, { text: spelt, edits: moved, key });
    }
  }

  find(text: string): Span[] | undefined {
    const spans: Span[] = [];
    for (const [needle, places] of this.occurrences(text)) {
      for (const at of this.convincing(text, needle, places)) {
        for (const { start, end, rule, text: replacement } of needle.edits)
          spans.push(new Span(at + start, at + end, rule, replacement));
      }
    }
    return spans.length ? spans : undefined;
  }

  private convincing(
    text: string,
    { text: value, key }: Needle,
    places: readonly number[],
  ): readonly number[] {
    if (value.length >= UNMISTAKABLE) return places;
    const isShort = value.length < DISTINCTIVE;
    if (isShort && this.wholeOnly) return text === value ? places : [];
    const alone = places.filter(
      (at) => !isJoined(text, at - 1, -1, isShort) && !isJoined(text, at + value.length, 1, isShort),
    );
    if (key === undefined || !(isShort || value === 'true' || value === 'false')) return alone;
    const keyed = alone.filter((at) => text.slice(Math.max(0, at - key.length - 6), at).includes(key));
    return keyed.length ? keyed : alone;
  }

  private occurrences(text: string): Map<Needle, number[]> {
    const found = new Map<Needle, number[]>();
    const note = (needle: Needle, at: number): unknown =>
      found.get(needle)?.push(at) ?? found.set(needle, [at]);
    if (this.needles.size <= FEW_NEEDLES) {
      for (const needle of this.needles.values()) {
        for (
          let at = text.indexOf(needle.text);
          at !== -1;
          at = text.indexOf(needle.text, at + needle.text.length)
        )
          note(needle, at);
      }
      return found;
    }
    // One pass for all: at each place, try the lengths of the needles that start as the text does there.
    const lengths = (this.lengthsByStart ??= this.indexByStart());
    for (let at = 0; at < text.length; at++) {
      for (let size = 1; size <= DISTINCTIVE; size += DISTINCTIVE - 1) {
        for (const length of lengths.get(startOf(text, at, size)) ?? []) {
          const needle = this.needles.get(text.slice(at, at + length));
          if (needle?.text.length === length) note(needle, at);
        }
      }
    }
    return found;
  }

  private lengthsByStart: Map<number, Set<number>> | undefined;

  private indexByStart(): Map<number, Set<number>> {
    const index = new Map<number, Set<number>>();
    for (const text of this.needles.keys()) {
      const start = startOf(text, 0, text.length < DISTINCTIVE ? 1 : DISTINCTIVE);
      index.set(start, (index.get(start) ?? new Set<number>()).add(text.length));
    }
    return index;
  }
}

function startOf(text: string, at: number, size: number): number {
  let hash = 0;
  for (let i = 0; i < size; i++) hash = (hash * 131 + text.charCodeAt(at + i)) & 0x3fffffff;
  return hash;
}
