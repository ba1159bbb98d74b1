// Unpacks a gzip file, and refuses one that has bytes which zlib would leave unread.
import { type Gunzip, createGunzip } from 'node:zlib';
import { UsageError } from '../terminal';

/** Waits until zlib has read what it will of the chunk. A stream that has closed may never call back. */
function write(gunzip: Gunzip, chunk: Buffer): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      gunzip.off('close', done);
      resolve();
    };
    gunzip.once('close', done).write(chunk, done);
  });
}

/** zlib stops without an error at a zero byte after a member. Returns whether only zeros follow that place. */
async function feed(gunzip: Gunzip, chunks: AsyncIterable<Buffer>): Promise<boolean> {
  let offset = 0;
  for await (const chunk of chunks) {
    if (gunzip.bytesWritten === offset) await write(gunzip, chunk);
    const unread = chunk.subarray(Math.max(0, gunzip.bytesWritten - offset));
    if (unread.some((byte) => byte !== 0)) return false;
    offset += chunk.length;
  }
  return true;
}

export async function* unpacked(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 1 << 16 });
  const isAllRead = feed(gunzip, chunks);
  isAllRead.then(
    () => gunzip.end(),
    (error: Error) => gunzip.destroy(error),
  );
  try {
    yield* gunzip;
  } catch (error) {
    throw new UsageError(`${name}: the gzip data is damaged (${(error as Error).message})`);
  }
  if (!(await isAllRead))
    throw new UsageError(
      `${name}: the gzip data ends after ${gunzip.bytesWritten} bytes, and what follows the zeros there was not read; split the file there, without the zeros`,
    );
}
