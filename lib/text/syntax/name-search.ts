// What all syntaxes share: the `Syntax` interface, and the search that turns a name and a value into a span.
import { type Visit, endOf, matchAt, textBefore } from '../../support/matching';
import { type Names, ruleOf } from '../names';
import { Span } from '../span';

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** One way in which text gives a value a name. */
export interface Syntax {
  /** Every text in this syntax matches it. A syntax without one looks only at what follows a name. */
  readonly marker?: RegExp;
  /** Matches a text that names a value without spelling the name, as ` -p` stands for "password". */
  readonly cue?: RegExp;
  find(search: NameSearch): void;
}

const SURROUNDINGS = 120;
/** A value that is left visible is read again for names inside it. This many readings of the text keep that linear. */
const REREADINGS = 8;

/** The search of one text for the values of fields. */
export class NameSearch {
  readonly spans: Span[] = [];
  private allowance: number;

  constructor(
    readonly text: string,
    readonly names: Names,
    /** The places at which a name may end, in order. */
    private readonly nameEnds: readonly number[],
  ) {
    this.allowance = REREADINGS * text.length;
  }

  /** Visits the matches of a sticky regex that start where a name may end. */
  eachAfterName(regex: RegExp, visit: Visit): void {
    let from = 0;
    for (const at of this.nameEnds) {
      const match = at >= from && matchAt(regex, this.text, at);
      if (match) from = visit(match, at + match[0].length) ?? at + match[0].length;
    }
  }

  hasAfterName(regex: RegExp): boolean {
    return this.nameEnds.some((at) => endOf(regex, this.text, at) !== -1);
  }

  /** Whether only presets' rules fit the name. A syntax may then leave text that looks harmless, as in `<token>,`. */
  isLenient(name: string): boolean {
    return this.allowance > 0 && this.names(name)?.every(({ isSecret }) => isSecret) === true;
  }

  /** Counts characters that will be read again against the allowance. */
  reread(length: number): void {
    this.allowance -= length;
  }

  /** The span for a value that a rule hides or exempts. `label` is where the name stands, and `holder` what it is a member of. */
  spanOf(name: string, { start, end }: TextRange, label?: TextRange, holder?: object): Span | undefined {
    const { text } = this;
    const field = this.names(name);
    if (!field || end <= start) return undefined;
    const rule =
      this.allowance <= 0 || !field[0].isSecret
        ? field[0].rule
        : ruleOf(field, {
            name,
            value: text.slice(start, end),
            holder: holder && (() => holder),
            before: label && textBefore(text, label.start, SURROUNDINGS),
            after: label && text.slice(label.end, label.end + SURROUNDINGS),
          });
    if (!rule) return void this.reread(end - start);
    const span = new Span(start, end, rule);
    span.key = name;
    return span;
  }

  /** Hides a value if a rule says so. Gives the value's end if a rule hides or exempts it. */
  hide(name: string, value: TextRange, label?: TextRange, holder?: object): number | undefined {
    const span = this.spanOf(name, value, label, holder);
    if (!span) return undefined;
    if (span.rule.mask.kind !== 'none') this.spans.push(span);
    return span.end;
  }
}
