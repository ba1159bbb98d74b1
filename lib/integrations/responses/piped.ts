// Tells a body that is a piped stream, such as a file, from one that the application has begun to write itself.
import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';

type Write = (this: unknown, ...args: unknown[]) => unknown;

/** Calls `listener` before each `write()`, also one that a later middleware takes and passes on only afterwards. */
function beforeWrite(response: ServerResponse, listener: () => void): void {
  const earlier = Object.getOwnPropertyDescriptor(response, 'write');
  let current = response.write as Write;
  Object.defineProperty(response, 'write', {
    get: earlier?.get ?? ((): Write => current),
    set(write: Write) {
      current = function (...args) {
        listener();
        return write.apply(this, args);
      };
      earlier?.set?.call(response, current);
    },
    enumerable: true,
    configurable: true,
  });
}

/** It sees the calls of each `write` that is put on the response after it was made. */
export class Piped {
  private source: Readable | undefined = undefined;
  private hasOtherParts = false;

  constructor(response: ServerResponse) {
    response.on('pipe', (source) => (this.source = source));
    // compression passes a part on some time later, when a pipe may have begun.
    beforeWrite(response, () => {
      this.hasOtherParts ||= this.source === undefined || this.source.readableDidRead === false;
    });
  }

  get hasFailed(): boolean {
    return Boolean(this.source?.errored);
  }

  get isWholeBody(): boolean {
    return this.source !== undefined && !this.hasFailed && !this.hasOtherParts;
  }
}
