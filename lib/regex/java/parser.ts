// Reads a pattern as java.util.regex does. What Java refuses and JavaScript accepts keeps JavaScript's meaning.
import { ConfigError } from '../../errors';
import { EMPTY, type Node, type Regex, assertion, choice, sequence, setNode } from '../tree/ast';
import { ANY, chars, invert, single } from '../tree/charset';
import { UNICODE_BOUNDARY, VERTICAL_SPACE } from './classes';
import { Reader, codeOf } from './reader';
import { withJavaSemantics } from './semantics';
import { readClass, readEscape, withCases } from './sets';
import { LINE_ENDS } from '../tree/unicode';

const OTHER_ENDS = '\\x85\\u2028\\u2029';

/** By whether `(?d)` is on. Java never splits a CRLF, and finds no line after a final line end. */
const ANCHORS = {
  lineStart: [`(?:^|(?<=[\\n${OTHER_ENDS}])|(?<=\\r)(?!\\n))(?!$)`, '(?:^|(?<=\\n))(?!$)'],
  lineEnd: [`(?=$|[\\r${OTHER_ENDS}]|(?<!\\r)\\n)`, '(?=$|\\n)'],
  lastLineEnd: [`(?=(?:\\r\\n|[\\r${OTHER_ENDS}]|(?<!\\r)\\n)?$)`, '(?=\\n?$)'],
};

const LINE_BREAK = choice([sequence([setNode(single(13)), setNode(single(10))]), setNode(VERTICAL_SPACE)]);
/** Under a quantifier, Java never splits a CRLF. */
const WHOLE_LINE_BREAK = sequence([LINE_BREAK, assertion('(?!(?<=\\r)\\n)')]);
const MAX_NESTING = 200;

class Parser {
  groupCount = 0;
  readonly names = new Map<string, number>();
  caselessReference = false;
  private depth = 0;

  constructor(
    private readonly reader: Reader,
    private readonly nestedClasses: boolean,
  ) {}

  pattern(): Node {
    const root = this.alternatives();
    if (this.reader.take())
      this.reader.fail('this ) closes no group', 'remove it, or write \\) for a bracket');
    return root;
  }

  private alternatives(): Node {
    const options: Node[][] = [[]];
    while (!['', ')'].includes(this.reader.peek())) {
      if (this.reader.eat('|')) options.push([]);
      else if (!this.inlineFlags()) options.at(-1)!.push(this.quantified(this.atom()));
    }
    return choice(options.map(sequence));
  }

