// Where the two engines run the same syntax differently: bend JavaScript's to Java's, or refuse.
import { ConfigError } from '../../errors';
import {
  EMPTY,
  type Node,
  type Regex,
  children,
  choice,
  descendants,
  groupsIn,
  mapChildren,
  width,
} from '../tree/ast';
import { equal, withAsciiCases } from '../tree/charset';

/** The groups that every match of the node sets. */
function certainGroups(node: Node): number[] {
  if (node.type === 'choice' || (node.type === 'repeat' && node.min === 0)) return [];
  if (node.type === 'look' && node.negated) return [];
  return [...(node.type === 'group' ? [node.index] : []), ...children(node).flatMap(certainGroups)];
}

/** The groups of a repeat that one round can set and the next can skip. */
function forgetfulGroups(node: Node): number[] {
  if (node.type !== 'repeat' || node.max < 2) return [];
  const certain = certainGroups(node.body);
  return groupsIn(node.body).filter((index) => !certain.includes(index));
}

/** Java tries a lookbehind from its shortest length up, which decides what its groups capture. */
function shortestFirst(node: Node): Node {
  if (node.type === 'look') return node;
  const mapped = mapChildren(node, shortestFirst);
  if (mapped.type === 'choice') return choice([...mapped.items].sort((a, b) => width(a).min - width(b).min));
  return mapped.type === 'repeat' && mapped.mode === 'greedy' ? { ...mapped, mode: 'lazy' } : mapped;
}

/** Whether the node can match nothing before it has tried all its longer matches. */
function prefersNothing(node: Node): boolean {
  if (width(node).min > 0 || width(node).max === 0) return false;
  if (node.type === 'repeat' && node.mode === 'lazy' && node.min < node.max) return true;
  if (node.type === 'choice' && node.items.slice(0, -1).some((item) => width(item).min === 0)) return true;
  return children(node).some(prefersNothing);
}

export function withJavaSemantics(regex: Regex, source: string): Regex {
  const nodes = descendants(regex.root);
  const forgetful = new Set(nodes.flatMap(forgetfulGroups));
  const refuse = (construct: string, fix: string): never => {
    throw new ConfigError(`${construct} is not supported`, { fix, spot: { text: source, index: 0 } });
  };

  if (
    regex.ignoreCase &&
    nodes.some((node) => node.type === 'set' && !equal(node.set, withAsciiCases(node.set)))
  ) {
    refuse(
      'a case-insensitive back-reference in a partly case-sensitive pattern',
      'put (?i) at the very start',
    );
  }

  function backreference(index: number): Node {
    const group = nodes.find((node) => node.type === 'group' && node.index === index)!;
    if (forgetful.has(index) || width(group).min === 0) {
      refuse(
        'a back-reference to a group that may be skipped, and is repeated or may be empty,',
        'make the group take part in every match',
      );
    }
    return { type: 'backreference', index, mustBeSet: true };
  }

  function adapt(node: Node, isSet: readonly number[], behind: boolean): Node {
    if (node.type === 'backreference') return isSet.includes(node.index) ? node : backreference(node.index);
    if (node.type === 'atomic' && behind) {
      refuse(
        'an atomic group or possessive quantifier inside a lookbehind',
        'use a plain group or quantifier there',
      );
    }
    let before = isSet;
    const adapted = mapChildren(node, (child) => {
      const result = adapt(child, before, node.type === 'look' ? node.behind : behind);
      if (node.type === 'sequence') before = [...before, ...certainGroups(child)];
      return result;
    });
    if (adapted.type === 'look' && adapted.behind && groupsIn(adapted).length)
      return mapChildren(adapted, shortestFirst);
    if (adapted.type !== 'repeat' || adapted.min === adapted.max || width(adapted.body).min > 0)
      return adapted;
    // An empty round ends Java's repeat. JavaScript rejects the round and looks for a longer one.
    if (adapted.max === 1)
      return choice(adapted.mode === 'lazy' ? [EMPTY, adapted.body] : [adapted.body, EMPTY]);
    if (adapted.mode === 'greedy' && prefersNothing(adapted.body)) {
      refuse(
        'repeating a group that tries the empty text first',
        'make the group match at least one character',
      );
    }
    return adapted;
  }

  return { ...regex, root: adapt(regex.root, [], false), forgetful };
}

/**
 * Makes a mask pattern capture all that it should hide: its whole match if it has no group,
 * and a whole repeat where Java would star a capture from an earlier round.
 */
export function capturingSecrets(regex: Regex): Regex {
  let { groupCount } = regex;
  const capture = (body: Node): Node => ({ type: 'group', index: ++groupCount, body });
  const widen = (node: Node): Node => {
    if (node.type === 'group') return node;
    return forgetfulGroups(node).some((index) => regex.forgetful.has(index))
      ? capture(node)
      : mapChildren(node, widen);
  };
  const whole =
    regex.root.type === 'choice'
      ? (): Node => mapChildren(regex.root, capture)
      : (): Node => capture(regex.root);
  const root = groupCount ? widen(regex.root) : whole();
  return { ...regex, root, groupCount };
}
