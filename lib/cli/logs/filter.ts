// Sends logs through a line handler: to standard output, to a file, or back into their own files.
import { createWriteStream, fstatSync, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type Options, UsageError } from '../terminal';
import { type Source, open, sourcesOf } from './input';
import { type LineHandler, rewriteLines } from './lines';
import { progressOf } from './progress';
import { replaceFile } from './replace-file';

const send = (chunks: AsyncIterable<Buffer>, output: Writable, packs: boolean): Promise<void> =>
  packs
    ? pipeline(chunks, createGzip(), output)
    : pipeline(chunks, output, { end: output !== process.stdout });

async function inPlace(sources: readonly Source[], handlerFor: () => LineHandler): Promise<void> {
  if (sources.some(({ name, stats }) => name === '-' || !stats.isFile()))
    throw new UsageError('--in-place needs the names of ordinary files');
  for (const source of sources) {
    const progress = progressOf(source, false);
    await replaceFile(source.name, async (output) => {
      const { chunks, isGzip } = await open(source, progress.add);
      await send(rewriteLines(chunks, handlerFor()), output, isGzip);
    }).finally(progress.end);
  }
}

/** `handlerFor` is called once for each file. */
export async function filterLogs(
  files: readonly string[],
  options: Options,
  handlerFor: () => LineHandler,
): Promise<void> {
  const sources = sourcesOf(files);
  const output = options.output === '-' ? undefined : options.output;
  if (options.inPlace && options.output !== undefined)
    throw new UsageError('--in-place does not go with --output');
  if (options.inPlace) return inPlace(sources, handlerFor);

  const target = output === undefined ? fstatSync(1) : statSync(output, { throwIfNoEntry: false });
  const same =
    target?.isFile() && sources.find(({ stats }) => stats.ino === target.ino && stats.dev === target.dev);
  if (same)
    throw new UsageError(`${same.name} is both input and output; use scrub --in-place to replace a file`);
  async function* all(): AsyncGenerator<Buffer> {
    for (const source of sources) {
      const progress = progressOf(source, output === undefined);
      try {
        yield* rewriteLines((await open(source, progress.add)).chunks, handlerFor());
      } finally {
        progress.end();
      }
    }
  }
  await send(
    all(),
    output === undefined ? process.stdout : createWriteStream(output),
    output?.endsWith('.gz') ?? false,
  );
}
