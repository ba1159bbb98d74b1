import type { Application, Request, RequestHandler, Response } from 'express';
import { lazy } from '../support/lazy';
import { FAILURE, type ResponsePolicy, bodyMaskers } from './responses/bodies';
import type { Body } from './responses/body';
import { isCompressed, isJsonType } from './responses/encodings';
import { failHead, formOf } from './responses/head';
import { jsonOf } from './responses/links';
import { REQUEST_PARTS, type RequestFields, type RequestOptions, requestFields } from './responses/requests';
import { WrittenBody } from './responses/written-body';

export type { RequestOptions, ResponsePolicy };

/** Body parsers and routers may set these parts later, so each is changed as it is set. */
function watchRequest(request: Request, { revealTokens, sealSecrets }: RequestFields): void {
  const change = (data: unknown): unknown =>
    [revealTokens, sealSecrets].reduce((value, step) => (step ? step(value) : value), data);
  for (const part of REQUEST_PARTS) {
    const earlier = Object.getOwnPropertyDescriptor(request, part);
    const current = (): unknown =>
      earlier
        ? (earlier.get?.call(request) ?? earlier.value)
        : Reflect.get(Object.getPrototypeOf(request), part, request);
    let value = change(current());
    // Express 5 works the query out when it is read, from the URL and with the parser of the application at hand.
    let readFor =
      part === 'query' && !(earlier && 'value' in earlier)
        ? ([request.url, request.app] as const)
        : undefined;
    Object.defineProperty(request, part, {
      get() {
        if (readFor && (readFor[0] !== request.url || readFor[1] !== request.app))
          [value, readFor] = [change(current()), [request.url, request.app]];
        return value;
      },
      set(data: unknown) {
        earlier?.set?.call(request, data);
        [value, readFor] = [change(earlier?.get ? current() : data), undefined];
      },
      enumerable: true,
      configurable: true,
    });
  }
}

/** Express 4 also takes a status beside the body, on either side. */
function bodyIn(args: readonly unknown[], response: Response): unknown {
  const at = args.length === 2 ? args.findLastIndex((arg) => typeof arg === 'number') : -1;
  if (at >= 0) response.status(args[at] as number);
  return args[at === 0 ? 1 : 0];
}

type Sender = 'send' | 'json' | 'jsonp';
type Replacer = (this: Record<string, unknown>, key: string, value: unknown) => unknown;

/** The method that ours stands in for. A mounted application swaps the prototype, so that is asked each time. */
function methodBehind(response: Response, name: Sender): () => (body: unknown) => Response {
  const own = Object.hasOwn(response, name) ? response[name] : undefined;
  return () => own ?? Object.getPrototypeOf(response)[name];
}

/** Express's own method, at the end of the chain of prototypes. */
function stockMethod(holder: object, name: Sender): unknown {
  const above = Object.getPrototypeOf(holder) as object;
  return name in above ? stockMethod(above, name) : (holder as Response)[name];
}

/**
 * A wrapper of `json()` or a replacer may add instances after our walk. While the body is written, the application
 * has a replacer that masks those.
 */
function withLastWalk<T>(
  response: Response,
  mask: (data: unknown) => unknown,
  isWrapped: boolean,
  write: () => T,
): T {
  const { app } = response;
  const own = app.get('json replacer') as Replacer | string[] | undefined;
  if (Array.isArray(own) || (!isWrapped && !own)) return write();
  let isRoot = true;
  const replacer: Replacer = function (key, given) {
    const value = isRoot && isWrapped ? jsonOf(mask(this[key])) : given;
    isRoot = false;
    const replaced = own ? own.call(this, key, value) : value;
    return replaced !== value && typeof replaced === 'object' ? mask(replaced) : replaced;
  };
  const get = (...args: [string]): unknown => (args[0] === 'json replacer' ? replacer : app.get(...args));
  Object.defineProperty(response, 'app', {
    value: Object.create(app, { get: { value: get } }) as Application,
    configurable: true,
  });
  try {
    return write();
  } finally {
    delete (response as Partial<Response>).app;
  }
}

const PADDING = /^(\/\*\*\/ typeof [^(]*\()([^]*)(\);)$/;

function watchResponse(response: Response, body: () => Body): void {
  const written = new WrittenBody(response, body);
  let hasFailed = false;

  function orFailure<T>(mask: () => T): T | undefined {
    try {
      return hasFailed ? undefined : mask();
    } catch (error) {
      hasFailed = true;
      failHead(response, error);
      return undefined;
    }
  }
  const maskData = (data: unknown): unknown => orFailure(() => body().value(data));

  function maskSent(given: unknown, isPadded: boolean): unknown {
    const form = formOf(response);
    const [, head, json, tail] = (isPadded && typeof given === 'string' && PADDING.exec(given)) || [];
    if (json !== undefined) return head + body().text(json, form) + tail;
    if (!isJsonType(form.type) || !(typeof given === 'string' || ArrayBuffer.isView(given))) return given;
    // Once the head is sent, it describes an earlier body, and Express refuses this one.
    if (response.headersSent && isCompressed(form)) return given;
    if (!response.headersSent) written.maskedAs = form;
    return typeof given === 'string'
      ? body().text(given, form)
      : body().bytes(Buffer.from(given.buffer, given.byteOffset, given.byteLength), form);
  }

  let sending: Sender | undefined;
  const send = methodBehind(response, 'send');
  // Masked before Express sees it, so that the length and the ETag are those of what is sent.
  response.send = (...args: unknown[]) => {
    const masked = orFailure(() => maskSent(bodyIn(args, response), sending === 'jsonp'));
    if (hasFailed) written.pass();
    return send().call(response, hasFailed ? FAILURE : masked);
  };

  for (const name of ['json', 'jsonp'] as const) {
    const original = methodBehind(response, name);
    response[name] = (...args: unknown[]) => {
      const masked = maskData(bodyIn(args, response));
      const isWrapped = original() !== stockMethod(Object.getPrototypeOf(response), name);
      sending = name;
      return withLastWalk(response, maskData, isWrapped, () => original().call(response, masked));
    };
  }
}

/**
 * Middleware that masks every JSON body. With no policy, only class marks apply.
 *
 * @example
 * import express from 'express';
 * import { maskResponses } from 'winston-mask/express';
 *
 * const app = express();
 * app.use(maskResponses({ fields: [{ name: 'phone', mask: 'phone' }] }));
 * app.get('/me', (_request, response) => response.json({ phone: '13812345678' })); // Sends 138****5678.
 */
export function maskResponses(
  policy?: ResponsePolicy<Request, Response>,
  options: RequestOptions = {},
): RequestHandler {
  const fields = requestFields(options);
  const bodyOf = bodyMaskers(policy, fields);
  return (request, response, next) => {
    if (fields.revealTokens || fields.sealSecrets) watchRequest(request, fields);
    watchResponse(
      response,
      lazy(() => bodyOf(request, response)),
    );
    next();
  };
}
