import type { FastifyInstance, FastifyPluginCallback, FastifyReply, FastifyRequest } from 'fastify';
import { lazy } from '../support/lazy';
import { type ResponsePolicy, bodyMaskers } from './responses/bodies';
import { MaskedReply } from './responses/fastify-reply';
import { REQUEST_PARTS, type RequestOptions, requestFields } from './responses/requests';

export type { RequestOptions, ResponsePolicy };

type Hook = (
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error: null, payload: unknown) => void,
) => void;
type RouteHooks = Partial<Record<'preSerialization' | 'onSend', Hook[] | null>>;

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

/**
 * The hooks of the request's route. Fastify has no public way to run after a route's own hooks, since `onRoute` misses
 * the routes that are declared before a plugin has loaded. Should this go away, the plugin's own hooks still run.
 */
function hooksOf(request: FastifyRequest): RouteHooks | undefined {
  const key = Object.getOwnPropertySymbols(request).find(
    ({ description }) => description === 'fastify.context',
  );
  return key && (request as unknown as Record<symbol, RouteHooks>)[key];
}

/**
 * A plugin that masks every JSON body of the context that registers it. With no policy, only class marks
 * apply.
 *
 * @example
 * import fastify from 'fastify';
 * import { maskResponses } from 'winston-mask/fastify';
 *
 * const app = fastify();
 * app.register(maskResponses({ fields: [{ name: 'phone', mask: 'phone' }] }));
 * app.get('/me', async () => ({ phone: '13812345678' }));
 * console.log((await app.inject('/me')).body);
 * // => {"phone":"138****5678"}
 */
export function maskResponses(
  policy?: ResponsePolicy<FastifyRequest, FastifyReply>,
  options: RequestOptions = {},
): FastifyPluginCallback {
  if (typeof (policy as Partial<FastifyInstance> | undefined)?.addHook === 'function')
    throw new TypeError('call it first: app.register(maskResponses(policy))');
  const fields = requestFields(options);
  const bodyOf = bodyMaskers(policy, fields);
  const replies = new WeakMap<FastifyReply, MaskedReply>();
  const watched = new WeakSet<RouteHooks>();

  function masked(reply: FastifyReply): MaskedReply {
    if (!replies.has(reply))
      replies.set(
        reply,
        new MaskedReply(
          reply,
          lazy(() => bodyOf(reply.request, reply)),
        ),
      );
    return replies.get(reply)!;
  }
  const maskData: Hook = (_request, reply, data, done) => done(null, masked(reply).beforeSerialising(data));
  const maskPayload: Hook = (_request, reply, payload, done) => {
    const result = masked(reply).beforeSending(payload);
    if (result instanceof Promise) void result.then((settled) => done(null, settled));
    else done(null, result);
  };

  /** Has ours run again after each later hook, and before the first that sees the bytes, such as an ETag's. */
  function watchRoute(hooks: RouteHooks | undefined): void {
    if (!hooks?.preSerialization || !hooks.onSend || watched.has(hooks)) return;
    watched.add(hooks);
    // Fastify binds each hook, which keeps its name.
    const own = hooks.preSerialization.findIndex(({ name }) => name.endsWith(maskData.name));
    hooks.preSerialization = hooks.preSerialization.flatMap((hook, at) =>
      at > own ? [hook, maskData] : [hook],
    );
    hooks.onSend = [maskPayload, ...hooks.onSend.flatMap((hook) => [hook, maskPayload])];
  }

  const plugin: FastifyPluginCallback = (app, _options, ready) => {
    app.addHook('onRequest', (request, _reply, done) => {
      watchRoute(hooksOf(request));
      done();
    });
    // A schema has to see the value behind a token, and cannot see into a SecretString.
    changeRequests(app, 'preValidation', fields.revealTokens);
    changeRequests(app, 'preHandler', fields.sealSecrets);
    app.addHook('preHandler', (_request, reply, done) => {
      const { compress } = reply as { compress?: (payload: unknown) => unknown };
      if (compress)
        Object.assign(reply, {
          compress: (payload: unknown) => compress.call(reply, masked(reply).beforeCompressing(payload)),
        });
      done();
    });
    app.addHook('preSerialization', maskData);
    app.addHook('onError', (_request, reply, error, done) => {
      masked(reply).startOver(error);
      done();
    });
    app.addHook('onSend', maskPayload);
    ready();
  };
  // Without this, its hooks would hold only for routes inside the plugin.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'winston-mask',
  });
}
