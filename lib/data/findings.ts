// What was hidden in the fields of an entry, kept for the length of one call so that its line can follow.
import { stringify } from '../support/json';
import { HIDDEN, REMOVED } from '../strategies/mask';
import { Echo } from '../text/echo';
import { unescape } from '../text/escapes';
import { type Rule, Span } from '../text/span';
import { narrowed } from '../text/writer';

interface HiddenValue {
  readonly rule: Rule;
  readonly key: string;
  readonly value: unknown;
  readonly result: unknown;
}

const MAX_PARTS = 10_000;

function addText(echo: Echo, text: string, shown: string, rule: Rule, key?: string): void {
  echo.add(text, [new Span(0, text.length, rule, shown)], key);
  // util.inspect writes the lines of a string one by one.
  if (text.includes('\n'))
    for (const line of text.split(/\r?\n/)) echo.add(line, [new Span(0, line.length, rule, HIDDEN)]);
}

/** Adds each way in which a format may have printed the parts of an object. */
function addParts(echo: Echo, root: object, rule: Rule): void {
  const parts = new Map<unknown, string>([[root, '']]);
  for (const [part, key] of parts) {
    if (typeof part === 'function' || part === null || part === undefined) continue;
    if (typeof part !== 'object') addText(echo, String(part), HIDDEN, rule, key);
    else if (part instanceof Date)
      for (const form of [part.toJSON() ?? '', String(part)]) addText(echo, form, HIDDEN, rule);
    else if (ArrayBuffer.isView(part)) {
      const bytes = Buffer.from(part.buffer, part.byteOffset, Math.min(part.byteLength, 4096));
      const hex = bytes.toString('hex', 0, 50).replace(/..(?!$)/g, '$& ');
      for (const form of [hex, bytes.join(), bytes.toString()]) addText(echo, form, HIDDEN, rule);
    } else if (parts.size < MAX_PARTS) {
      const inner = part instanceof Map || part instanceof Set ? [...part.entries()] : Object.entries(part);
      for (const [name, value] of inner) parts.set(value, String(name));
      if (part instanceof Error) parts.set(part.message, 'message');
      if ('toJSON' in part && typeof part.toJSON === 'function') parts.set(part.toJSON(), key);
    }
  }
  addText(echo, stringify(root), JSON.stringify(HIDDEN), rule);
}

export class Findings {
  /** Values to hide wherever the walk meets them. */
  echo: Echo | undefined = undefined;
  /** Something was hidden that no rule for text can find again, as by a class mark. */
  hasMarks = false;
  private values: HiddenValue[] | undefined = undefined;
  private texts: { readonly text: string; readonly edits: readonly Span[] }[] | undefined = undefined;
  private seen: string[] | undefined = undefined;

  get isEmpty(): boolean {
    return this.values === undefined && this.texts === undefined;
  }

  /** Whether a value was hidden for its name or place. */
  get hasNamed(): boolean {
    return (
      this.values !== undefined &&
      this.values.some(({ rule }) => rule.kind !== 'pattern' && rule.kind !== 'replace')
    );
  }

  noteValue(rule: Rule, key: string, value: unknown, result: unknown): void {
    (this.values ??= []).push({ rule, key, value, result });
    if (typeof value === 'string' || typeof value === 'number') (this.seen ??= []).push(String(value));
  }

  noteSeen(text: string, edits: readonly Span[]): void {
    for (const { start, end, escapes } of edits)
      (this.seen ??= []).push(unescape(text.slice(start, end), escapes));
  }

  readonly noteEdits = (text: string, edits: readonly Span[]): void => {
    this.noteSeen(text, edits);
    // The line gets its own run of the replace rules.
    if (edits[0]?.rule.kind !== 'replace') (this.texts ??= []).push({ text, edits });
  };

  /** Finds what was hidden here in other text. */
  toEcho(wholeOnly = false, echo = new Echo(wholeOnly)): Echo {
    for (const { rule, key, value, result } of this.values ?? []) {
      try {
        if (typeof value === 'object' && value !== null) addParts(echo, value, rule);
        else
          addText(
            echo,
            String(value),
            result === REMOVED ? '' : typeof result === 'object' ? stringify(result) : String(result),
            rule,
            key,
          );
      } catch {
        // What cannot be read was not printed either.
      }
    }
    for (const { text, edits } of this.texts ?? []) {
      echo.add(text, edits);
      if (text.includes('\n')) addLines(echo, text, edits);
    }
    return echo;
  }

  /** Adds to an echo what these edits of a line hid, and the walk did not. */
  addUnseen(text: string, edits: readonly Span[], echo: () => Echo): void {
    const seen = this.seen && this.seen.length > 16 ? new Set(this.seen) : undefined;
    for (const edit of edits) {
      const written = unescape(text.slice(edit.start, edit.end), edit.escapes);
      if (edit.isToken || (seen ? seen.has(written) : this.seen?.includes(written))) continue;
      const shown = new Span(
        0,
        written.length,
        edit.rule,
        edit.rule.mask.char?.repeat(written.length) ?? unescape(edit.text!, edit.escapes),
      );
      const {
        start,
        end,
        text: replacement,
      } = edit.rule.kind === 'replace' ? narrowed(written, shown) : shown;
      if (written !== shown.text)
        echo().add(written.slice(start, end), [new Span(0, end - start, edit.rule, replacement)]);
    }
  }
}

/** util.inspect and printf formats may break a text at its line ends. */
function addLines(echo: Echo, text: string, edits: readonly Span[]): void {
  let next = 0;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    while (next < edits.length && edits[next].end <= index) next++;
    const inLine: Span[] = [];
    for (let i = next; i < edits.length && edits[i].start < index + line.length; i++) {
      const { start, end, rule, text: shown } = edits[i];
      const [from, to] = [Math.max(0, start - index), Math.min(line.length, end - index)];
      inLine.push(new Span(from, to, rule, to - from === end - start ? shown : '*'.repeat(to - from)));
    }
    if (inLine.length) echo.add(line, inLine);
  }
}
