// Generated regexes and lines, over so small an alphabet that they often match.
import fc from 'fast-check';

const SHARED = {
  atoms: [
    'a',
    'b',
    'Q',
    '1',
    '@',
    '=',
    '\\.',
    ' ',
    'key=',
    '\\d',
    '\\w',
    '\\S',
    '\\s',
    '.',
    '[ab]',
    '[^a ]',
    '[\\w.]',
    '张',
  ],
  assertions: ['^', '$', '\\b', '\\B', '(?<=a)', '(?<![a1])', '(?=@)', '(?!b)', '(?<=key=)'],
  quantifiers: ['', '', '', '+', '+', '*', '?', '+?', '*?', '{2}', '{1,3}', '{2,}'],
  openers: ['(', '(', '(?:'],
};

const JAVA = {
  atoms: [
    ...SHARED.atoms,
    'A',
    'é',
    '\\h',
    '\\R',
    '\\v',
    '\\p{Alpha}',
    '\\p{Lu}',
    '\\P{L}',
    '\\p{IsHan}',
    '[a-z&&[^b]]',
    '[a[1@]]',
    '\\Qa.\\E',
    '\\x{1F600}',
    '\\0141',
    '\\W',
  ],
  assertions: [
    ...SHARED.assertions.filter((text) => !/^\\[bB]/.test(text)),
    '\\A',
    '\\z',
    '\\Z',
    '(?i)',
    '(?s)',
    '(?-m)',
    '(?iu)',
    '(?U)',
    '(?d)',
    '(?x)',
  ],
  quantifiers: [...SHARED.quantifiers, '++', '*+', '?+', '??'],
  openers: [...SHARED.openers, '(?>', '(?i:', '(?=', '(?!'],
};

function patternOf({ atoms, assertions, quantifiers, openers }) {
  const joined = (parts) => parts.join('');
  const quantifier = fc.constantFrom(...quantifiers);
  const atom = fc.tuple(fc.constantFrom(...atoms), quantifier).map(joined);
  const choice = (term, most) =>
    fc
      .array(fc.array(term, { minLength: 1, maxLength: most }).map(joined), { minLength: 1, maxLength: 2 })
      .map((parts) => parts.join('|'));
  const group = (term) =>
    fc
      .tuple(
        fc.constantFrom(...openers),
        choice(term, 2),
        fc.constant(')'),
        fc.oneof(fc.constant(''), quantifier),
      )
      .map(joined);
  const simple = fc.oneof(
    { arbitrary: atom, weight: 6 },
    { arbitrary: fc.constantFrom(...assertions), weight: 1 },
  );
  const term = fc.oneof(simple, simple, group(fc.oneof(simple, simple, simple, group(simple))));
  const around = fc.array(term, { maxLength: 2 }).map(joined);
  return fc
    .tuple(around, choice(term, 2), around)
    .map(([before, inner, after]) => `${before}(${inner})${after}`);
}

/** In the syntax that Java and JavaScript read alike. */
export const sharedPattern = patternOf(SHARED);
export const javaPattern = patternOf(JAVA);

const lineOver = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 24, size: 'max' });
const UNITS = ['a', 'a', 'b', 'Q', '1', '1', '@', '=', '.', ' ', 'key=', '\n', '张'];
export const sharedLine = lineOver(UNITS);
export const javaLine = lineOver([
  ...UNITS,
  'A',
  'B',
  'é',
  'É',
  '\r',
  '\r\n',
  '\t',
  '\x85',
  '\xa0',
  '\u2028',
  '😀',
]);
