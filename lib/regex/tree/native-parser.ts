// Reads a RegExp object, which keeps its JavaScript meaning and flags.
import { type AST, parseRegExpLiteral, visitRegExpAST } from '@eslint-community/regexpp';
import { ConfigError } from '../../errors';
import { type Node, type Regex, assertion, choice, sequence, setNode } from './ast';
import {
  ANY,
  ASCII,
  type CharSet,
  DIGIT,
  WORD,
  chars,
  intersect,
  invert,
  single,
  subtract,
  union,
  withAsciiCases,
} from './charset';
import { membersOf, withUnicodeCases } from './unicode';

const LINE_ENDS = '\n\r\u2028\u2029';
const LINE_END_CLASS = '[\\n\\r\\u2028\\u2029]';
const SPACE = chars('\t-\r \xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff');

type SetElement =
  | AST.CharacterClassElement
  | AST.CharacterSet
  | AST.CharacterClass
  | AST.ClassIntersection
  | AST.ClassSubtraction;

export function parseNative(regex: RegExp): Regex {
  const { pattern, flags } = parseRegExpLiteral(regex);
  const unicode = flags.unicode || flags.unicodeSets;
  const groups: AST.CapturingGroup[] = [];
  visitRegExpAST(pattern, { onCapturingGroupEnter: (group) => groups.push(group) });
  const numberOf = (group: AST.CapturingGroup): number => groups.indexOf(group) + 1;
  let hasReference = false;

  function refuse(construct: string, node: AST.Node): never {
    const spot = { text: String(regex), index: node.start };
    throw new ConfigError(`${construct} is not supported`, {
      spot,
      fix: 'spell it with groups and alternatives',
    });
  }

  function cased(set: CharSet): CharSet {
    if (!flags.ignoreCase) return set;
    return unicode || subtract(set, ASCII).length ? withUnicodeCases(set, unicode) : withAsciiCases(set);
  }

  function setOf(node: SetElement): CharSet {
    const negatedIf = (negate: boolean, set: CharSet): CharSet => (negate ? invert(set) : set);
    switch (node.type) {
      case 'Character':
        return cased(single(node.value));
      case 'CharacterClassRange':
        return cased([[node.min.value, node.max.value]]);
      case 'CharacterClass':
        return negatedIf(node.negate, union(...node.elements.map(setOf)));
      case 'ExpressionCharacterClass':
        return negatedIf(node.negate, setOf(node.expression));
      case 'ClassIntersection':
        return intersect(setOf(node.left), setOf(node.right));
      case 'ClassSubtraction':
        return subtract(setOf(node.left), setOf(node.right));
      case 'ClassStringDisjunction':
        return refuse('a string in a class', node);
      case 'CharacterSet':
        if (node.kind === 'any') return flags.dotAll ? ANY : invert(chars(LINE_ENDS));
        if (node.kind === 'property')
          return node.strings ? refuse('a property of strings', node) : cased(membersOf(node.raw));
        return negatedIf(
          node.negate,
          node.kind === 'word' ? cased(WORD) : node.kind === 'digit' ? DIGIT : SPACE,
        );
    }
  }

  const either = (options: readonly AST.Alternative[]): Node =>
    choice(options.map(({ elements }) => sequence(elements.map(convert))));

  function convertAssertion(node: AST.Assertion): Node {
    if ('alternatives' in node) {
      return {
        type: 'look',
        behind: node.kind === 'lookbehind',
        negated: node.negate,
        body: either(node.alternatives),
      };
    }
    if (node.kind === 'word' || !flags.multiline) return assertion(node.raw);
    return assertion(node.kind === 'start' ? `(?<=^|${LINE_END_CLASS})` : `(?=$|${LINE_END_CLASS})`);
  }

  function convert(node: AST.Element): Node {
    switch (node.type) {
      case 'Assertion':
        return convertAssertion(node);
      case 'Quantifier':
        return {
          type: 'repeat',
          body: convert(node.element),
          min: node.min,
          max: node.max,
          mode: node.greedy ? 'greedy' : 'lazy',
        };
      case 'Group':
        return node.modifiers ? refuse('a flag group in a RegExp object', node) : either(node.alternatives);
      case 'CapturingGroup':
        return { type: 'group', index: numberOf(node), body: either(node.alternatives) };
      case 'Backreference':
        hasReference = true;
        return sequence(
          [node.resolved].flat().map((group) => ({ type: 'backreference', index: numberOf(group) })),
        );
      default:
        return setNode(setOf(node));
    }
  }

  const root = either(pattern.alternatives);
  const names = new Map(
    groups.flatMap((group) => (group.name ? [[group.name, numberOf(group)] as const] : [])),
  );
  return {
    root,
    unicode,
    ignoreCase: hasReference && flags.ignoreCase,
    groupCount: groups.length,
    names,
    forgetful: new Set(),
  };
}
