import type { Request, RequestHandler, Response } from 'express';
import {
  BODY_HEADERS,
  type Body,
  FAILURE,
  JSON_TYPE,
  type ResponsePolicy,
  bodyMaskers,
  isJsonType,
  reportFailure,
} from './responses/bodies';
import { holdJsonBody } from './responses/held-body';
import { REQUEST_PARTS, type RequestFields, type RequestOptions, requestFields } from './responses/requests';

export type { RequestOptions };

/** Body parsers and routers may set these parts later, so each is changed as it is set. */
function watchRequest(request: Request, { revealTokens, sealSecrets }: RequestFields): void {
  const change = (data: unknown): unknown =>
    [revealTokens, sealSecrets].reduce((value, step) => (step ? step(value) : value), data);
  for (const part of REQUEST_PARTS) {
    const earlier = Object.getOwnPropertyDescriptor(request, part);
    let value = change(request[part]);
    Object.defineProperty(request, part, {
      get: () => value,
      set(data: unknown) {
        earlier?.set?.call(request, data);
        value = change(earlier?.get ? earlier.get.call(request) : data);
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

function watchResponse(response: Response, masker: () => Body): void {
  const { send } = response;
  let isMasked = false;

  function orFailure<T>(mask: () => T, otherwise: () => T): T {
    try {
      return mask();
    } catch (error) {
      reportFailure(error);
      for (const name of BODY_HEADERS) response.removeHeader(name);
      response.status(500).setHeader('content-type', JSON_TYPE).statusMessage = '';
      return otherwise();
    }
  }
  const encoding = (): unknown => response.getHeader('content-encoding');
  const held = holdJsonBody(response, (bytes) =>
    orFailure(
      () => masker().bytes(bytes, encoding()),
      () => Buffer.from(FAILURE),
    ),
  );

  // Masked before Express sees it, so that the length and the ETag are those of what is sent.
  response.send = (...args: unknown[]) => {
    const given = bodyIn(args, response);
    const isWritten = typeof given === 'string' || ArrayBuffer.isView(given);
    if (!isWritten || !isJsonType(response.getHeader('content-type'))) return send.call(response, given);
    const mask = (): string | Buffer =>
      typeof given === 'string'
        ? masker().text(given)
        : masker().bytes(Buffer.from(given.buffer, given.byteOffset, given.byteLength), encoding());
    const body = isMasked ? given : orFailure(mask, () => FAILURE);
    held.release();
    return send.call(response, body);
  };

  for (const name of ['json', 'jsonp'] as const) {
    const original = response[name];
    response[name] = (...args: unknown[]) => {
      const data = bodyIn(args, response);
      const masked = orFailure(
        () => masker().value(data),
        () => JSON.parse(FAILURE),
      );
      isMasked = true;
      try {
        return original.call(response, masked);
      } finally {
        isMasked = false;
      }
    };
  }
}

/** Middleware that masks every JSON body. With no policy, only class marks apply. */
export function maskResponses(
  policy?: ResponsePolicy<Request, Response>,
  options: RequestOptions = {},
): RequestHandler {
  const fields = requestFields(options);
  const maskerFor = bodyMaskers(policy, fields);
  return (request, response, next) => {
    if (fields.revealTokens || fields.sealSecrets) watchRequest(request, fields);
    watchResponse(response, () => maskerFor(request, response));
    next();
  };
}
