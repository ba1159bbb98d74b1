// The service under test. For each request it calls an upstream, which fails, and logs the error.
const http = require('node:http');
const { createHistogram } = require('node:perf_hooks');
const { setTimeout: sleep } = require('node:timers/promises');
const axios = require('axios');
const pg = require('pg');
const { DataTypes, Sequelize } = require('sequelize');
const { createLogger, format, transports } = require('winston');
const { mask, maskLogger } = require('winston-mask');
const { PLANTED } = require('./planted');

const { wiring, filename, seconds, httpPort, postgresPort } = JSON.parse(process.argv[2]);
const host = '127.0.0.1';
const baseURL = `http://${host}:${httpPort}`;

/** Takes a millisecond or more for each line, so that a burst of entries queues in the logger. */
class SlowFile extends transports.File {
  log(info, done) {
    setTimeout(() => super.log(info, done), 1);
  }
}

const loggerOf = (last) =>
  createLogger({
    format: format.combine(format.timestamp(), last),
    transports: [new SlowFile({ filename })],
  });
const logger = {
  'no mask': () => loggerOf(format.json()),
  'mask.json()': () => loggerOf(mask.json()),
  'maskLogger()': () => maskLogger(loggerOf(format.json())),
}[wiring]();

const client = axios.create({
  baseURL,
  proxy: false,
  headers: { authorization: `Bearer ${PLANTED.axiosHeader}` },
});
const database = { host, port: postgresPort, database: 'shop', password: 'unused', ssl: false };
const pool = new pg.Pool({ ...database, user: 'shop', max: 50 });
const sequelize = new Sequelize({
  ...database,
  username: 'shop',
  dialect: 'postgres',
  databaseVersion: '16.0.0',
  pool: { max: 50 },
  logging: false,
});
const User = sequelize.define('user', { email: DataTypes.STRING, password: DataTypes.STRING });

const login = (password) => JSON.stringify({ plan: 'basic', password });

/** An error of fetch() says nothing of its request, so the service adds that. */
function failingFetch() {
  const url = `${baseURL}/reset?access_token=${PLANTED.fetchUrl}`;
  const body = new TextEncoder().encode(login(PLANTED.fetchBytes));
  return fetch(url, { method: 'POST', body }).catch((error) => {
    throw Object.assign(error, { url, body, reason: error.message });
  });
}

// json() writes all the sockets of an agent that it reaches, with or without a mask, and such lines would swamp the
// figures. It reaches `httpAgent` always, and the request's agent and the global one if the error is the metadata.
const sharedAgent = new http.Agent({ keepAlive: true });
const transportFor = (form) => ({
  request: (options, onResponse) =>
    http.request({ ...options, agent: form === 'metadata' ? false : sharedAgent }, onResponse),
});

const CALLS = {
  axios: (transport) => client.post('/fail', { plan: 'basic', password: PLANTED.axiosBody }, { transport }),
  axiosTimeout: (transport) =>
    client.post('/hang', Buffer.from(login(PLANTED.axiosBytes)), { transport, timeout: 500 }),
  fetch: failingFetch,
  pg: () => pool.query('insert into users (email) values ($1)', [PLANTED.pgDetail]),
  sequelize: () => User.create({ email: PLANTED.sequelizeEmail, password: PLANTED.sequelizePassword }),
};

const MOST_QUEUED = 100;

const server = http.createServer({ keepAliveTimeout: 0 }, async (request, response) => {
  const [, source, id, form] = request.url.split('/');
  const err = await CALLS[source](transportFor(form)).catch((error) => error);
  logger.error(`upstream failed for request r${id}`, form === 'metadata' ? err : { err });
  // A backlog that grows without end would fill the memory with or without a mask, and hide a leak.
  while (logger._writableState.length > MOST_QUEUED) await sleep(10);
  response.writeHead(502).end();
});

const TICK_MS = 5;
const MEMORY_SAMPLES = 12;
const megabytes = [];
const delays = createHistogram();
let tickedAt = performance.now();

const ticks = setInterval(() => {
  delays.record(Math.max(1, Math.round(performance.now() - tickedAt - TICK_MS)));
  tickedAt = performance.now();
}, TICK_MS);

const samples = setInterval(
  () => {
    const start = performance.now();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    megabytes.push((heapUsed + external) / 2 ** 20);
    // The forced collection is no delay of the service's.
    tickedAt += performance.now() - start;
  },
  (1000 * seconds) / MEMORY_SAMPLES,
);

server.listen(0, host, () => process.send(server.address().port));
process.once('message', () =>
  process.send({ megabytes, worstDelayMs: delays.max, p99DelayMs: delays.percentile(99) }, () =>
    process.disconnect(),
  ),
);
// The process ends by itself, once the logger has written all that it holds.
process.once('disconnect', () => {
  [ticks, samples].forEach(clearInterval);
  server.close().closeAllConnections();
  pool.end();
  sequelize.close();
});
