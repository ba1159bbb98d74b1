// Colour codes are taken out before the rules run, and put back afterwards.
import type { Span } from './span';

/** As a terminal gets them, and as JSON, util.inspect and rsyslog escape them. */
const COLOUR = /(?:\x1b|#033|(?<!\\)\\+(?:u001b|x1B))\[[\d;:]{0,64}m/g;

interface Code {
  /** The code's place in the text without codes. */
  at: number;
  readonly text: string;
}

export class Colours {
  private constructor(
    readonly plain: string,
    private codes: Code[],
  ) {}

  static of(text: string, hasBackslash: boolean): Colours | undefined {
    const isEscaped = hasBackslash && (text.includes('u001b[') || text.includes('x1B['));
    if (!isEscaped && !text.includes('\x1b') && !text.includes('#033[')) return undefined;
    const codes: Code[] = [];
    let removed = 0;
    const plain = text.replace(COLOUR, (code, index: number) => {
      codes.push({ at: index - removed, text: code });
      removed += code.length;
      return '';
    });
    return new Colours(plain, codes);
  }

  /** Moves the codes as the edits move the text around them. */
  follow(edits: readonly Span[]): void {
    let next = 0;
    let growth = 0;
    this.codes = this.codes.filter((code) => {
      for (; next < edits.length && edits[next].end <= code.at; next++) {
        growth += edits[next].text!.length - (edits[next].end - edits[next].start);
      }
      const edit = edits[next];
      const isInside = edit !== undefined && edit.start < code.at;
      if (isInside && (edit.rule.mask.kind !== 'fill' || edit.text!.length !== edit.end - edit.start))
        code.at = edit.start + edit.text!.length;
      code.at += growth;
      // An escaped code would land outside the quotes of the value that replaced its string.
      return !(isInside && edit.isToken && code.text[0] === '\\');
    });
  }

  restore(plain: string): string {
    let output = '';
    let at = 0;
    for (const code of this.codes) {
      output += plain.slice(at, code.at) + code.text;
      at = code.at;
    }
    return output + plain.slice(at);
  }

  /** Converts a place in the plain text to a place in the coloured text. */
  original(place: number): number {
    return this.codes.reduce((sum, code) => (code.at <= place ? sum + code.text.length : sum), place);
  }
}

export const withoutColours = (text: string): string => Colours.of(text, false)?.plain ?? text;
