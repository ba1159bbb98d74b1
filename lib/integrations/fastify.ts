import type { FastifyInstance, FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import {
  BODY_HEADERS,
  FAILURE,
  JSON_TYPE,
  type ResponsePolicy,
  bodyMaskers,
  isJsonType,
  reportFailure,
} from './responses/bodies';
import { REQUEST_PARTS, type RequestOptions, requestFields } from './responses/requests';

export type { RequestOptions };

/** What became of a reply's data before it was serialised. */
type Stage = 'masked' | 'failed' | { readonly source: unknown };

function changeRequests(
  app: FastifyInstance,
  hook: 'preValidation' | 'preHandler',
  change?: (data: unknown) => unknown,
): void {
  if (!change) return;
  app.addHook(hook as 'preHandler', (request, _reply, done) => {
    for (const part of REQUEST_PARTS) request[part] = change(request[part]);
    done();
  });
}

/** A plugin that masks every JSON body of the context that registers it. With no policy, only class marks apply. */
export function maskResponses(
  policy?: ResponsePolicy<FastifyRequest, FastifyReply>,
  options: RequestOptions = {},
): FastifyPluginCallback {
  if (typeof (policy as Partial<FastifyInstance> | undefined)?.addHook === 'function')
    throw new TypeError('call it first: app.register(maskResponses(policy))');
  const fields = requestFields(options);
  const maskerFor = bodyMaskers(policy, fields);
  const stages = new WeakMap<FastifyReply, Stage>();

  function beforeSerialising(request: FastifyRequest, reply: FastifyReply, data: unknown): unknown {
    if (!isJsonType(reply.getHeader('content-type') ?? JSON_TYPE)) return data;
    // A schema would refuse a masked number, or turn a masked boolean into true.
    if (request.routeOptions.schema?.response) {
      stages.set(reply, { source: data });
      return data;
    }
    try {
      stages.set(reply, 'masked');
      return maskerFor(request, reply).value(data) ?? null;
    } catch (error) {
      reportFailure(error);
      stages.set(reply, 'failed');
      return null;
    }
  }

  function beforeSending(request: FastifyRequest, reply: FastifyReply, body: unknown): unknown {
    const stage = stages.get(reply);
    stages.delete(reply);
    const isWritten = typeof body === 'string' || Buffer.isBuffer(body);
    if (stage === 'masked' || (!stage && !(isWritten && isJsonType(reply.getHeader('content-type')))))
      return body;
    try {
      if (stage !== 'failed') {
        const masker = maskerFor(request, reply);
        const masked = stage
          ? masker.serialised(String(body), stage.source)
          : typeof body === 'string'
            ? masker.text(body)
            : masker.bytes(body as Buffer, reply.getHeader('content-encoding'));
        if (masked !== body) reply.removeHeader('content-length');
        return masked;
      }
    } catch (error) {
      reportFailure(error);
    }
    for (const name of BODY_HEADERS) reply.removeHeader(name);
    reply.code(500).type(JSON_TYPE);
    return FAILURE;
  }

  const plugin: FastifyPluginCallback = (app, _options, ready) => {
    // A schema has to see the value behind a token, and cannot see into a SecretString.
    changeRequests(app, 'preValidation', fields.revealTokens);
    changeRequests(app, 'preHandler', fields.sealSecrets);
    app.addHook('preSerialization', (request, reply, data, done) =>
      done(null, beforeSerialising(request, reply, data)),
    );
    app.addHook('onError', (_request, reply, _error, done) => {
      stages.delete(reply);
      done();
    });
    app.addHook('onSend', (request, reply, body, done) => done(null, beforeSending(request, reply, body)));
    ready();
  };
  // Without this, its hooks would hold only for routes inside the plugin.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'winston-mask',
  });
}
