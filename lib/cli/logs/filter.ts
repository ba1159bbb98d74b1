// Sends logs through a line handler: to standard output, to a file or a folder, or back into their own files.
import { once } from 'node:events';
import { createWriteStream, fstatSync, mkdirSync, openSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PassThrough, type Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { type Options, UsageError, warn } from '../terminal';
import { type Input, open } from './input';
import { type LineHandler, rewriteLines } from './lines';
import { progressOf } from './progress';
import { replaceFile } from './replace-file';
import { type Source, sourcesOf } from './sources';
import { TooSlowError } from './timeouts';

/** `isWhole` says, once the log has been read, whether all of it could be masked. */
type HandlerFor = (source: Source) => LineHandler & { readonly isWhole?: boolean };

const send = (chunks: AsyncIterable<Buffer>, output: Writable, packs: boolean): Promise<void> =>
  packs
    ? pipeline(chunks, createGzip(), output)
    : pipeline(chunks, output, { end: output !== process.stdout });

/** Works on each log. One that cannot be read is named, and does not stop the others. Whether all could be. */
export async function eachLog(
  sources: readonly Source[],
  writesToStdout: boolean,
  work: (source: Source, input: Input) => Promise<void>,
): Promise<boolean> {
  let isComplete = true;
  for (const source of sources) {
    const progress = progressOf(source, writesToStdout);
    try {
      await work(source, await open(source, progress.add)).finally(progress.end);
    } catch (error) {
      if (error instanceof TooSlowError) {
        warn(`stopped in ${source.name === '-' ? 'standard input' : source.name}: ${error.message}`);
        return false;
      }
      if (!(error instanceof UsageError)) throw error;
      warn(error.message);
      isComplete = false;
    }
  }
  return isComplete;
}

function inPlace(sources: readonly Source[], handlerFor: HandlerFor): Promise<boolean> {
  if (sources.some(({ name, stats }) => name === '-' || !stats.isFile()))
    throw new UsageError('--in-place needs the names of ordinary files');
  return eachLog(sources, false, (source, { chunks, isGzip }) =>
    replaceFile(source.name, async (output) => {
      const handler = handlerFor(source);
      await send(rewriteLines(chunks, handler), output, isGzip);
      if (handler.isWhole === false)
        throw new UsageError(
          `${source.name}: part of it cannot be masked, so it is left as it was; raise "limits", or write a copy with -o`,
        );
    }),
  );
}

function refuseToOverwrite(sources: readonly Source[], output: string | undefined): void {
  const target = output === undefined ? fstatSync(1) : statSync(output, { throwIfNoEntry: false });
  const same =
    target?.isFile() && sources.find(({ stats }) => stats.ino === target.ino && stats.dev === target.dev);
  if (same)
    throw new UsageError(`${same.name} is both input and output; use scrub --in-place to replace a file`);
}

function intoFolder(sources: readonly Source[], folder: string, handlerFor: HandlerFor): Promise<boolean> {
  const taken = new Set<string>();
  const clash = sources.find(({ name, inFolder }) => name === '-' || taken.size === taken.add(inFolder).size);
  if (clash)
    throw new UsageError(
      `${clash.name}: the logs need different names to be written to ${folder}; name the folder that holds them`,
    );
  for (const { inFolder } of sources) refuseToOverwrite(sources, join(folder, inFolder));
  return eachLog(sources, false, (source, { chunks, isGzip }) => {
    const file = join(folder, source.inFolder);
    mkdirSync(dirname(file), { recursive: true });
    const output = createWriteStream(file, { fd: openSync(file, 'w') });
    return send(rewriteLines(chunks, handlerFor(source)), output, isGzip).catch((error: unknown) => {
      // Half a log would pass for a whole one.
      rmSync(file);
      throw error;
    });
  });
}

async function intoOne(
  sources: readonly Source[],
  file: string | undefined,
  handlerFor: HandlerFor,
): Promise<boolean> {
  refuseToOverwrite(sources, file);
  const joined = new PassThrough();
  let sent: Promise<void> | undefined;
  const isComplete = await eachLog(sources, file === undefined, async (source, { chunks }) => {
    // Not before a log has opened, so that a refused one does not empty the file.
    sent ??= send(
      joined,
      file === undefined ? process.stdout : createWriteStream(file),
      file?.endsWith('.gz') ?? false,
    );
    sent.catch(() => {});
    const options = { isLive: !source.stats.isFile(), isFollowed: source !== sources.at(-1) };
    for await (const chunk of rewriteLines(chunks, handlerFor(source), options))
      if (joined.errored) await sent;
      else if (!joined.write(chunk)) await once(joined, 'drain');
  });
  joined.end();
  await sent;
  return isComplete;
}

/** `handlerFor` is called once for each log. Whether all of them could be read and written. */
export function filterLogs(
  files: readonly string[],
  options: Options,
  handlerFor: HandlerFor,
): Promise<boolean> {
  const sources = sourcesOf(files);
  const output = options.output === '-' ? undefined : options.output;
  if (options.inPlace && options.output !== undefined)
    throw new UsageError('--in-place does not go with --output');
  if (options.inPlace) return inPlace(sources, handlerFor);
  const isFolder =
    output !== undefined &&
    (/[/\\]$/.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory());
  return isFolder ? intoFolder(sources, output, handlerFor) : intoOne(sources, output, handlerFor);
}
