// The status and headers of a Node response, which may have to wait for the length of the masked body.
import { type OutgoingHttpHeaders, type ServerResponse, validateHeaderValue } from 'node:http';
import { BODY_HEADERS, JSON_TYPE, reportFailure } from './bodies';
import type { Form } from './encodings';

export const formOf = (response: ServerResponse): Form => ({
  type: response.getHeader('content-type'),
  encoding: response.getHeader('content-encoding'),
});

/** Makes the head that of the 500. */
export function failHead(response: ServerResponse, error: unknown): void {
  reportFailure(error);
  for (const name of BODY_HEADERS) response.removeHeader(name);
  Object.assign(response.setHeader('content-type', JSON_TYPE), { statusCode: 500, statusMessage: '' });
}

/** Applies the arguments of `writeHead()`, and writes nothing. */
export function setHead(response: ServerResponse, [status, ...rest]: unknown[]): void {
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

/** Node throws at a bad status line. Held back, it would throw later, where no handler catches it. */
export function checkStatus({ statusCode, statusMessage }: ServerResponse): void {
  if (!(statusCode >= 100 && statusCode < 1000))
    throw Object.assign(new RangeError(`Invalid status code: ${statusCode}`), {
      code: 'ERR_HTTP_INVALID_STATUS_CODE',
    });
  validateHeaderValue('statusMessage', statusMessage ?? '');
}

export const headersSentError = (): Error =>
  Object.assign(new Error('Cannot write headers after they are sent to the client'), {
    code: 'ERR_HTTP_HEADERS_SENT',
  });

/** A head that waits. To everyone else it has been sent, so it can no longer be changed. */
export class HeldHead {
  private readonly status: Pick<ServerResponse, 'statusCode' | 'statusMessage'>;

  constructor(private readonly response: ServerResponse) {
    this.status = { statusCode: response.statusCode, statusMessage: response.statusMessage };
    Object.defineProperty(response, 'headersSent', { value: true, configurable: true });
    // Node's setHeader() and express-session ask this, and not headersSent.
    Reflect.set(response, '_header', 'held');
  }

  release(): void {
    Reflect.deleteProperty(this.response, 'headersSent');
    Reflect.set(this.response, '_header', null);
    Object.assign(this.response, this.status);
  }
}
