// zstd, which Node has from 22.15. Its decoder stops after one frame, and gives no error for a frame that is cut short.
import type { Transform } from 'node:stream';
import * as zlib from 'node:zlib';

type Decoder = Transform & zlib.Zlib;

/** What the types of Node 20 lack. */
interface Zstd {
  zstdDecompressSync(bytes: Buffer, options: { info: true }): { buffer: Buffer; engine: Decoder };
  zstdCompressSync(bytes: Buffer): Buffer;
  createZstdDecompress(): Decoder;
  createZstdCompress(options: { flush: number }): Transform;
  constants: { ZSTD_e_flush: number };
}

const node = zlib as unknown as Zstd;

/** Reads every frame, since a client will. */
function unpack(bytes: Buffer): Buffer {
  // Only a frame that is cut short reads on into the added byte.
  const padded = Buffer.concat([bytes, Buffer.alloc(1)]);
  const parts: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const { buffer, engine } = node.zstdDecompressSync(padded.subarray(at), { info: true });
    at += engine.bytesWritten;
    if (!engine.bytesWritten || at > bytes.length)
      throw new Error('the zstd data of the response is cut short');
    parts.push(buffer);
  }
  return Buffer.concat(parts);
}

/** Fails where Node's own stream would end early and drop the frames that follow. */
function unpacking(): Transform {
  const decoder = node.createZstdDecompress();
  const transform = decoder._transform.bind(decoder);
  let given = 0;
  decoder._transform = (chunk: Buffer, encoding, done) =>
    transform(chunk, encoding, (error) => {
      given += chunk.length;
      const isUnread = decoder.bytesWritten < given;
      done(error ?? (isUnread ? new Error('a zstd stream of several frames cannot be read') : null));
    });
  return decoder;
}

/** Undefined on a Node that has no zstd. */
export const ZSTD =
  typeof node.createZstdDecompress === 'function'
    ? {
        unpack,
        pack: (bytes: Buffer): Buffer => node.zstdCompressSync(bytes),
        streams: (): [Transform, Transform] => [
          unpacking(),
          node.createZstdCompress({ flush: node.constants.ZSTD_e_flush }),
        ],
      }
    : undefined;
