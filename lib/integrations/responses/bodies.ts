// Picks the policy of a response, and says what is sent if its body cannot be masked.
import type { PolicySource } from '../../config/resolve';
import { isUrl } from '../../config/sources';
import { ConfigError } from '../../errors';
import { type Engine, createEngines } from '../../masker/engine';
import { define } from '../../support/objects';
import { warnOnce } from '../../support/warn';
import { Body, type Memory } from './body';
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
  'content-range',
  'content-disposition',
  'etag',
  'last-modified',
  'cache-control',
];

const MAX_POLICY_FILES = 64;

/** On the response itself, since a WeakMap would keep each body from the quick kind of garbage collection. */
const MEMORIES = Symbol('winston-mask');

/** Nested applications may each install the same policy. They share what they have hidden, so as not to mask it again. */
function memoryOf(response: { [MEMORIES]?: Map<PolicySource, Memory> }, source: PolicySource): Memory {
  if (!response[MEMORIES]) define(response, MEMORIES, new Map(), false);
  const bySource = response[MEMORIES]!;
  return bySource.get(source) ?? bySource.set(source, { outputs: undefined }).get(source)!;
}

/** A client could ask for just the bytes of a value, without the name that the rules know it by. */
export function refuseRange(contentRange: unknown): void {
  if (/^bytes \d/i.test(String(contentRange))) throw new Error('a range of a response cannot be masked');
}

/** `new URL(...)` is another object on each call, so a file is remembered by the URL's text. */
const comparable = (source: PolicySource): PolicySource =>
  isUrl(source) && source.protocol === 'file:' ? source.href : source;

/** Compiles each policy once, and gives a function that starts the body of a response. */
export function bodyMaskers<Request, Response extends object>(
  policy: ResponsePolicy<Request, Response>,
  { unseal }: RequestFields,
): (request: Request, response: Response) => Body {
  const marksOnly = createEngines({ patterns: [] }).base;
  const compile = (source: PolicySource): Engine =>
    source === undefined ? marksOnly : createEngines(source).base;
  const bodyOf = (engine: Engine, memory: Memory): Body => new Body(engine, marksOnly, unseal, memory);
  if (typeof policy !== 'function') {
    const source = comparable(policy);
    const engine = compile(source);
    return (_request, response) => bodyOf(engine, memoryOf(response, source));
  }
  const [byObject, byName] = [new WeakMap<object, Engine>(), new Map<string | undefined, Engine>()];
  return (request, response) => {
    const source = comparable(policy(request, response));
    if (source instanceof Promise) {
      source.catch(() => {});
      throw new ConfigError('the policy of a response was chosen asynchronously', {
        fix: 'decide in an earlier middleware or hook',
      });
    }
    const known = typeof source === 'object' ? byObject.get(source) : byName.get(source);
    if (known) return bodyOf(known, memoryOf(response, source));
    const engine = compile(source);
    if (typeof source === 'object') byObject.set(source, engine);
    else if (byName.size < MAX_POLICY_FILES) byName.set(source, engine);
    return bodyOf(engine, memoryOf(response, source));
  };
}

/** Says why a client got a 500, unless the engine has. What else was thrown may quote the data. */
export function reportFailure(error: unknown): void {
  const cause =
    error instanceof ConfigError
      ? error.reason
      : 'its policy function threw, or its body could not be read or masked';
  warnOnce('response', `winston-mask sent a 500 in place of a response: ${cause}`);
}
