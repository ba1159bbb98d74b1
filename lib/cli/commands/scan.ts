import { once } from 'node:events';
import { formatOf } from '../../logs/reader';
import { leftoverScanner } from '../leftovers';
import { eachLog } from '../logs/filter';
import { rewriteLines } from '../logs/lines';
import { sourcesOf } from '../logs/sources';
import { findPolicy, loadPolicy } from '../policy';
import { Tally, reportFor } from '../scan-reports';
import { type ExitCode, type Options, UsageError, warn } from '../terminal';

export async function run(options: Options, files: readonly string[]): Promise<ExitCode> {
  if (options.json && options.sarif) throw new UsageError('--json does not go with --sarif');
  const { layers, engine } = loadPolicy(options);
  const sources = sourcesOf(files);
  const scannerFor = leftoverScanner(layers, engine);
  const [report, tally] = [reportFor(options), new Tally()];
  const isComplete = await eachLog(sources, true, async ({ name, stats }, { chunks }) => {
    const file = name === '-' ? '(standard input)' : name;
    const scanner = scannerFor(options.format ?? formatOf(name), (found) => {
      // Set now, so that a closed pipe does not pass for a clean log.
      process.exitCode = 1;
      report.add({ file, ...found }, tally.add(file, found.kind));
    });
    for await (const chunk of rewriteLines(chunks, scanner, { isLive: !stats.isFile() }))
      if (chunk.length && process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
  });
  if (!tally.total && findPolicy(options) === undefined)
    warn(
      'with no policy, the defaults are checked against themselves; to list what the logs hold, give -c a policy of { "fields": [] }',
    );
  report.end(tally, isComplete);
  return !isComplete ? 2 : tally.total ? 1 : 0;
}
