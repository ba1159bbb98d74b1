import { once } from 'node:events';
import { request } from 'node:http';
import express from 'express';
import fastify from 'fastify';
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
export const closeServers = () => Promise.all(open.splice(0).map((server) => once(server.close(), 'close')));

function clientOf(server) {
  open.push(server);
  return (path = '/', options?) => call(server, path, options);
}

/** Each starts a real server on loopback, and gives a function that calls it. */
export const SERVERS = {
  async express(setUp, ...settings) {
    const app = express()
      .set('env', 'test')
      .use(forExpress(...settings), express.json());
    setUp(app);
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return clientOf(server);
  },
  async fastify(setUp, ...settings) {
    const app = fastify().register(forFastify(...settings));
    setUp(app);
    await app.listen({ port: 0, host: '127.0.0.1' });
    return clientOf(app.server);
  },
};
