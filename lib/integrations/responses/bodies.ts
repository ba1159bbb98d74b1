// Masks the JSON body of a response, for any framework. Each method throws rather than give a body that is not safe.
import * as zlib from 'node:zlib';
import type { PolicySource } from '../../config/resolve';
import { isPlain } from '../../data/copies';
import type { Reader } from '../../data/marks';
import { type Engine, createEngines } from '../../masker/engine';
import { ConfigError } from '../../errors';
import type { Call } from '../../text/call';
import { Links } from './links';
import type { RequestFields } from './requests';

/** A policy, or a function that picks one for each response. With none, only class marks apply. */
export type ResponsePolicy<Request, Response> =
  PolicySource | ((request: Request, response: Response) => PolicySource);

export const JSON_TYPE = 'application/json; charset=utf-8';
export const FAILURE =
  '{"statusCode":500,"error":"Internal Server Error","message":"The response could not be masked"}';
/** They describe the body that is not sent. */
export const BODY_HEADERS = [
  'content-length',
  'content-encoding',
  'content-disposition',
  'etag',
  'last-modified',
  'cache-control',
];

export const isJsonType = (type: unknown): boolean =>
  /^\s*[\w.+-]+\/(?:[\w.+-]+\+)?json\s*(?:;|$)/i.test(String(type));

type Pack = (bytes: Buffer) => Buffer;

const ENCODINGS = new Map<string, readonly [unpack: Pack, pack: Pack]>([
  ['identity', [(bytes) => bytes, (bytes) => bytes]],
  ['gzip', [zlib.gunzipSync, zlib.gzipSync]],
  ['deflate', [zlib.inflateSync, zlib.deflateSync]],
  [
    'br',
    [
      zlib.brotliDecompressSync,
      (bytes) => zlib.brotliCompressSync(bytes, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } }),
    ],
  ],
]);

/** Parsed JSON, in which a BigInt is a number too long for a double. */
function write(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => write(item) ?? 'null').join()}]`;
  if (!isPlain(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, inner]) => [JSON.stringify(key), write(inner)]);
  return `{${members.flatMap((member) => (member[1] === undefined ? [] : [member.join(':')])).join()}}`;
}

export class Body {
  private readonly engine: Engine;
  private readonly audience: Reader;

  constructor(
    engine: Engine,
    private readonly marksOnly: Engine,
    private readonly unseal: RequestFields['unseal'],
  ) {
    [this.engine, this.audience] = engine.policy.enabled ? [engine, 'responses'] : [marksOnly, 'unmasked'];
  }

  private orThrow<T>(mask: (call: Call) => T): T {
    const call = this.engine.startResponse();
    const result = mask(call);
    if (call.hasWithheld) throw new Error('part of the response was withheld');
    return result;
  }

  value(data: unknown): unknown {
    if (this.audience === 'unmasked' && !this.unseal) return data;
    return this.orThrow((call) =>
      this.engine.value(data, call, { audience: this.audience, open: this.unseal }),
    );
  }

  /** `json` is what a serialiser made of `source`. */
  serialised(json: string, source: unknown): string {
    const { engine, marksOnly, audience, unseal } = this;
    return this.orThrow((call) => {
      const links = new Links((value) => marksOnly.value(value, call, { audience }), unseal);
      const parsed = links.link(JSON.parse(json), source);
      const masked = engine.value(parsed, call, { audience, open: unseal, origins: links });
      return masked === parsed && !links.hasChanged ? json : (write(masked) ?? 'null');
    });
  }

  text(body: string): string {
    if (!this.engine.policy.rules.length) return body;
    const mark = body.startsWith('\ufeff') ? '\ufeff' : '';
    return mark + this.orThrow((call) => this.engine.line(body.slice(mark.length), call));
  }

  /** The same bytes if nothing in them is hidden. */
  bytes(body: Buffer, contentEncoding: unknown = 'identity'): Buffer {
    if (!this.engine.policy.rules.length || !body.length) return body;
    const [unpack, pack] = ENCODINGS.get(String(contentEncoding).toLowerCase()) ?? [];
    const text = unpack?.(body).toString();
    if (text === undefined || text.includes('\0'))
      throw new Error('the encoding of the response cannot be read');
    const masked = this.text(text);
    return masked === text ? body : pack!(Buffer.from(masked));
  }
}

const MAX_POLICY_FILES = 64;

/** Compiles each policy once. */
export function bodyMaskers<Request, Response>(
  policy: ResponsePolicy<Request, Response>,
  { unseal }: RequestFields,
): (request: Request, response: Response) => Body {
  const marksOnly = createEngines({ patterns: [] }).base;
  const compile = (source: PolicySource): Body =>
    new Body(source === undefined ? marksOnly : createEngines(source).base, marksOnly, unseal);
  if (typeof policy !== 'function') {
    const body = compile(policy);
    return () => body;
  }
  const [byObject, byName] = [new WeakMap<object, Body>(), new Map<string | undefined, Body>()];
  return (request, response) => {
    const source = policy(request, response);
    if (source instanceof Promise) {
      source.catch(() => {});
      throw new ConfigError('the policy of a response was chosen asynchronously', {
        fix: 'decide in an earlier middleware or hook',
      });
    }
    const known = typeof source === 'object' ? byObject.get(source) : byName.get(source);
    if (known) return known;
    const body = compile(source);
    if (typeof source === 'object') byObject.set(source, body);
    else if (byName.size < MAX_POLICY_FILES) byName.set(source, body);
    return body;
  };
}

const warned = new Set<string>();

/** Says why a client got a 500, unless the engine has. What else was thrown may quote the data. */
export function reportFailure(error: unknown): void {
  const cause =
    error instanceof ConfigError
      ? error.reason
      : 'its policy function threw, or its body could not be read or masked';
  if (warned.has(cause) || warned.size >= MAX_POLICY_FILES) return;
  warned.add(cause);
  process.emitWarning(`winston-mask sent a 500 in place of a response: ${cause}`, { type: 'MaskWarning' });
}
