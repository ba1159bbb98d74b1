// Runs a service whose upstream fails, with no mask and with each wiring, and checks its log and its memory.
// `--seconds` is the length of each of the three runs. `--keep` keeps the logs.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { createReadStream, mkdtempSync, rmSync } = require('node:fs');
const http = require('node:http');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { parseArgs } = require('node:util');
const { PLANTED, shownIn } = require('./soak/planted');
const { startUpstream } = require('./soak/upstream');

const { values: options } = parseArgs({
  options: { seconds: { type: 'string', default: '60' }, keep: { type: 'boolean' } },
});
const seconds = Number(options.seconds);
if (!(seconds >= 1)) throw new Error('--seconds takes a number, 1 or more');

const NO_MASK = 'no mask';
const WIRINGS = [NO_MASK, 'mask.json()', 'maskLogger()'];
const CONCURRENT = 200;
/** A service that needs longer than this to finish after its run is killed. */
const GRACE_SECONDS = 60;
const MOST_GROWTH = 1.15;
/** What the line of each kind of failure still has to say. */
const SOURCES = {
  axios: 'status code 503',
  axiosTimeout: 'timeout of 500ms',
  fetch: 'fetch failed',
  pg: '23505',
  sequelize: '23505',
};
const NAMES = Object.keys(SOURCES);
const sourceOf = (id) => NAMES[id % NAMES.length];
/** Most errors are logged as `{ err }`, and the others as the metadata itself. */
const formOf = (id) => (id % 7 === 0 ? 'metadata' : 'field');

/** Keeps the requests in flight until the time is up, and gives their number. */
async function load(port) {
  const agent = new http.Agent({ keepAlive: true });
  const end = performance.now() + 1000 * seconds;
  let count = 0;
  async function client() {
    while (performance.now() < end) {
      const id = count++;
      const path = `/${sourceOf(id)}/${id}/${formOf(id)}`;
      const [response] = await once(http.get({ host: '127.0.0.1', port, path, agent }), 'response');
      await once(response.resume(), 'end');
    }
  }
  await Promise.all(Array.from({ length: CONCURRENT }, client));
  agent.destroy();
  return count;
}

async function runService(settings) {
  const service = fork(join(__dirname, 'soak/service.js'), [JSON.stringify({ ...settings, seconds })], {
    execArgv: ['--expose-gc'],
    timeout: 1000 * (seconds + GRACE_SECONDS),
  });
  const exit = once(service, 'exit').then(([code, signal]) => {
    if (code !== 0) throw new Error(`the service ended with ${signal ?? code}`);
  });
  async function drive() {
    const [port] = await once(service, 'message');
    const requests = await load(port);
    service.send('stop');
    const [figures] = await once(service, 'message');
    return { requests, ...figures };
  }
  try {
    return (await Promise.all([drive(), exit]))[0];
  } finally {
    service.kill();
  }
}

/** A line that no longer says what failed counts as lost. */
async function readLog(filename) {
  const [ids, shown] = [new Set(), new Set()];
  let lines = 0;
  for await (const line of createInterface({ input: createReadStream(filename) })) {
    lines++;
    const id = /for request r(\d+)/.exec(JSON.parse(line).message)?.[1];
    if (id && line.includes(SOURCES[sourceOf(id)])) ids.add(id);
    for (const name of shownIn(line)) shown.add(name);
  }
  return { lines, logged: ids.size, shown: [...shown] };
}

/** The least memory in the middle third of the run and in the last. The first third is the warm-up. */
function memoryOf(megabytes) {
  const third = Math.floor(megabytes.length / 3);
  return [megabytes.slice(third, -third), megabytes.slice(-third)].map((part) => Math.min(...part));
}

function faultsOf(wiring, { requests, lines, logged, shown, megabytes }) {
  const [middle, last] = memoryOf(megabytes);
  const unseen = Object.keys(PLANTED).filter((name) => !shown.includes(name));
  return [
    logged < requests && `lost ${requests - logged} of ${requests} lines`,
    lines > requests && `wrote ${lines} lines for ${requests} requests`,
    wiring !== NO_MASK && shown.length && `shows ${shown.join(', ')}`,
    wiring === NO_MASK && unseen.length && `does not show ${unseen.join(', ')}, so the test is blind to that`,
    megabytes.length < 6 && 'was too busy to measure its memory',
    last > middle * MOST_GROWTH && `grew from ${middle.toFixed(0)} to ${last.toFixed(0)} MB`,
  ].filter(Boolean);
}

const print = (cells) => console.log(`| ${cells.join(' | ')} |`);

async function main(folder) {
  const ports = await startUpstream();
  const head = [
    'Wiring',
    'Requests',
    'Lines lost',
    'Secrets shown',
    'Memory, middle and end',
    'Worst delay',
    '99th percentile',
  ];
  console.log(`Node ${process.versions.node}, ${seconds} s each, ${CONCURRENT} concurrent requests\n`);
  [head, head.map(() => '---')].forEach((cells) => print(cells));
  const faults = [];
  let unmaskedDelayMs;
  for (const [index, wiring] of WIRINGS.entries()) {
    const filename = join(folder, `${index}.log`);
    try {
      const result = { ...(await runService({ wiring, filename, ...ports })), ...(await readLog(filename)) };
      const { requests, logged, shown, megabytes, worstDelayMs, p99DelayMs } = result;
      if (wiring === NO_MASK) unmaskedDelayMs = worstDelayMs;
      print([
        wiring,
        requests,
        requests - logged,
        `${shown.length} of ${Object.keys(PLANTED).length}`,
        memoryOf(megabytes)
          .map((size) => `${size.toFixed(0)} MB`)
          .join(', '),
        `${worstDelayMs.toFixed(0)} ms, ${(worstDelayMs / unmaskedDelayMs).toFixed(1)}×`,
        `${p99DelayMs.toFixed(0)} ms`,
      ]);
      faults.push(...faultsOf(wiring, result).map((fault) => `${wiring}: ${fault}`));
    } catch (error) {
      faults.push(`${wiring}: ${error.message}`);
    }
    if (!options.keep) rmSync(filename, { force: true });
  }
  for (const fault of faults) console.error(fault);
  process.exitCode = faults.length ? 1 : 0;
}

const folder = mkdtempSync(join(tmpdir(), 'winston-mask-soak-'));
main(folder).finally(() =>
  options.keep ? console.log(`The logs are in ${folder}`) : rmSync(folder, { recursive: true }),
);
