import { once } from 'node:events';
import { request } from 'node:http';
import express from 'express';
import express4 from 'express4';
import fastify from 'fastify';
import fastify4 from 'fastify4';
import { maskResponses as forExpress } from 'winston-mask/express';
import { maskResponses as forFastify } from 'winston-mask/fastify';

async function call(server, path, { body, ...options } = {}) {
  const headers = { ...(body && { 'content-type': 'application/json' }), ...options.headers };
  const sent = request({
    host: '127.0.0.1',
    port: server.address().port,
    path,
    agent: false,
    method: body ? 'POST' : 'GET',
    ...options,
    headers,
  });
  const [response] = await once(sent.end(body && JSON.stringify(body)), 'response');
  const bytes = Buffer.concat(await response.toArray());
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text: String(bytes),
    json: () => JSON.parse(String(bytes)),
  };
}

const open = [];
export const closeServers = () =>
  Promise.all(
    open.splice(0).map((server) => new Promise((done) => server.close(done).closeAllConnections())),
  );

export function clientOf(server) {
  open.push(server);
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign((path = '/', options?) => call(server, path, options), { url });
}

export async function listening(app) {
  if (app.inject) await app.listen({ port: 0, host: '127.0.0.1' });
  const server = app.inject ? app.server : app.listen(0, '127.0.0.1');
  if (!server.listening) await once(server, 'listening');
  return clientOf(server);
}

export const EXPRESS = { express, 'express 4': express4 };
export const FASTIFY = { fastify, 'fastify 4': fastify4 };

const starting = (makers, make) =>
  Object.entries(makers).map(([name, maker]) => [
    name,
    (setUp, ...settings) => {
      const app = make(maker, settings);
      setUp(app);
      return listening(app);
    },
  ]);

/** Each starts a real server on loopback, and gives a function that calls it. */
export const SERVERS = Object.fromEntries([
  ...starting(EXPRESS, (make, settings) =>
    make()
      .set('env', 'test')
      .use(forExpress(...settings), make.json()),
  ),
  ...starting(FASTIFY, (make, settings) => make().register(forFastify(...settings))),
]);
