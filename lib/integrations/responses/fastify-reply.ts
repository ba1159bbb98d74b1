// The way of one Fastify reply from its data to its bytes, through whatever hooks stand between.
import { Readable, pipeline } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { isObject } from '../../support/objects';
import { BODY_HEADERS, FAILURE, JSON_TYPE, refuseRange, reportFailure } from './bodies';
import type { Body } from './body';
import { type Form, isCompressed, isJsonType, isRecordType } from './encodings';
import { recordStreams } from './records';

const isWebResponse = (value: unknown): value is Response =>
  Object.prototype.toString.call(value) === '[object Response]';

/** Enough to tell whether a hook has replaced the data, or put something into it. */
const outlineOf = (data: unknown): unknown[] => [data, ...(isObject(data) ? Object.values(data) : [])];

export class MaskedReply {
  /** What a schema's serialiser will be given, after what that was made from. */
  private sources: unknown[] = [];
  private outline: readonly unknown[] | undefined;
  /** The payload that was last masked. */
  private safe: { readonly payload: unknown; readonly form: Form } | undefined;
  private hasFailed = false;

  constructor(
    private readonly reply: FastifyReply,
    private readonly body: () => Body,
  ) {}

  private get form(): Form {
    return { type: this.reply.getHeader('content-type'), encoding: this.reply.getHeader('content-encoding') };
  }

  /** The body is now that of an error, which a schema may write with no hook before it. */
  startOver(error: unknown): void {
    [this.sources, this.outline, this.safe, this.hasFailed] = [[error], undefined, undefined, false];
  }

  /** It is called before and after each hook that comes after the plugin. */
  beforeSerialising(data: unknown): unknown {
    const { outline, reply } = this;
    if (this.hasFailed || !isJsonType(this.form.type ?? JSON_TYPE)) return data;
    if (outline && outlineOf(data).every((part, at) => Object.is(part, outline[at]))) return data;
    try {
      // A schema would refuse a masked number, or turn a masked boolean into true.
      const hasSchema = reply.request.routeOptions.schema?.response !== undefined;
      this.sources = hasSchema ? [...(outline ? this.sources : []), data] : [];
      const result = hasSchema ? data : (this.body().value(data) ?? null);
      this.outline = outlineOf(result);
      return result;
    } catch (error) {
      reportFailure(error);
      this.hasFailed = true;
      return null;
    }
  }

  /** It is called before and after each `onSend` hook. */
  beforeSending(payload: unknown): unknown {
    const { safe, form } = this;
    const isOnlyCompressed = safe !== undefined && isCompressed(form) && !isCompressed(safe.form);
    if (safe && (payload === safe.payload || isOnlyCompressed)) return payload;
    if (this.hasFailed) return this.failure();
    try {
      if (isWebResponse(payload))
        return this.maskResponse(payload).then(
          (masked) => this.remember(masked),
          (error) => this.failure(error),
        );
      return isJsonType(form.type) ? this.remember(this.mask(payload, form)) : payload;
    } catch (error) {
      return this.failure(error);
    }
  }

  /** What `reply.compress()` is given, which it would serialise and compress with no hook in between. */
  beforeCompressing(payload: unknown): unknown {
    const isData =
      isObject(payload) &&
      !ArrayBuffer.isView(payload) &&
      !('pipe' in payload || 'getReader' in payload || isWebResponse(payload));
    if (!isData) return isWebResponse(payload) ? payload : this.beforeSending(payload);
    if (this.form.type === undefined) this.reply.type(JSON_TYPE);
    const data = this.beforeSerialising(payload);
    return this.beforeSending(this.hasFailed ? null : this.reply.serialize(data));
  }

  private remember(payload: unknown): unknown {
    this.safe = { payload, form: this.form };
    return payload;
  }

  private failure(error?: unknown): unknown {
    if (error !== undefined) reportFailure(error);
    for (const name of BODY_HEADERS) this.reply.removeHeader(name);
    this.reply.code(500).type(JSON_TYPE);
    this.hasFailed = false;
    this.sources = [];
    return this.remember(FAILURE);
  }

  private mask(payload: unknown, form: Form): unknown {
    const sources = this.sources.splice(0);
    if (isObject(payload) && !Buffer.isBuffer(payload))
      return isRecordType(form.type) ? this.maskStream(payload, form) : payload;
    if (!payload) return payload;
    const body = this.body();
    const isSerialised = sources.length > 0 && /^\s*[[{"]/.test(String(payload)) && !isCompressed(form);
    const masked = isSerialised
      ? body.serialised(String(payload), sources)
      : typeof payload === 'string'
        ? body.text(payload, form)
        : body.bytes(payload as Buffer, form);
    if (masked !== payload) this.reply.removeHeader('content-length');
    return masked;
  }

  private maskStream(stream: object, form: Form): unknown {
    if (!this.body().hasRules) return stream;
    refuseRange(this.reply.getHeader('content-range'));
    const [input, output] = recordStreams(this.body(), form);
    const source = 'pipe' in stream ? (stream as Readable) : Readable.fromWeb(stream as never);
    this.reply.removeHeader('content-length');
    pipeline(source, input, () => {});
    return output;
  }

  private async maskResponse(response: Response): Promise<Response> {
    const headers = new Headers(response.headers);
    const type = headers.get('content-type') ?? this.form.type;
    if (!response.body || !isJsonType(type) || !this.body().hasRules) return response;
    refuseRange(headers.get('content-range'));
    // fetch() has unpacked the body, and left the header.
    if (response.url) headers.delete('content-encoding');
    headers.delete('content-length');
    const form = { type, encoding: headers.get('content-encoding') ?? undefined };
    const body = isRecordType(type)
      ? Readable.toWeb(this.maskStream(response.body, form) as Readable)
      : this.body().bytes(Buffer.from(await response.arrayBuffer()), form);
    return new Response(body as never, { status: response.status, statusText: response.statusText, headers });
  }
}
