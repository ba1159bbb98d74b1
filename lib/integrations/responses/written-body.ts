// Masks a JSON body that is written with writeHead(), write() and end(), and otherwise leaves those as Node has them.
import type { ServerResponse } from 'node:http';
import { FAILURE, refuseRange, reportFailure } from './bodies';
import type { Body } from './body';
import { type Form, isCompressed, isJsonType, isRecordType } from './encodings';
import { HeldHead, failHead, formOf, checkStatus, headersSentError, setHead } from './head';
import { Piped } from './piped';
import { RecordBytes, recordStreams } from './records';

type Method = (...args: unknown[]) => unknown;
type Methods = Record<'writeHead' | 'flushHeaders' | 'write' | 'end', Method>;
type Callback = (() => void) | undefined;

/** Takes the parts of a body. */
interface Sink {
  write(bytes: Buffer, callback: Callback): unknown;
  end(bytes: Buffer, callback: Callback): void;
}

function bytesIn([chunk, encoding]: unknown[]): Buffer {
  if (typeof chunk === 'string')
    return Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8');
  return chunk && typeof chunk !== 'function' ? Buffer.from(chunk as Uint8Array) : Buffer.alloc(0);
}

/** To Node an empty Buffer is a part, which it refuses after `end()`. */
const chunkOf = (bytes: Buffer): Buffer | undefined => (bytes.length ? bytes : undefined);
const callbackIn = (args: unknown[]): Callback => args.find((arg) => typeof arg === 'function') as Callback;
const soon = (callback: Callback): true => (callback && process.nextTick(callback), true);

const DROPPING: Sink = {
  write: (_bytes, callback) => soon(callback),
  end: (_bytes, callback) => void soon(callback),
};

export class WrittenBody {
  private readonly node: Methods;
  /** Nothing until the first part comes, and `null` if the body needs no masking. */
  private sink: Sink | null | undefined = undefined;
  /** The form in which the first part came. An earlier middleware may compress it from there on. */
  private form: Form | undefined = undefined;
  private readonly piped: Piped;
  private heldHead: HeldHead | undefined = undefined;
  private isInNode = false;
  /** The form in which `send()` has masked the body. */
  maskedAs: Form | undefined = undefined;

  constructor(
    private readonly response: ServerResponse,
    private readonly body: () => Body,
  ) {
    const methods = response as unknown as Methods;
    const { writeHead, flushHeaders, write, end } = methods;
    this.node = { writeHead, flushHeaders, write, end };
    this.piped = new Piped(response);
    methods.writeHead = (...args) => this.writeHead(args);
    methods.flushHeaders = () => {
      // As in Node, the head passes the wrappers of writeHead() first. One of them may turn compression on.
      if (!response.headersSent) response.writeHead(response.statusCode);
      const sink = response.writableEnded ? null : this.sinkFor(false);
      return void (sink ? sink.write(Buffer.alloc(0), undefined) : this.call('flushHeaders'));
    };
    methods.write = (...args) =>
      this.sinkFor(false)
        ? this.sink!.write(bytesIn(args), callbackIn(args))
        : this.call('write', ...this.afterStream(args, Buffer.alloc(0)));
    methods.end = (...args) => {
      const sink = this.sinkFor(true);
      if (!sink) return this.call('end', ...this.afterStream(args));
      sink.end(bytesIn(args), callbackIn(args));
      if (this.sink !== DROPPING) this.sink = this.ended();
      return response;
    };
  }

  /** What is written from now on is safe. */
  pass(): void {
    if (!this.response.headersSent) this.sink = null;
  }

  /** Calls Node's own method, or that of an earlier middleware. They see the true state, and their calls pass. */
  private call(name: keyof Methods, ...args: unknown[]): unknown {
    const { response, isInNode } = this;
    const wasHeld = this.releaseHead();
    this.isInNode = true;
    try {
      if (wasHeld) this.node.writeHead.call(response, response.statusCode);
      return this.node[name].apply(response, args);
    } finally {
      this.isInNode = isInNode;
    }
  }

  /** Whether one was held. Node then gets it before the body, and frames that as the application asked. */
  private releaseHead(): boolean {
    const head = this.heldHead;
    this.heldHead = undefined;
    head?.release();
    return head !== undefined;
  }

  private writeHead(args: unknown[]): unknown {
    const { response } = this;
    if (this.heldHead) throw headersSentError();
    if (this.isInNode || this.sink === null || response.headersSent) return this.call('writeHead', ...args);
    setHead(response, args);
    if (!isJsonType(formOf(response).type) || !this.hasRules())
      return this.call('writeHead', response.statusCode);
    checkStatus(response);
    this.heldHead = new HeldHead(response);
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

  /** What an error handler adds to a stream that has failed is not part of the stream. */
  private afterStream(args: unknown[], ifEmpty?: Buffer): unknown[] {
    const { form } = this;
    if (this.isInNode || !this.piped.hasFailed || !form || !isJsonType(form.type) || isCompressed(form))
      return args;
    try {
      return [chunkOf(this.body().bytes(bytesIn(args), form)) ?? ifEmpty, callbackIn(args)];
    } catch (error) {
      this.fail(error);
      return [ifEmpty];
    }
  }

  private sinkFor(isLast: boolean): Sink | null {
    if (this.isInNode) return null;
    if (this.sink !== undefined) return this.sink;
    const form = (this.form = formOf(this.response));
    const isOnlyCompressed =
      this.maskedAs !== undefined && isCompressed(form) && !isCompressed(this.maskedAs);
    // A file is sent as it is.
    const isFile = this.piped.isWholeBody && !isLast && !isRecordType(form.type);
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
    this.releaseHead();
    if (response.headersSent) {
      reportFailure(error);
      response.destroy();
    } else {
      failHead(response, error);
      this.call('end', FAILURE);
    }
    return (this.sink = DROPPING);
  }

  /**
   * After `end()`, Node answers further calls. Until then a session store or compression may still be at work, and a
   * part would go out unmasked, so it is dropped.
   */
  private ended(): Sink {
    const { response } = this;
    return {
      write: (bytes, callback) =>
        response.writableEnded ? this.call('write', bytes, callback) : soon(callback),
      end: (bytes, callback) => {
        if (response.writableEnded) this.call('end', chunkOf(bytes), callback);
        else if (callback) response.once('finish', callback);
      },
    };
  }

  /** For a body of a known length, which is known again once it is masked. */
  private holding(): Sink {
    const { response } = this;
    const parts: Buffer[] = [];
    return {
      write: (bytes, callback) => {
        if (!response.headersSent) response.writeHead(response.statusCode);
        parts.push(bytes);
        return soon(callback);
      },
      end: (bytes, callback) => {
        const raw = parts.length ? Buffer.concat([...parts, bytes]) : bytes;
        let masked: Buffer;
        try {
          masked = this.body().bytes(raw, formOf(response));
        } catch (error) {
          return this.fail(error).end(raw, callback);
        }
        const wasHeld = this.releaseHead();
        if (masked !== raw && response.hasHeader('content-length'))
          response.setHeader('content-length', masked.length);
        // Without the file, there is no telling how long it would be once masked.
        if (response.req.method === 'HEAD' && !this.maskedAs && !raw.length && !response.headersSent)
          response.removeHeader('content-length');
        if (wasHeld) this.call('writeHead', response.statusCode);
        this.call('end', chunkOf(masked), callback);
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
          (masked) => this.call('end', chunkOf(masked), callback),
          callback,
        ),
    };
  }
}
