// What Java's predefined classes and \p{…} names stand for.
import { ANY, ASCII, type CharSet, DIGIT, WORD, chars, invert } from '../tree/charset';
import { membersOf } from '../tree/unicode';

const CASED = '\\p{Lowercase}\\p{Uppercase}\\p{Lt}';
const UNICODE_WORD = '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}';
const SPACE = chars(' \t-\r');

/** POSIX names: the ASCII set, and the class that stands in under `(?U)` or after `Is`. */
const POSIX: Record<string, readonly [ascii: string, unicode: string]> = {
  Lower: ['a-z', '\\p{Lowercase}'],
  Upper: ['A-Z', '\\p{Uppercase}'],
  Alpha: ['a-zA-Z', '\\p{Alphabetic}'],
  Digit: ['0-9', '\\p{Nd}'],
  Alnum: ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}'],
  Punct: ['!-/:-@[-`{-~', '\\p{P}'],
  Graph: ['!-~', '^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Print: [' -~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Blank: [' \t', '\\p{Zs}\\t'],
  Cntrl: ['\0-\x1f\x7f', '\\p{Cc}'],
  XDigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}'],
  Space: [' \t-\r', '\\p{White_Space}'],
};

/** Names after `Is`, in lower case and without underscores. */
const BINARY: Record<string, string> = {
  ...Object.fromEntries(Object.entries(POSIX).map(([name, [, unicode]]) => [name.toLowerCase(), unicode])),
  alphabetic: '\\p{Alphabetic}',
  assigned: '\\p{Assigned}',
  control: '\\p{Cc}',
  hexdigit: POSIX.XDigit[1],
  ideographic: '\\p{Ideographic}',
  joincontrol: '\\p{Join_Control}',
  letter: '\\p{L}',
  lowercase: '\\p{Lowercase}',
  noncharactercodepoint: '\\p{Noncharacter_Code_Point}',
  punctuation: '\\p{P}',
  titlecase: '\\p{Lt}',
  uppercase: '\\p{Uppercase}',
  whitespace: '\\p{White_Space}',
  word: UNICODE_WORD,
};

const NAMED: Record<string, string> = {
  LD: '\\p{L}\\p{Nd}',
  L1: '\\0-\\xff',
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaTitleCase: '\\p{Lt}',
  javaAlphabetic: '\\p{Alphabetic}',
  javaIdeographic: '\\p{Ideographic}',
  javaDigit: '\\p{Nd}',
  javaDefined: '\\p{Assigned}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaSpaceChar: '\\p{Z}',
  javaISOControl: '\\p{Cc}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  javaWhitespace: '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
};

/** JavaScript knows no blocks, so only those that masking rules commonly name are listed. */
const BLOCKS: Record<string, string> = {
  basiclatin: '\0-\x7f',
  latin1supplement: '\x80-\xff',
  latinextendeda: '\u0100-\u017f',
  latinextendedb: '\u0180-\u024f',
  combiningdiacriticalmarks: '\u0300-\u036f',
  greek: '\u0370-\u03ff',
  cyrillic: '\u0400-\u04ff',
  hebrew: '\u0590-\u05ff',
  arabic: '\u0600-\u06ff',
  devanagari: '\u0900-\u097f',
  thai: '\u0e00-\u0e7f',
  generalpunctuation: '\u2000-\u206f',
  cjksymbolsandpunctuation: '\u3000-\u303f',
  hiragana: '\u3040-\u309f',
  katakana: '\u30a0-\u30ff',
  cjkunifiedideographsextensiona: '\u3400-\u4dbf',
  cjkunifiedideographs: '\u4e00-\u9fff',
  hangulsyllables: '\uac00-\ud7af',
  cjkcompatibilityideographs: '\uf900-\ufaff',
  halfwidthandfullwidthforms: '\uff00-\uffef',
  emoticons: '\u{1f600}-\u{1f64f}',
  cjkunifiedideographsextensionb: '\u{20000}-\u{2a6df}',
};

export interface ClassFlags {
  readonly ignoreCase: boolean;
  readonly unicodeClasses: boolean;
}

const lookUp = <T>(table: Record<string, T>, name: string): T | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;
const loosely = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

function fromEngine(body: string | undefined, ignoreCase = false): CharSet | undefined {
  if (body === undefined) return undefined;
  if (ignoreCase && /^\\p\{(Lowercase|Uppercase)\}$/.test(body)) return membersOf(`[${CASED}]`);
  if (ignoreCase && /^\\p\{(gc=)?L[ult]\}$/.test(body)) return membersOf('\\p{LC}');
  try {
    return membersOf(`[${body}]`);
  } catch {
    return undefined;
  }
}

function block(name: string): CharSet | undefined {
  const spec = lookUp(BLOCKS, loosely(name));
  return spec === undefined ? undefined : chars(spec);
}

function script(name: string): CharSet | undefined {
  const titled = name.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase());
  return fromEngine(`\\p{sc=${titled}}`);
}

function plainName(name: string, { ignoreCase, unicodeClasses }: ClassFlags): CharSet | undefined {
  if (name === 'ASCII') return ASCII;
  if (name === 'all') return ANY;
  const posix = lookUp(POSIX, ignoreCase && !unicodeClasses && /^(Low|Upp)er$/.test(name) ? 'Alpha' : name);
  if (posix) return unicodeClasses ? fromEngine(posix[1], ignoreCase) : chars(posix[0]);
  return fromEngine(lookUp(NAMED, name) ?? `\\p{gc=${name}}`, ignoreCase);
}

/** The set of `\p{name}`, or nothing if neither Java's names nor JavaScript's hold it. */
export function propertyClass(name: string, flags: ClassFlags): CharSet | undefined {
  if (!/^[\w =-]+$/.test(name)) return undefined;
  const [, key = '', value] = /^(\w+=|Is|In)?(.*)$/.exec(name)!;
  const java = (): CharSet | undefined => {
    if (/^(sc|script)=$/i.test(key)) return script(value);
    if (/^(blk|block)=$/i.test(key) || key === 'In') return block(value);
    if (key === 'Is') {
      return (
        fromEngine(lookUp(BINARY, loosely(value)), flags.ignoreCase) ??
        plainName(value, flags) ??
        script(value)
      );
    }
    return /^((gc|general_category)=)?$/i.test(key) ? plainName(value, flags) : undefined;
  };
  return java() ?? fromEngine(`\\p{${name}}`);
}

export const VERTICAL_SPACE = chars('\n-\r\x85\u2028\u2029');

const SHORTHANDS: Record<string, (unicode: boolean) => CharSet> = {
  d: (unicode) => (unicode ? membersOf('\\p{Nd}') : DIGIT),
  s: (unicode) => (unicode ? membersOf('\\p{White_Space}') : SPACE),
  w: (unicode) => (unicode ? membersOf(`[${UNICODE_WORD}]`) : WORD),
  h: () => chars(' \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000'),
  v: () => VERTICAL_SPACE,
};

/** The set of `\d`, `\W` and their like. */
export function shorthandClass(letter: string, unicodeClasses: boolean): CharSet | undefined {
  const set = lookUp(SHORTHANDS, letter.toLowerCase())?.(unicodeClasses);
  return set && letter < 'a' ? invert(set) : set;
}

export const UNICODE_BOUNDARY = `(?:(?<=[${UNICODE_WORD}])(?![${UNICODE_WORD}])|(?<![${UNICODE_WORD}])(?=[${UNICODE_WORD}]))`;
