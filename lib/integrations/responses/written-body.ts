// Masks a JSON body that is written with writeHead(), write() and end(), and otherwise leaves those as Node has them.
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { BODY_HEADERS, FAILURE, JSON_TYPE, refuseRange, reportFailure } from './bodies';
import type { Body } from './body';
import { type Form, isCompressed, isJsonType, isRecordType } from './encodings';
import { RecordBytes, recordStreams } from './records';

type Method = (...args: unknown[]) => unknown;
type Methods = Record<'writeHead' | 'flushHeaders' | 'write' | 'end', Method>;
type Callback = (() => void) | undefined;

/** Takes the parts of a body. */
interface Sink {
  write(bytes: Buffer, callback: Callback): unknown;
  end(bytes: Buffer, callback: Callback): void;
}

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

function bytesIn([chunk, encoding]: unknown[]): Buffer {
  if (typeof chunk === 'string')
    return Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8');
  return chunk && typeof chunk !== 'function' ? Buffer.from(chunk as Uint8Array) : Buffer.alloc(0);
}

const callbackIn = (args: unknown[]): Callback => args.find((arg) => typeof arg === 'function') as Callback;
const soon = (callback: Callback): true => (callback && process.nextTick(callback), true);

export class WrittenBody {
  private readonly node: Methods;
  /** Nothing until the first part comes, and `null` if the body needs no masking. */
  private sink: Sink | null | undefined = undefined;
  /** The stream that is piped into the response. */
  private source: Readable | undefined = undefined;
  private isInNode = false;
  private hasOwnHead = false;
  /** The form in which `send()` has masked the body. */
  maskedAs: Form | undefined = undefined;

  constructor(
    private readonly response: ServerResponse,
    private readonly body: () => Body,
  ) {
    const methods = response as unknown as Methods;
    const { writeHead, flushHeaders, write, end } = methods;
    this.node = { writeHead, flushHeaders, write, end };
    response.on('pipe', (source) => (this.source = source));
    methods.writeHead = (...args) => this.writeHead(args);
    methods.flushHeaders = () => {
      // As in Node, the head passes the wrappers of writeHead() first. One of them may turn compression on.
      if (!response.headersSent) response.writeHead(response.statusCode);
      return this.sinkFor(false)?.write(Buffer.alloc(0), undefined) ?? this.call('flushHeaders');
    };
    methods.write = (...args) =>
      this.sinkFor(false)
        ? this.sink!.write(bytesIn(args), callbackIn(args))
        : this.call('write', ...this.afterStream(args));
    methods.end = (...args) => {
      const sink = this.sinkFor(true);
      if (!sink) return this.call('end', ...this.afterStream(args));
      sink.end(bytesIn(args), callbackIn(args));
      return response;
    };
  }

  /** What is written from now on is safe. */
  pass(): void {
    this.sink = null;
  }

  /** Calls Node's own method, or that of an earlier middleware. They see the true state, and their calls pass. */
  private call(name: keyof Methods, ...args: unknown[]): unknown {
    const { response, isInNode } = this;
    delete (response as { headersSent?: boolean }).headersSent;
    this.isInNode = true;
    try {
      return this.node[name].apply(response, args);
    } finally {
      this.isInNode = isInNode;
    }
  }

  /** The head waits for the body's length. To error handlers it has been sent, as it would have been. */
  private holdHead(): void {
    Object.defineProperty(this.response, 'headersSent', { value: true, configurable: true });
  }

  private writeHead(args: unknown[]): unknown {
    const { response } = this;
    if (this.isInNode || this.sink !== undefined || response.headersSent)
      return this.call('writeHead', ...args);
    setHead(response, args);
    if (!isJsonType(formOf(response).type) || !this.hasRules())
      return this.call('writeHead', response.statusCode);
    this.hasOwnHead = true;
    this.holdHead();
    return response;
  }

  private hasRules(): boolean {
    try {
      return this.body().hasRules;
    } catch {
      // It throws again when the body comes, and then gives the 500.
      return true;
    }
  }

  private get isFromStream(): boolean {
    return this.source !== undefined && !this.source.errored;
  }

