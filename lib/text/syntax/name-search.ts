import { textBefore } from '../../support/matching';
import { type Names, ruleOf } from '../names';
import { Span } from '../span';

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** One way in which text gives a value a name. */
export interface Syntax {
  /** Every text in this syntax matches it. */
  readonly marker: RegExp;
  /** What such a text holds if it spells no name, as ` -p` stands for "password". */
  readonly cue?: RegExp;
  find(search: NameSearch): void;
}

const SURROUNDINGS = 120;
/** A value that is spared is read again for the names inside it. This keeps that linear. */
const REREADINGS = 8;

/** The search of one text for the values of fields. */
export class NameSearch {
  readonly spans: Span[] = [];
  private allowance: number;

  constructor(
    readonly text: string,
    readonly names: Names,
  ) {
    this.allowance = REREADINGS * text.length;
  }

  /** Whether only presets speak of the name, so that harmless text is worth some care. */
  isLenient(name: string): boolean {
    return this.allowance > 0 && this.names(name)?.every(({ isSecret }) => isSecret) === true;
  }

  /** Says that so many characters were read, and will be again. */
  reread(length: number): void {
    this.allowance -= length;
  }

  /** The span for a value if a rule has something to say, even that it is exempt. `label` is where the name stands. */
  spanOf(name: string, { start, end }: Stretch, label?: Stretch): Span | undefined {
    const { text } = this;
    const field = this.names(name);
    if (!field || end <= start) return undefined;
    const rule =
      this.allowance <= 0 || !field[0].isSecret
        ? field[0].rule
        : ruleOf(field, {
            name,
            value: text.slice(start, end),
            before: label && textBefore(text, label.start, SURROUNDINGS),
            after: label && text.slice(label.end, label.end + SURROUNDINGS),
          });
    if (!rule) return void this.reread(end - start);
    const span = new Span(start, end, rule);
    span.key = name;
    return span;
  }

  /** Hides a value if a rule wants that. Gives the place to search on from, if it does. */
  hide(name: string, value: Stretch, label?: Stretch): number | undefined {
    const span = this.spanOf(name, value, label);
    if (!span) return undefined;
    if (span.rule.mask.kind !== 'none') this.spans.push(span);
    return span.end;
  }
}
