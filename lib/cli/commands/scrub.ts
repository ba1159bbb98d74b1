import { formatOf } from '../../logs/reader';
import { filterLogs } from '../logs/filter';
import { LogMasker } from '../logs/log-masker';
import { Timeouts } from '../logs/timeouts';
import { loadPolicy } from '../policy';
import { type ExitCode, type Options, count, warn } from '../terminal';

export async function run(options: Options, files: readonly string[]): Promise<ExitCode> {
  const { engine } = loadPolicy(options);
  const maskers: LogMasker[] = [];
  const names: string[] = [];
  const timeouts = new Timeouts();
  const isComplete = await filterLogs(files, options, ({ name }) => {
    const masker = new LogMasker(engine, options.format ?? formatOf(name), undefined, timeouts);
    maskers.push(masker);
    names.push(name === '-' ? '(standard input)' : name);
    return masker;
  });

  const [lines, changed, withheld] = (['lines', 'changed', 'withheld'] as const).map((key) =>
    maskers.reduce((sum, masker) => sum + masker[key], 0),
  );
  const causes = [...new Set(maskers.flatMap((masker) => [...masker.causes]))];
  if (maskers.some(({ mayHaveMissed }) => mayHaveMissed))
    warn(
      'some lines are not UTF-8, and rules with letters beyond Latin-1 cannot match in them; convert them with iconv',
    );
  const cuts = maskers.flatMap((masker, at) => masker.cuts.map((line) => `${names[at]}:${line}`));
  // Standard output is the log's.
  if (options.json)
    process.stderr.write(
      `${JSON.stringify({ lines, changed, withheld, causes, cuts: cuts.length ? cuts : undefined })}\n`,
    );
  else if (withheld) warn(`withheld ${count(withheld, 'line')}, in whole or in part: ${causes.join(', ')}`);
  if (!options.json)
    for (const place of cuts)
      warn(`${place}: a value goes on too far from its start, and may show; check the lines around this one`);
  return !isComplete ? 2 : withheld || cuts.length ? 1 : 0;
}
