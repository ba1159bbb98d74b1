// The diff of a failed fixture, with a mark where the lines first differ.
import { structuredPatch } from 'diff';
import type { Compiled } from '../masker/compile';
import { indentOf } from '../support/indent';
import { withQuotes } from '../text/writer';
import { type MaskedEntry, type MaskedLog, ruleNamesIn } from './masked-log';

/** The rule that wrote the character at `offset` of the masked entry, or else the one whose text ends there. */
function ruleAt({ stages }: MaskedEntry, offset: number): string | undefined {
  let endsThere: string | undefined;
  // Each stage is undone in turn, which moves the offset to its place before that stage.
  for (const { text, edits } of stages.toReversed()) {
    for (const { start, end, rule, text: written = '' } of withQuotes(text, edits)) {
      if (offset < start) break;
      if (offset < start + written.length) return rule.name;
      if (offset === start + written.length) endsThere ??= rule.name;
      offset += end - start - written.length;
    }
  }
  return endsThere;
}

function blame({ patterns, replacements }: Compiled, log: MaskedLog, number: number, column: number): string {
  const withRegex = (name: string): string => {
    const found =
      patterns.find(({ rule }) => rule.name === name) ??
      replacements.find(({ replacement }) => replacement.rule.name === name);
    return found ? `${name}: ${String(found.source)}` : name;
  };
  const line = log.masked.split('\n')[number - 1];
  const offsetIn = ({ masked }: MaskedEntry): number => `\n${masked}\n`.indexOf(`\n${line}\n`);
  // A mask may swallow line breaks, so the line's entry may start at a later line of the log.
  const from = log.entries.findLastIndex(({ entry }) => entry.number <= number);
  const entries = log.entries.slice(Math.max(from, 0));
  const own = entries.find((entry) => offsetIn(entry) >= 0);
  if (own && !line.includes('\x1b')) {
    const name = ruleAt(own, offsetIn(own) + column);
    return name ? `masked by ${withRegex(name)}` : 'no rule masks this';
  }
  // The columns of a table's row, a container's record or a coloured line are not those that the rules saw.
  const names = [...ruleNamesIn(own ? [own] : entries.slice(0, 1))];
  return names.length ? `this entry is masked by ${names.map(withRegex).join(', ')}` : '';
}

/** Gives "expected 31 stars, got 32" if both lines have stars at the column. */
function starCounts(expected: string, actual: string, column: number): string {
  const start = actual.slice(0, column).replace(/\*+$/, '').length;
  const [wanted, got] = [expected, actual].map((line) => /^\**/.exec(line.slice(start))![0].length);
  return wanted && got && wanted !== got ? `expected ${wanted} star${wanted > 1 ? 's' : ''}, got ${got}` : '';
}

export function diffOf(expected: string, log: MaskedLog, policy: Compiled): string {
  const { hunks } = structuredPatch('', '', `${expected}\n`, `${log.masked}\n`, '', '', { context: 1 });
  const shown = hunks.flatMap(({ oldStart, newStart, lines }) => {
    const marked = [`@@ line ${oldStart} @@`];
    let number = newStart;
    // The expected lines that the next actual lines stand in for.
    let removed: string[] = [];
    for (const line of lines) {
      marked.push(line);
      const text = line.slice(1);
      if (line[0] === '-') {
        removed.push(text);
        continue;
      }
      if (line[0] === ' ') removed = [];
      const wanted = removed.shift();
      if (wanted !== undefined) {
        let column = 0;
        while (column < text.length && text[column] === wanted[column]) column++;
        const remarks = [starCounts(wanted, text, column), blame(policy, log, number, column)];
        const words = [`column ${column + 1}`, ...remarks.filter(Boolean)].join('; ');
        marked.push(` ${indentOf(text.slice(0, column))}^ ${words}`);
      }
      number++;
    }
    return marked;
  });
  return ['- expected', '+ actual', ...shown].join('\n');
}
