// Holds back a JSON body that is written with writeHead(), write() and end(), until it is whole and can be masked.
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isJsonType } from './bodies';

type Method = (...args: unknown[]) => unknown;

export interface HeldBody {
  /** What is written from now on needs no masking, and replaces anything held. */
  release(): void;
}

function setHead(response: ServerResponse, [status, ...rest]: unknown[]): void {
  response.statusCode = status as number;
  if (typeof rest[0] === 'string') response.statusMessage = rest.shift() as string;
  const given = (rest.find(Boolean) ?? {}) as OutgoingHttpHeaders | (string | string[])[];
  if (!Array.isArray(given)) {
    for (const [name, value] of Object.entries(given))
      if (value !== undefined) response.setHeader(name, value);
    return;
  }
  const flat = (Array.isArray(given[0]) ? given.flat() : given) as string[];
  for (let at = 0; at < flat.length; at += 2) response.removeHeader(flat[at]);
  for (let at = 0; at < flat.length; at += 2) response.appendHeader(flat[at], flat[at + 1]);
}

/** `mask` gets the whole body, and may change the status and the headers. */
export function holdJsonBody(response: ServerResponse, mask: (body: Buffer) => Buffer): HeldBody {
  const methods = response as unknown as Record<'writeHead' | 'flushHeaders' | 'write' | 'end', Method>;
  const { writeHead, flushHeaders, write, end } = methods;
  let isReleased = false;
  let held: Buffer[] = [];
  const holds = (): boolean =>
    !isReleased && !response.headersSent && isJsonType(response.getHeader('content-type'));

  function hold([chunk, encoding]: unknown[]): void {
    if (typeof chunk === 'string')
      held.push(Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8'));
    else if (chunk && typeof chunk !== 'function') held.push(Buffer.from(chunk as Uint8Array));
  }
  const callbackIn = (args: unknown[]): (() => void) | undefined =>
    args.find((arg) => typeof arg === 'function') as () => void;

  // A stream passes untouched.
  response.on('pipe', () => (isReleased ||= !held.length));
  methods.writeHead = (...args) => {
    if (isReleased || response.headersSent) return writeHead.apply(response, args);
    setHead(response, args);
    return holds() ? response : writeHead.call(response, response.statusCode);
  };
  methods.flushHeaders = () => holds() || flushHeaders.call(response);
  methods.write = (...args) => {
    if (!holds()) return write.apply(response, args);
    hold(args);
    const callback = callbackIn(args);
    if (callback) process.nextTick(callback);
    return true;
  };
  methods.end = (...args) => {
    // If the type has changed, an error page is taking the place of what was held.
    if (!holds()) return end.apply(response, args);
    hold(args);
    isReleased = true;
    const raw = Buffer.concat(held);
    const body = mask(raw);
    if (body !== raw && response.hasHeader('content-length'))
      response.setHeader('content-length', body.length);
    return end.call(response, body, callbackIn(args));
  };
  return {
    release() {
      isReleased = true;
      held = [];
    },
  };
}
