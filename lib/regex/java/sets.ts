// The parts of Java's syntax that stand for one character: escapes and classes.
import {
  ANY,
  type CharSet,
  MAX_CODE_POINT,
  intersect,
  invert,
  single,
  union,
  withAsciiCases,
} from '../tree/charset';
import { propertyClass, shorthandClass } from './classes';
import { type Reader, codeOf } from './reader';
import { withUnicodeCases } from '../tree/unicode';

const CONTROLS = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 }));

const UNSUPPORTED = new Map(
  Object.entries({
    G: ['\\G, the end of the last match,', 'match the whole value with one group instead'],
    X: ['\\X, a grapheme cluster,', 'use \\P{M}\\p{M}* instead'],
    N: ['\\N{…}, a character by name,', 'type the character, or use \\x{…}'],
  }),
);

export function withCases(reader: Reader, set: CharSet): CharSet {
  if (!reader.has('i')) return set;
  return reader.has('u') ? withUnicodeCases(set) : withAsciiCases(set);
}

function readProperty(reader: Reader, negated: boolean): CharSet {
  const start = reader.position - 2;
  const match = reader.match(/^\{([^}]*)\}|^([A-Za-z])/);
  const name = match?.[1] ?? match?.[2] ?? '';
  const set = propertyClass(name, { ignoreCase: reader.has('i'), unicodeClasses: reader.has('U') });
  if (!set) {
    reader.fail(
      `the property \\p{${name}} is unknown or not supported`,
      'use a script such as \\p{IsHan}, a category such as \\p{L}, or a range',
      start,
    );
  }
  return negated ? invert(set) : set;
}

function readHex(reader: Reader, letter: string): number {
  const pair = letter === 'u' && reader.match(/^(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/i);
  if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0)!;
  const digits = reader.match(
    letter === 'u' ? /^\{([\da-f]+)\}|^([\da-f]{4})/i : /^\{([\da-f]+)\}|^([\da-f]{2})/i,
  );
  const code = digits ? parseInt(digits[1] ?? digits[2], 16) : Infinity;
  if (code > MAX_CODE_POINT)
    reader.fail(`\\${letter} is not followed by a character code`, 'write \\x41, \\u0041 or \\x{41}');
  return code;
}

/** Reads what follows a backslash: one character, or a set. */
export function readEscape(reader: Reader): number | CharSet {
  const letter = reader.takeRaw();
  if (!letter)
    reader.fail('the pattern ends in a backslash', 'write two for a literal backslash', reader.position - 2);
  const unsupported = UNSUPPORTED.get(letter);
  if (unsupported) reader.fail(`${unsupported[0]} is not supported`, unsupported[1], reader.position - 2);
  if (letter === 'p' || letter === 'P') return readProperty(reader, letter === 'P');
  if (letter === 'x' || letter === 'u') return readHex(reader, letter);
  if (letter === '0') return parseInt(reader.match(/^(?:[0-3][0-7]{2}|[0-7]{1,2})/)?.[0] ?? '0', 8);
  // Only in a class, where Java refuses it and JavaScript reads it as octal.
  if (/[1-7]/.test(letter))
    return parseInt(letter + reader.match(letter < '4' ? /^[0-7]{0,2}/ : /^[0-7]?/)![0], 8);
  if (letter === 'c' && reader.peekRaw()) return codeOf(reader.takeRaw()) ^ 64;
  return shorthandClass(letter, reader.has('U')) ?? CONTROLS.get(letter) ?? codeOf(letter);
}

const readMember = (reader: Reader): number | CharSet =>
  reader.eat('\\') ? readEscape(reader) : codeOf(reader.take());

function readRange(reader: Reader, nested: boolean): CharSet {
  const first = readMember(reader);
  if (typeof first !== 'number') return first;
  const endsRange = nested ? ['', ']', '['] : ['', ']'];
  if (reader.peek() !== '-' || endsRange.includes(reader.peekRaw(1))) return withCases(reader, single(first));
  reader.take();
  const last = readMember(reader);
  if (typeof last !== 'number') return union(withCases(reader, single(first)), single(45), last);
  if (last < first)
    reader.fail('the range runs backwards', 'swap its ends, or put the dash last to match a dash');
  return withCases(reader, [[first, last]]);
}

/** Reads a class after its `[`. Without `nested` it is read as JavaScript does, where `[` is a plain member. */
export function readClass(reader: Reader, nested: boolean): CharSet {
  const start = reader.position - 1;
  const negated = reader.peekRaw() === '^' && reader.eat('^');
  const operands: CharSet[][] = [[]];
  for (let first = nested; first || !reader.eat(']'); first = false) {
    if (!reader.peek())
      reader.fail('the class is never closed', 'add a ], or write \\[ for a bracket', start);
    if (nested && reader.match(/^&&/)) operands.push([]);
    else
      operands.at(-1)!.push(nested && reader.eat('[') ? readClass(reader, true) : readRange(reader, nested));
  }
  const sets = operands.filter((members) => members.length).map((members) => union(...members));
  const set = sets.length ? sets.reduce(intersect, ANY) : [];
  return negated ? invert(set) : set;
}
