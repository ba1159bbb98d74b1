// Follows a private key over the lines of a log, which cannot wait for its END line: that may never come.
import { KEY_BEGIN } from '../detectors/kinds/private-key';
import { isKeyMaterial } from '../detectors/shapes';
import { stars } from '../strategies/mask';

const END = /-{4,5} ?END /;
const HEADER = /(?:Proc-Type|DEK-Info|Version|Comment): [^"\\]*/;
/** Alone on its line, or quoted as util.inspect and source code do. */
const BARE = /^(\s*['"]?)([A-Za-z\d+/=]+)(?:(?:\\[rn])*(?:['"](?: \+|,)?)?\s*$|(?:\s|\\[rn])*-{4,5} ?END )/;
/** Behind the prefix that a collector gives each line. */
const LONG = /(?<![A-Za-z\d+/])(?=[a-z\d+/]*[A-Z])[A-Za-z\d+/]{40,}={0,2}/;
const LAST = /^[A-Za-z\d+/=]+(?=\s*$|["'\\])/;
/** So many lines of other writers may stand between two lines of a key. */
const PATIENCE = 8;

const SAMPLE = `MIIB${'Qx7'.repeat(20)}`;

export class KeyBlock {
  /** How many keys have begun to show their body. */
  seen = 0;
  /** How many keys came to their END line after too many other lines, with some of their body left to see. */
  lost = 0;
  private patience = 0;
  /** What has become of a key that was given up before its END line. */
  private givenUp: 'silent' | 'shown' | undefined;
  private previous: { readonly column: number; readonly length: number } | undefined;

  /** `mask` tells whether the policy would hide such a key if it came in one entry. A `label` is used in place of stars. */
  constructor(
    private readonly mask: (text: string) => string,
    private readonly label?: string,
  ) {}

  /** The line with its part of a key starred. */
  hide(line: string): string {
    if (this.givenUp) this.watchRest(line);
    const hidden = this.patience ? this.hideBody(line) : line;
    if (line.includes('VATE KEY')) this.watch(line);
    return hidden;
  }

  private watchRest(line: string): void {
    if (this.bodyOf(line)) this.givenUp = 'shown';
    if (!line.includes('VATE KEY')) return;
    if (this.givenUp === 'shown' && END.test(line) && !line.includes('BEGIN')) this.lost++;
    this.givenUp = undefined;
  }

  private watch(line: string): void {
    const begin = [...line.matchAll(KEY_BEGIN)].at(-1);
    if (!begin || END.test(line.slice(begin.index))) return;
    const whole = `${line.slice(0, begin.index)}${begin[0]}\n${SAMPLE}\n${begin[0].replace('BEGIN', 'END')}`;
    this.patience = this.mask(whole).includes(SAMPLE) ? 0 : PATIENCE;
    this.previous = undefined;
  }

  private hideBody(line: string): string {
    const [start, text] = this.bodyOf(line) ?? [];
    const isLast = END.test(line);
    if (start === undefined || text === undefined) {
      this.patience = isLast ? 0 : this.patience - Number(line.trim() !== '');
      if (!isLast && !this.patience) this.givenUp = 'silent';
      return line;
    }
    if (!this.previous) this.seen++;
    this.previous = { column: start, length: text.length };
    this.patience = isLast ? 0 : PATIENCE;
    return line.slice(0, start) + (this.label ?? stars(text)) + line.slice(start + text.length);
  }

  private bodyOf(line: string): [start: number, text: string] | undefined {
    const { previous } = this;
    const isNext = this.patience === PATIENCE;
    // The last line of a key may be as short as a word.
    const fits = (run: string): boolean =>
      isKeyMaterial(run) ||
      (isNext && previous !== undefined && previous.length >= 40 && run.length % 4 === 0);
    const bare = BARE.exec(line);
    if (bare) return fits(bare[2]) || END.test(line) ? [bare[1].length, bare[2]] : undefined;
    const found = (isNext ? HEADER.exec(line) : null) ?? LONG.exec(line);
    if (found) return [found.index, found[0]];
    const last =
      previous?.column &&
      !/\w/.test(line[previous.column - 1] ?? '') &&
      LAST.exec(line.slice(previous.column))?.[0];
    return last && fits(last) ? [previous.column, last] : undefined;
  }
}
