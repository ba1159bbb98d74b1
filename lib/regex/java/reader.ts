import { ConfigError } from '../../errors';

/** A pattern as a stream of characters, with `\Q…\E`, `(?x)` and the inline flags taken care of. */
export class Reader {
  position = 0;
  /** The letters of the flags in force. */
  flags: string;
  /** A quoted character is stored with a backslash before it, so that it equals no operator. */
  private readonly tokens: string[] = [];
  private readonly offsets: number[] = [];
  /** The tokens as one text, and the place of each in it. */
  private joined = '';
  private readonly places: number[] = [];

  constructor(
    readonly source: string,
    flags: string,
  ) {
    this.flags = flags;
    for (const match of source.matchAll(/\\Q(.*?)(?:\\E|$)|\\.|./gsu)) {
      const quoted = match[1] !== undefined;
      [...(match[1] ?? match[0])].forEach((char, index) => {
        this.tokens.push(quoted ? `\\${char}` : char);
        this.places.push(this.joined.length);
        this.joined += this.tokens.at(-1);
        this.offsets.push(match.index + index + (quoted ? 2 : 0));
      });
    }
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  /** The next token as it stands, or `''` at the end. */
  peekRaw(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? '';
  }

  takeRaw(): string {
    return this.tokens[this.position++] ?? '';
  }

  peek(): string {
    while (this.has('x') && /^[ \t-\r#]$/.test(this.peekRaw())) {
      if (this.takeRaw() === '#') while (!/^\\?[\n\r]$|^$/.test(this.peekRaw())) this.position++;
    }
    return this.peekRaw();
  }

  take(): string {
    this.peek();
    return this.takeRaw();
  }

  eat(token: string): boolean {
    if (this.peek() !== token) return false;
    this.position++;
    return true;
  }

  /** Consumes what an anchored regex matches here, if it does. */
  match(shape: RegExp): RegExpExecArray | null {
    const match = shape.exec(this.joined.slice(this.places[this.position] ?? this.joined.length));
    if (match) this.position += [...match[0]].length;
    return match;
  }

  fail(reason: string, fix: string, position = this.position - 1): never {
    const index = this.offsets[position] ?? this.source.length;
    throw new ConfigError(reason, { fix, spot: { text: this.source, index } });
  }
}

export const codeOf = (token: string): number =>
  token.codePointAt(token.length > 1 && token[0] === '\\' ? 1 : 0)!;
