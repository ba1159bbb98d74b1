// Finds the values of named fields in running text: key=value, key: value, dumps, headers, XML.
import { backslashesBefore } from './escapes';
import { type Gate, gate } from './gates';
import { type Rule, Span } from './span';
import { type Pair, valueAfter } from './value-extent';

const MAX_NAME = 128;
const NAME_END = /(?<=([\p{L}\p{N}_$.-]{1,128})(?:\]|%5[Dd])?(\\{0,31}["'`]|&quot;)?\]?([ \t]{0,64}))/uy;
const TAG_END = /(?<=<(\/?)((?:[\w.-]{1,64}:)?([\p{L}\p{N}_.-]{1,128})))>/uy;
const CJK_END = /[\u3040-\u9fff]$/;

/** The ways to read a run of name characters, since text has no reliable mark for where a name starts. */
function readings(text: string, run: string, start: number): string[] {
  const names = [run, run.slice(run.lastIndexOf('.') + 1), /[\w-]*$/.exec(run)![0]];
  if (text[start - 1] === '\\') names.push(run.slice(1));
  if (text[start - 1] === '%') names.push(run.slice(2));
  if (CJK_END.test(run))
    for (let length = Math.min(run.length - 1, 12); length > 0; length--) names.push(run.slice(-length));
  // Names with spaces in them.
  if (text[start - 1] === ' ') {
    const words =
      /[\w-]+(?: [\w-]+){0,3} $/.exec(text.slice(Math.max(0, start - 48), start))?.[0].split(' ') ?? [];
    for (let first = 0; first < words.length - 1; first++) names.push(words.slice(first).join(' ') + run);
  }
  return names;
}

export class KeyValues {
  /** Matches a separator that follows the end of a name that may be a field's. */
  readonly gate: Gate;
  private readonly separators: RegExp;

  /** `endings` is a regex for how the fields' names end. */
  constructor(
    endings: string,
    readonly ruleFor: (name: string) => Rule | undefined,
  ) {
    const filler = '[-_\\]\\\\"\'` \\t]';
    const name = `${endings}(?<!${filler})${filler}*`;
    const separator = '[=:：＝>%]';
    const regex = new RegExp(`${separator}(?<=${name}(?:%5[Dd]|&quot;)?${separator})`, 'u');
    this.gate = gate(regex);
    this.separators = new RegExp(regex, 'gu');
  }

  find(text: string): Span[] | undefined {
    const spans: Span[] = [];
    const searchedUntil = new Map<string, number>();
    for (let from = 0; ;) {
      this.separators.lastIndex = from;
      if (!this.separators.test(text)) return spans.length ? spans : undefined;
      const at = this.separators.lastIndex - 1;
      const span = text[at] === '>' ? this.element(text, at, searchedUntil) : this.pair(text, at);
      if (span && span.end > span.start) spans.push(span);
      from = Math.max(at + 1, span?.end ?? 0);
    }
  }

  private pair(text: string, at: number): Span | undefined {
    const separator = /^(?:%3[Dd]|=>|:=|[=：＝]|:(?!:|\/\/))/.exec(text.slice(at, at + 3))?.[0];
    NAME_END.lastIndex = at;
    const match = separator && NAME_END.exec(text);
    if (!match || (separator === ':' && text[at - 1] === ':')) return undefined;
    const { 1: run, 2: quote = '', 3: gap } = match;
    const start = text.lastIndexOf(run, at - run.length);
    // The last part of a path, as in "GET /oauth/token: 200", is no key.
    if (separator === ':' && !quote && text[start - 1] === '/') return undefined;
    const name = readings(text, run, start).find(
      (reading) => reading && reading.length <= MAX_NAME && this.ruleFor(reading),
    );
    if (name === undefined) return undefined;
    const pair: Pair = {
      name,
      nameStart: start + run.length - name.length,
      quote,
      isSpaced: gap !== '',
      separator,
      end: at + separator.length,
    };
    const value = valueAfter(text, pair);
    const rule = this.ruleFor(name)!;
    if (!value || (rule.mask.kind === 'none' && !value.isSimple)) return undefined;
    const span = new Span(value.start, value.end, rule);
    span.key = name;
    // In JSON, however often escaped, a number or an object has to become a string.
    const isJson = separator === ':' && quote.endsWith('"');
    span.isToken = isJson && !value.isQuoted;
    if (isJson)
      span.escapes =
        Math.floor(Math.log2(backslashesBefore(quote, quote.length - 1) + 1)) + Number(value.isQuoted);
    return span;
  }

  /** An element is known by its closing tag, since the opening one may have attributes. */
  private element(text: string, at: number, searchedUntil: Map<string, number>): Span | undefined {
    TAG_END.lastIndex = at;
    const [, slash, tag, name] = TAG_END.exec(text) ?? [];
    const rule = name === undefined ? undefined : this.ruleFor(name);
    if (!rule || rule.mask.kind === 'none') return undefined;
    let [start, end] = [at + 1, at + 1];
    if (slash) {
      end = at - tag.length - 2;
      const floor = searchedUntil.get(tag) ?? (searchedUntil.size < 32 ? 0 : Math.max(0, end - 4096));
      searchedUntil.set(tag, at);
      const before = text.slice(floor, end);
      let open = before.indexOf(`<${tag}`);
      while (
        open >= 0 &&
        !/^(?:>|\s[^<>]{0,512}(?<!\/)>)/.test(before.slice(open + tag.length + 1, open + tag.length + 520))
      ) {
        open = before.indexOf(`<${tag}`, open + 1);
      }
      if (open < 0) return undefined;
      start = floor + before.indexOf('>', open) + 1;
    } else {
      // The text may be cut short before the closing tag.
      const content = /[^\s<][^<\n]*/y;
      content.lastIndex = start;
      if (content.test(text)) end = content.lastIndex;
    }
    const content = text.slice(start, end);
    const inner =
      /^\s*<!\[CDATA\[/.test(content) && content.trimEnd().endsWith(']]>')
        ? content.trim().slice(9, -3)
        : content.trim();
    if (inner === 'null') return undefined;
    start += inner ? content.lastIndexOf(inner) : 0;
    return Object.assign(new Span(start, start + inner.length, rule), { key: name });
  }
}
