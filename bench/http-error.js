// The cost of `logger.error('upstream failed', { err })` with a real axios error, while other requests are in flight.
const assert = require('node:assert');
const { once } = require('node:events');
const http = require('node:http');
const { setTimeout: sleep } = require('node:timers/promises');
const { format } = require('winston');
const { mask, maskLogger } = require('winston-mask');
const { loggerOf, over, rounds } = require('./measure');

const WIRINGS = {
  '`mask.json()`': () => loggerOf(mask.json()),
  '`json(), mask()`': () => loggerOf(format.json(), mask()),
  '`maskLogger()` over `json()`': () => maskLogger(loggerOf(format.json())),
};
const CALLS_PER_ROUND = 2;

async function costs(inFlight) {
  let waiting = 0;
  let failed = 0;
  const server = http.createServer(({ url }, response) =>
    url === '/fail' ? response.writeHead(503).end() : waiting++,
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = require('axios').create({
    baseURL: `http://127.0.0.1:${server.address().port}`,
    proxy: false,
    headers: { authorization: 'Bearer Plum7Kettle99cXy71' },
  });
  const err = await client.get('/fail').catch((error) => error);
  assert.equal(err.status, 503);
  for (let i = 0; i < inFlight; i++) client.get('/wait').catch(() => failed++);
  while (waiting < inFlight) {
    assert.equal(failed, 0, 'a request failed before it reached the server');
    await sleep(20);
  }

  const logging = (logger) => over(Array(CALLS_PER_ROUND), () => logger.error('upstream failed', { err }));
  const cells = [];
  for (const masked of Object.values(WIRINGS)) {
    const { ratio, first } = await rounds(logging(masked()), logging(loggerOf(format.json())), 21, 20);
    cells.push(`${((1000 * first) / CALLS_PER_ROUND).toFixed(0)} µs, ${ratio.toFixed(1)}×`);
  }
  server.close().closeAllConnections();
  return cells;
}

exports.HTTP_ERROR = {
  isLogCall: true,
  head: ['An axios error', ...Object.keys(WIRINGS)],
  rows: [
    async () => ['Idle', ...(await costs(0))],
    async () => ['200 requests in flight', ...(await costs(200))],
  ],
};
