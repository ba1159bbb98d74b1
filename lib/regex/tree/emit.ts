// Writes a tree in the syntax that Node 20 runs.
import { ConfigError } from '../../errors';
import { type Node, type Regex, type Repeat, descendants } from './ast';
import { setSource } from './charset';

export interface Emitted {
  readonly source: string;
  /** For each of the user's groups, its number in `source`, where helper groups count too. */
  readonly slots: ReadonlyMap<number, number>;
  readonly slotCount: number;
}

type Flags = Pick<Regex, 'unicode' | 'ignoreCase'>;

function quantifier({ min, max }: Repeat): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return min === 0 && max === 1 ? '?' : `{${min},${max}}`;
}

/** `slotsBefore` groups stand before it in a joined regex, and that one has the `m` flag. */
export function emit(root: Node, unicode: boolean, joined?: { readonly slotsBefore: number }): Emitted {
  const slots = new Map<number, number>();
  const helpers: number[] = [];
  let slotCount = joined?.slotsBefore ?? 0;
  for (const node of descendants(root)) {
    if (node.type === 'group') slots.set(node.index, ++slotCount);
    if (node.type === 'atomic') helpers.push(++slotCount);
  }
  const ends = (source: string): string =>
    joined ? source.replace(/[$^]/g, (end) => (end === '^' ? '(?<![^])' : '(?![^])')) : source;

  function write(node: Node): string {
    switch (node.type) {
      case 'set':
        return setSource(node.set, unicode);
      case 'sequence':
        return node.items
          .map((item) => (item.type === 'choice' ? `(?:${write(item)})` : write(item)))
          .join('');
      case 'choice':
        return node.items.map(write).join('|');
      case 'group':
        return `(${write(node.body)})`;
      case 'atomic': {
        // A lookahead never gives back what it matched; the reference then consumes it.
        const slot = helpers.shift();
        return `(?=(${write(node.body)}))(?:\\${slot})`;
      }
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${write(node.body)})`;
      case 'assertion':
        return ends(node.source);
      case 'backreference': {
        const reference = slots.has(node.index) ? `(?:\\${slots.get(node.index)})` : '';
        // Only an unset group matches at the very end of the text.
        return node.mustBeSet ? `${reference}(?![^]*${ends('$')}${reference})` : reference;
      }
      case 'repeat': {
        const body = write(node.body);
        const operand = node.body.type === 'set' || node.body.type === 'group' ? body : `(?:${body})`;
        return operand + quantifier(node) + { greedy: '', lazy: '?', possessive: `(?!${body})` }[node.mode];
      }
    }
  }

  return { source: write(root), slots, slotCount };
}

export function compileSource(source: string, { unicode, ignoreCase }: Flags, flags = ''): RegExp {
  try {
    return new RegExp(source, flags + (unicode ? 'u' : '') + (ignoreCase ? 'i' : ''));
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1);
    throw new ConfigError(`JavaScript cannot run this regex (${cause})`, { fix: 'simplify it or split it' });
  }
}

export const toRegExp = (node: Node, regex: Flags, flags = ''): RegExp =>
  compileSource(emit(node, regex.unicode).source, regex, flags);

/** The patterns as the one multiline regex that Logback would run. */
export function joinPatterns(regexes: readonly Regex[]): RegExp {
  let slotsBefore = 0;
  const unicode = regexes.some((regex) => regex.unicode);
  const sources = regexes.map(({ root }) => {
    const { source, slotCount } = emit(root, unicode, { slotsBefore });
    slotsBefore = slotCount;
    return source;
  });
  return compileSource(
    sources.join('|'),
    { unicode, ignoreCase: regexes.every((regex) => regex.ignoreCase) },
    'gm',
  );
}
