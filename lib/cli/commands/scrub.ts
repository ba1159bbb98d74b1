import { formatOf } from '../../logs/reader';
import { filterLogs } from '../logs/filter';
import { LogMasker } from '../logs/log-masker';
import { loadPolicy } from '../policy';
import { type ExitCode, type Options, count, warn } from '../terminal';

export async function run(options: Options, files: readonly string[]): Promise<ExitCode> {
  const { engine } = loadPolicy(options);
  const maskers: LogMasker[] = [];
  const isComplete = await filterLogs(
    files,
    options,
    ({ name }) => maskers[maskers.push(new LogMasker(engine, options.format ?? formatOf(name))) - 1],
  );

  const [lines, changed, withheld] = (['lines', 'changed', 'withheld'] as const).map((key) =>
    maskers.reduce((sum, masker) => sum + masker[key], 0),
  );
  const causes = [...new Set(maskers.flatMap((masker) => [...masker.causes]))];
  if (maskers.some(({ mayHaveMissed }) => mayHaveMissed))
    warn(
      'some lines are not UTF-8, and rules with letters beyond Latin-1 cannot match in them; convert them with iconv',
    );
  // Standard output is the log's.
  if (options.json) process.stderr.write(`${JSON.stringify({ lines, changed, withheld, causes })}\n`);
  else if (withheld) warn(`withheld ${count(withheld, 'line')}, in whole or in part: ${causes.join(', ')}`);
  return !isComplete ? 2 : withheld ? 1 : 0;
}
