import { once } from 'node:events';
import { type Leftover, leftoverFinder } from '../leftovers';
import { open, sourcesOf } from '../logs/input';
import { rewriteLines } from '../logs/lines';
import { loadPolicy } from '../policy';
import { type ExitCode, type Options, colour, count, print } from '../terminal';

function describe(file: string, line: number, { column, message, fix }: Leftover): string {
  const advice = Object.entries(fix ?? {}).map(([key, value]) => `; add "${key}": ${JSON.stringify(value)}`);
  const place = [file, line, column].filter(Boolean).join(':');
  return `${colour.bold(place)}: ${colour.red(message)}${advice.join('')}\n`;
}

export async function run(options: Options, files: readonly string[]): Promise<ExitCode> {
  const { layers, engine } = loadPolicy(options);
  const sources = sourcesOf(files);
  const finderFor = leftoverFinder(layers, engine);
  const limit = { length: engine.policy.limits.lineLength, tooLong: () => '' };
  let total = 0;
  // Findings are written as they come: a large log may have more than memory holds.
  if (options.json) process.stdout.write('{"findings": [');
  for (const source of sources) {
    const file = source.name === '-' ? '(standard input)' : source.name;
    const find = finderFor();
    const rewrite = (text: string, line: number): string => {
      for (const found of find(text)) {
        // Set now, so that a closed pipe does not pass for a clean log.
        process.exitCode = 1;
        process.stdout.write(
          options.json
            ? `${total ? ',' : ''}\n  ${JSON.stringify({ file, line, ...found })}`
            : describe(file, line, found),
        );
        total++;
      }
      return text;
    };
    for await (const chunk of rewriteLines((await open(source)).chunks, { rewrite, limit }))
      if (chunk.length && process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
  }
  if (options.json) print(`\n], "total": ${total}}`);
  else
    print(
      total
        ? `\n${count(total, 'finding')}`
        : colour.green('The default rules find nothing that the policy leaves.'),
    );
  return total ? 1 : 0;
}
