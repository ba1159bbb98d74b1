// Masks JSON that is too long to be one entry, in pieces. Each piece is put inside the containers that are open
// around it, so that paths and names still apply: rows from the middle of an export are read as `{"rows":[ … ]}`.
import { type JsonTokens, Token, parseValue, tokenize } from '../text/json/tokens';
import { mayBeNamedBeside, namesBeside } from '../text/syntax/name-beside-value';
import { type MaskCutEntry, withholdAt } from './cuts';
import { type Line, settleAll, textOf } from './line';

const STRING_OR_BRACKET = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}[\]]/g;

/** Stands before the brackets that are added to a piece. It goes if a rule hides the innermost container whole. */
const TAIL_MARK = '\t';

/** A container that is open at a cut. */
interface Open {
  /** As `{"rows":` or `[`. */
  readonly opener: string;
  /** The index of the member that comes next, or that is open too. */
  readonly index: number;
  /** Whether it has had the halves of a pair such as `{ "name": "DB_PASSWORD", "value": … }`. */
  readonly hasName: boolean;
  readonly hasValue: boolean;
}

/** The members of a container, each as the token of its value. */
function membersOf(tokens: JsonTokens, container: number): number[] {
  const members: number[] = [];
  const keyCount = Number(tokens.kinds[container] === Token.Object);
  const last = tokens.lastOf(container);
  for (let token = container + 1; token <= last; token = tokens.lastOf(token + keyCount) + 1)
    members.push(token + keyCount);
  return members;
}

function halvesOfPair(text: string, tokens: JsonTokens, members: readonly number[]): [boolean, boolean] {
  const valueOf = (token: number): unknown =>
    parseValue(text.slice(tokens.starts[token], tokens.ends[token]));
  const isName = (token: number): boolean =>
    tokens.kinds[token] < Token.Object &&
    namesBeside('value', undefined, { [String(valueOf(token - 1))]: valueOf(token) }).length > 0;
  return [members.some(isName), members.some((token) => mayBeNamedBeside(String(valueOf(token - 1))))];
}

export class LongJson {
  private open: Open[] = [];

  constructor(
    private readonly mask: MaskCutEntry,
    private readonly maxLength: number,
    private readonly isInner: boolean,
  ) {}

  /** It has a line of its own, so that the columns of the piece stay true. */
  private get head(): string {
    return this.open.length ? `${this.open.map(({ opener }) => opener).join('')}\n` : '';
  }

  get depth(): number {
    return this.open.length;
  }

  /** The room that a piece needs for the containers around it. */
  get margin(): number {
    return this.head.length + this.open.length;
  }

  /** Settles the first lines, and says how many. None, if they are not JSON or have no comma at a line's end. */
  settleSome(lines: readonly Line[]): number {
    const [count, closers] = this.cutIn(lines);
    if (!count) return 0;
    const piece = lines.slice(0, count);
    const whole = textOf(piece);
    const comma = whole.lastIndexOf(',');
    const tail = TAIL_MARK + closers;
    const text = this.head + whole.slice(0, comma) + tail;
    const tokens = tokenize(text);
    if (!tokens) return 0;
    const open = this.follow(text, tokens, closers.length, 'end');
    const masked = this.masked(text, tokens, tail, piece[0].number, open);
    settleAll(piece, masked + whole.slice(comma));
    this.open = open;
    return count;
  }

  settleRest(lines: readonly Line[]): void {
    const text = this.head + textOf(lines);
    settleAll(lines, this.masked(text, tokenize(text), '', lines[0].number, []));
  }

  /** How many lines to take, and the brackets that close them. Cutting far out keeps each record in one piece. */
  private cutIn(lines: readonly Line[]): [count: number, tail: string] {
    const closers: string[] = this.open.map(({ opener }) => (opener[0] === '{' ? '}' : ']'));
    let [count, tail, length, isFarEnough] = [0, '', this.head.length, false];
    lines.forEach(({ text }, at) => {
      for (const sign of text.match(STRING_OR_BRACKET) ?? [])
        if (sign === '{' || sign === '[') closers.push(sign === '{' ? '}' : ']');
        else if (sign[0] !== '"') closers.pop();
      length += text.length + 1;
      if (!text.trimEnd().endsWith(',') || length + closers.length >= this.maxLength) return;
      if (isFarEnough && closers.length > tail.length) return;
      [count, tail, isFarEnough] = [at + 1, closers.toReversed().join(''), length >= this.maxLength / 2];
    });
    return [count, tail];
  }

  /** The containers that are open at one side of a piece, with what this piece adds to them. */
  private follow(text: string, tokens: JsonTokens, depth: number, side: 'start' | 'end'): Open[] {
    const open: Open[] = [];
    for (let container = 0, isContinued = true; open.length < depth;) {
      const before: Open | undefined = isContinued ? this.open[open.length] : undefined;
      const members = membersOf(tokens, container);
      const isObject = tokens.kinds[container] === Token.Object;
      const [hasName, hasValue] = isObject ? halvesOfPair(text, tokens, members) : [false, false];
      const isInnermost = open.length === depth - 1;
      const at = side === 'start' ? 0 : members.length - 1;
      container = members[at];
      const key =
        isObject && !isInnermost && text.slice(tokens.starts[container - 1], tokens.ends[container - 1]);
      open.push({
        opener: (isObject ? '{' : '[') + (key ? `${key}:` : ''),
        index: (before?.index ?? 0) + at + Number(isInnermost),
        hasName: hasName || before?.hasName === true,
        hasValue: hasValue || before?.hasValue === true,
      });
      isContinued = before !== undefined && at === 0;
    }
    return open;
  }

  private masked(
    text: string,
    tokens: JsonTokens | undefined,
    tail: string,
    number: number,
    openAtEnd: readonly Open[],
  ): string {
    const { head, mask, isInner } = this;
    const openAtStart = tokens ? this.follow(text, tokens, this.open.length, 'start') : this.open;
    if ([...openAtStart, ...openAtEnd].some(({ hasName, hasValue }) => hasName && hasValue))
      return withholdAt(mask, number);
    const firstIndexes = this.open.map(({ opener, index }) => (opener === '[' ? index : 0));
    const masked = mask({ text, number: head ? number - 1 : number, kind: 'entry', isInner, firstIndexes });
    // A rule that names a container hides its brackets too, and no one piece can stand for all of it.
    return masked.startsWith(head) && masked.endsWith(tail)
      ? masked.slice(head.length, masked.length - tail.length)
      : withholdAt(mask, number);
  }
}