  /** What an error handler adds to a stream that has failed is not part of the stream. */
  private afterStream(args: unknown[]): unknown[] {
    const form = formOf(this.response);
    if (this.isInNode || !this.source?.errored || !isJsonType(form.type) || isCompressed(form)) return args;
    try {
      return [this.body().bytes(bytesIn(args), form), callbackIn(args)];
    } catch (error) {
      return [void this.fail(error)];
    }
  }

  private sinkFor(isLast: boolean): Sink | null {
    if (this.isInNode) return null;
    if (this.sink !== undefined) return this.sink;
    const form = formOf(this.response);
    const isOnlyCompressed =
      this.maskedAs !== undefined && isCompressed(form) && !isCompressed(this.maskedAs);
    // A file is sent as it is.
    const isFile = this.isFromStream && !isLast && !isRecordType(form.type);
    if (!isJsonType(form.type) || isOnlyCompressed || isFile || !this.hasRules()) return (this.sink = null);
    try {
      refuseRange(this.response.getHeader('content-range'));
      return (this.sink =
        isLast || this.response.hasHeader('content-length') ? this.holding() : this.streaming(form));
    } catch (error) {
      return this.fail(error);
    }
  }

  /** The 500, or if it is too late for that, a broken connection. Further parts are dropped. */
  private fail(error: unknown): Sink {
    const { response } = this;
    delete (response as { headersSent?: boolean }).headersSent;
    if (response.headersSent) {
      reportFailure(error);
      response.destroy();
    } else {
      failHead(response, error);
      this.call('end', FAILURE);
    }
    return (this.sink = {
      write: (_bytes, callback) => soon(callback),
      end: (_bytes, callback) => void soon(callback),
    });
  }

  /** For a body of a known length, which is known again once it is masked. */
  private holding(): Sink {
    const { response } = this;
    const [parts, { statusCode }]: [Buffer[], ServerResponse] = [[], response];
    return {
      write: (bytes, callback) => {
        this.holdHead();
        parts.push(bytes);
        return soon(callback);
      },
      end: (bytes, callback) => {
        // With another status, an error page is taking the place of what was held.
        const isReplaced = response.statusCode !== statusCode && bytes.length > 0;
        const raw = parts.length && !isReplaced ? Buffer.concat([...parts, bytes]) : bytes;
        let masked: Buffer;
        try {
          masked = this.body().bytes(raw, formOf(response));
        } catch (error) {
          return this.fail(error).end(raw, callback);
        }
        if ((masked !== raw || isReplaced) && response.hasHeader('content-length'))
          response.setHeader('content-length', masked.length);
        // Without the file, there is no telling how long it would be once masked.
        if (response.req.method === 'HEAD' && !this.maskedAs && !raw.length)
          response.removeHeader('content-length');
        this.sink = null;
        // Node frames the body as the application asked, which trailers depend on.
        if (this.hasOwnHead) this.call('writeHead', response.statusCode);
        this.call('end', masked, callback);
      },
    };
  }

  private streaming(form: Form): Sink {
    const send = (bytes: Buffer, callback?: Callback): unknown =>
      bytes.length ? this.call('write', bytes, callback) : (this.call('flushHeaders'), soon(callback));
    if (isCompressed(form)) {
      const [input, output] = recordStreams(this.body(), form);
      output
        .on('data', send)
        .on('error', (error) => this.fail(error))
        .on('end', () => this.call('end'));
      return {
        write: (bytes, callback) => (input.write(bytes), send(Buffer.alloc(0), callback)),
        end: (bytes, callback) => void input.end(bytes, callback),
      };
    }
    const records = new RecordBytes(this.body(), form);
    const attempt = (mask: () => Buffer, use: (bytes: Buffer) => unknown, callback: Callback): unknown => {
      let bytes: Buffer;
      try {
        bytes = mask();
      } catch (error) {
        return this.fail(error).write(Buffer.alloc(0), callback);
      }
      return use(bytes);
    };
    return {
      write: (bytes, callback) =>
        attempt(
          () => records.push(bytes),
          (masked) => send(masked, callback),
          callback,
        ),
      end: (bytes, callback) =>
        void attempt(
          () => Buffer.concat([records.push(bytes), records.end()]),
          (masked) => this.call('end', masked, callback),
          callback,
        ),
    };
  }
}
