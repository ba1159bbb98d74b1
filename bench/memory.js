// Checks that memory stays flat over a million calls, each with an id and a key that no earlier call had.
const { execFileSync } = require('node:child_process');
const { randomUUID } = require('node:crypto');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { format } = require('winston');
const { mask, maskLogger } = require('winston-mask');
const { loggerOf, print, printHead } = require('./measure');

const WIRINGS = {
  '`mask.json()`': () => loggerOf(mask.json()),
  '`maskLogger()` over `json()`': () => maskLogger(loggerOf(format.json())),
};
const CALLS = 1_000_000;
const READINGS = 100;
const CALLS_PER_TURN = 1000;
/** A leak of six bytes a call is more than this. */
const MOST_GROWTH_MB = 4;

/** A call with secrets costs several times as much, so only one in twenty has them. */
function logOnce(logger, number) {
  const id = randomUUID();
  if (number % 20) logger.info(`order ${id} was paid`, { [`item_${number}`]: 1 });
  else logger.info(`mail to user${number}@example.com`, { [id]: 1, [`${number.toString(36)}_token`]: id });
}

/** The megabytes in use after each hundredth of the calls. */
async function readings(logger) {
  const megabytes = [];
  for (let number = 1; number <= CALLS; number++) {
    logOnce(logger, number);
    if (number % CALLS_PER_TURN === 0) await nextTurn();
    if (number % (CALLS / READINGS) !== 0) continue;
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    megabytes.push((heapUsed + external) / 1e6);
  }
  return megabytes;
}

function check() {
  printHead(['A million calls', 'Memory in the first quarter', 'In the last quarter']);
  for (const wiring of Object.keys(WIRINGS)) {
    const megabytes = JSON.parse(execFileSync(process.execPath, ['--expose-gc', __filename, wiring]));
    // The caches fill up and start again, so each quarter counts with its lowest reading.
    const quarters = [megabytes.slice(0, READINGS / 4), megabytes.slice(-READINGS / 4)];
    const [first, last] = quarters.map((quarter) => Math.min(...quarter));
    print([wiring, `${first.toFixed(1)} MB`, `${last.toFixed(1)} MB`]);
    if (last - first <= MOST_GROWTH_MB) continue;
    console.error(`Memory grows with ${wiring}`);
    process.exitCode = 1;
  }
}

exports.checkMemory = check;

if (require.main === module)
  readings(WIRINGS[process.argv[2]]()).then((megabytes) => console.log(JSON.stringify(megabytes)));