  /** Reads `(?i)`, which holds to the end of the enclosing group. */
  private inlineFlags(): boolean {
    const match = this.reader.match(/^\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?\)/);
    if (match) this.setFlags(match[1], match[2]);
    return match !== null;
  }

  private setFlags(on: string, off = ''): void {
    const unknown = /[^idmsuxU]/.exec(on + off)?.[0];
    if (unknown)
      this.reader.fail(`the flag (?${unknown}) is not supported`, 'use the flags i, d, m, s, u, x and U');
    const implied = (flags: string): string => flags.replace('U', 'Uu');
    this.reader.flags = [...new Set(this.reader.flags + implied(on))]
      .filter((flag) => !implied(off).includes(flag))
      .join('');
  }

  private anchor(kind: keyof typeof ANCHORS): Node {
    return assertion(ANCHORS[kind][Number(this.reader.has('d'))]);
  }

  private atom(): Node {
    const { reader } = this;
    // Java applies a second count, as in a{2}{3}, to nothing.
    const start = reader.position;
    if (this.count()) {
      reader.position = start;
      return EMPTY;
    }
    const token = reader.take();
    switch (token) {
      case '(':
        return this.group();
      case '[':
        return setNode(readClass(reader, this.nestedClasses));
      case '\\':
        return this.escape();
      case '.':
        return setNode(reader.has('s') ? ANY : invert(reader.has('d') ? chars('\n') : LINE_ENDS));
      case '^':
        return reader.has('m') ? this.anchor('lineStart') : assertion('^');
      case '$':
        return this.anchor(reader.has('m') ? 'lineEnd' : 'lastLineEnd');
      case '*':
      case '+':
      case '?':
        return reader.fail(
          `there is nothing before this ${token} to repeat`,
          `write \\${token} to match the character`,
        );
      default:
        return setNode(withCases(reader, single(codeOf(token))));
    }
  }

  private group(): Node {
    const { reader } = this;
    const start = reader.position - 1;
    const outerFlags = reader.flags;
    if (++this.depth > MAX_NESTING) reader.fail('the groups are nested too deeply', 'split the pattern');
    const wrap = this.groupKind();
    const body = this.alternatives();
    if (!reader.eat(')'))
      reader.fail('the group is never closed', 'add a ), or write \\( for a bracket', start);
    reader.flags = outerFlags;
    this.depth--;
    return wrap(body);
  }

  private groupKind(): (body: Node) => Node {
    const reader: Reader = this.reader;
    const capture =
      (index: number) =>
      (body: Node): Node => ({ type: 'group', index, body });
    if (!reader.eat('?')) return capture(++this.groupCount);
    if (reader.eat('>')) return (body) => ({ type: 'atomic', body });
    const look = reader.match(/^(<?)([=!])/);
    if (look) return (body) => ({ type: 'look', behind: look[1] === '<', negated: look[2] === '!', body });
    const name = reader.match(/^<([\p{ID_Start}_$][\p{ID_Continue}$]*)>/u)?.[1];
    if (name) {
      if (this.names.has(name)) reader.fail(`two groups are named ${name}`, 'rename one');
      this.names.set(name, ++this.groupCount);
      return capture(this.groupCount);
    }
    const flags = reader.match(/^([a-zA-Z]*)(?:-([a-zA-Z]*))?:/);
    if (!flags)
      reader.fail(
        `(?${reader.peekRaw()} starts no known kind of group`,
        'use (?:…), (?<name>…), (?>…), a lookaround or flags',
      );
    this.setFlags(flags[1], flags[2]);
    return (body) => body;
  }

  private escape(): Node {
    const { reader } = this;
    if (reader.match(/^b\{g\}/)) reader.fail('\\b{g}, a grapheme boundary, is not supported', 'use \\b');
    const letter = reader.match(/^(?:[bBAzZR1-9]|k(?=<))/)?.[0];
    switch (letter) {
      case undefined: {
        const escaped = readEscape(reader);
        return setNode(typeof escaped === 'number' ? withCases(reader, single(escaped)) : escaped);
      }
      case 'b':
        return assertion(reader.has('U') ? UNICODE_BOUNDARY : '\\b');
      case 'B':
        return assertion(reader.has('U') ? `(?!${UNICODE_BOUNDARY})` : '\\B');
      case 'A':
        return assertion('^');
      case 'z':
        return assertion('$');
      case 'Z':
        return this.anchor('lastLineEnd');
      case 'R':
        return LINE_BREAK;
      default:
        return this.backreference(letter);
    }
  }

  private backreference(first: string): Node {
    const { reader } = this;
    const start = reader.position - 2;
    let index = first === 'k' ? this.names.get(reader.match(/^<([^>]*)>/)?.[1] ?? '') : Number(first);
    while (
      first !== 'k' &&
      /^\d$/.test(reader.peekRaw()) &&
      Number(index + reader.peekRaw()) <= this.groupCount
    ) {
      index = Number(index + reader.takeRaw());
    }
    if (!index || index > this.groupCount) {
      return reader.fail(
        'the back-reference names no earlier group',
        'count groups within this pattern, from 1',
        start,
      );
    }
    this.caselessReference ||= reader.has('i');
    return { type: 'backreference', index };
  }

  private count(): readonly [number, number] | undefined {
    this.reader.peek();
    const match = this.reader.match(
      this.reader.has('x') ? /^\{(\d+)\s*(,\s*(\d*)\s*)?\}/ : /^\{(\d+)(,(\d*))?\}/,
    );
    if (!match) return undefined;
    const min = Number(match[1]);
    const max = match[2] ? Number(match[3] || Infinity) : min;
    if (max < min || min >= 2 ** 31)
      this.reader.fail('the count is out of order or too large', 'write {least,most}');
    return [min, max];
  }

  private quantified(body: Node): Node {
    const { reader } = this;
    const bounds = reader.eat('*')
      ? [0, Infinity]
      : reader.eat('+')
        ? [1, Infinity]
        : reader.eat('?')
          ? [0, 1]
          : this.count();
    if (!bounds) return body;
    const round = body === LINE_BREAK ? WHOLE_LINE_BREAK : body;
    const repeat = { type: 'repeat', body: round, min: bounds[0], max: bounds[1], mode: 'greedy' } as const;
    if (reader.eat('?')) return { ...repeat, mode: 'lazy' };
    if (!reader.eat('+')) return repeat;
    return body.type === 'set' && repeat.max === Infinity
      ? { ...repeat, mode: 'possessive' }
      : { type: 'atomic', body: repeat };
  }
}

function parse(source: string, flags: string, nestedClasses: boolean): Regex {
  const parser = new Parser(new Reader(source, flags), nestedClasses);
  const root = parser.pattern();
  const { groupCount, names, caselessReference: ignoreCase } = parser;
  return withJavaSemantics(
    { root, unicode: true, ignoreCase, groupCount, names, forgetful: new Set() },
    source,
  );
}

export function parseJava(source: string, multiline: boolean): Regex {
  const flags = multiline ? 'm' : '';
  try {
    return parse(source, flags, true);
  } catch (error) {
    if (!(error instanceof ConfigError) || !error.reason.includes('class is never closed')) throw error;
    return parse(source, flags, false);
  }
}
