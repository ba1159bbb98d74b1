// Replaces a file in one step, so that an interrupted run leaves the original whole.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { UsageError, plainWords, warn } from '../terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function copyAccess(temporary: string, { uid, gid, mode }: fs.Stats, name: string): void {
  const descriptor = fs.openSync(temporary, 'r+');
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    warn(`${name}: its owner could not be kept`);
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
  fs.fsyncSync(descriptor);
  fs.closeSync(descriptor);
}

export async function replaceFile(name: string, write: (output: Writable) => Promise<void>): Promise<void> {
  const file = fs.realpathSync(name);
  const before = fs.statSync(file);
  const temporary = join(
    dirname(file),
    `.${basename(file).slice(0, 64)}.${randomBytes(4).toString('hex')}.tmp`,
  );
  const cleanUp = (): void => fs.rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    await write(fs.createWriteStream('', { fd: fs.openSync(temporary, 'wx', 0o600) }));
    copyAccess(temporary, before, name);
    const after = fs.statSync(file);
    if (after.size !== before.size || after.mtimeMs !== before.mtimeMs || after.ino !== before.ino)
      throw new UsageError(`${name}: it was written to meanwhile, and is left as it was; rotate it first`);
    fs.renameSync(temporary, file);
    if (before.nlink > 1) warn(`${name}: its other hard links still hold the unmasked text`);
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    throw failure.syscall
      ? new UsageError(
          `${name}: it is left as it was, since no new file can be written beside it: ${plainWords(failure)}`,
        )
      : error;
  } finally {
    cleanUp();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
