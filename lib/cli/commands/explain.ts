import { type Explanation, maskerOf } from '../../masker/masker';
import { indentOf } from '../../support/indent';
import { open } from '../logs/input';
import { lineByLine, rewriteLines } from '../logs/lines';
import { sourcesOf } from '../logs/sources';
import { loadPolicy } from '../policy';
import { type ExitCode, type Options, colour, print, printJson } from '../terminal';

async function standardInput(): Promise<string> {
  const lines: string[] = [];
  const { chunks } = await open(sourcesOf([])[0]);
  for await (const chunk of rewriteLines(
    chunks,
    lineByLine((line) => (lines.push(line), line)),
  ))
    void chunk;
  return lines.join('\n');
}

/** The line with its hidden spans starred where they stand, and a mark under each. */
function drawn(line: string, spans: readonly Explanation[]): string[] {
  const units = line.split('');
  for (const { start, end } of spans)
    for (let at = start; at < end; at++) if (units[at] !== '\n') units[at] = '*';
  let offset = 0;
  return units
    .join('')
    .split('\n')
    .flatMap((row) => {
      const from = offset;
      offset += row.length + 1;
      const marks = spans
        .filter(({ start }) => start >= from && start < offset)
        .map(({ start, end, rule, kind }) => {
          const carets = '^'.repeat(Math.max(1, Math.min(end, offset - 1) - start));
          const name = rule.startsWith(kind) ? rule : `${kind} ${rule}`;
          return `${indentOf(row.slice(0, start - from))}${colour.red(carets)} ${colour.bold(name)}`;
        });
      return [row, ...marks];
    });
}

export async function run(options: Options, given: string): Promise<ExitCode> {
  const masker = maskerOf(loadPolicy(options).engine);
  const line = given === '-' ? await standardInput() : given;
  const [masked, spans] = [masker.text(line), masker.explain(line)];
  // A replacement may still hold what a later rule hides.
  if (options.json) printJson({ masked, spans: spans.map(({ replacement, ...span }) => span) });
  else if (!spans.length) print('No rule hides anything in this line.');
  else print([...drawn(line, spans), '', `${colour.dim('Logged as:')} ${masked}`].join('\n'));
  return 0;
}
