// The cost of a whole log call with the defaults, on each workload of applications.js. Each cell has its own process.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { MESSAGE } = require('triple-beam');
const { format } = require('winston');
const { APPLICATIONS, LARGE_MESSAGES } = require('./applications');
const { cpuTime, loggerOf, median, over, print, printHead } = require('./measure');
const { withNewIds } = require('./new-ids');

/** Passes are counted, so that a slow machine warms the code up as far as a fast one. The first half is not used. */
const PASSES = 16;
const LARGE_PASSES = 4;
const SIZES = { '100 kB': 100_000, '1 MB': 1_000_000 };

const ours = () => require('winston-mask');
const text = () =>
  format.printf(
    ({ timestamp, level, message, ...meta }) => `${timestamp} ${level}: ${message} ${JSON.stringify(meta)}`,
  );

/** LogTape's redaction by field and by all of its patterns, around winston's json(). */
function logTape() {
  const redaction = require('@logtape/redaction');
  const patterns = Object.keys(redaction).filter((name) => name.endsWith('_PATTERN'));
  const byPattern = redaction.redactByPattern(
    String,
    patterns.map((name) => redaction[name]),
  );
  let redacted;
  const byField = redaction.redactByField(({ properties }) => (redacted = properties));
  const fields = format((info) => {
    byField({ category: [], level: 'info', message: [''], rawMessage: '', timestamp: 0, properties: info });
    return Object.assign(info, redacted);
  });
  const line = format((info) => Object.assign(info, { [MESSAGE]: byPattern(info[MESSAGE]) }));
  return [fields(), format.json(), line()];
}

/** The format with no mask, and how to build the logger that masks from one that takes the last formats. */
const WIRINGS = {
  '`mask.json()`': [format.json, (logger) => logger(ours().mask.json())],
  '`json(), mask()`': [format.json, (logger) => logger(format.json(), ours().mask())],
  '`maskLogger()` over `json()`': [format.json, (logger) => ours().maskLogger(logger(format.json()))],
  '`printf()` as the `layout`': [text, (logger) => logger(ours().mask({ layout: text() }))],
  "LogTape's redaction": [format.json, (logger) => logger(...logTape())],
};

/** The microseconds of a masked call, and its ratio to one with no mask. */
async function measure(list, wiring, passes, before = []) {
  const [plain, masking] = WIRINGS[wiring];
  const logger = (...last) => loggerOf(format.timestamp(), ...before, ...last);
  const [masked, bare] = [masking(logger), logger(plain())];
  async function timeOfPass(one, calls) {
    // Lets winston's queued callbacks run outside the clock.
    await nextTurn();
    return cpuTime(over(calls, (args) => one.info(...args)));
  }
  const times = [];
  while (times.length < passes) {
    const calls = list.map(withNewIds);
    times.push([await timeOfPass(masked, calls), await timeOfPass(bare, calls)]);
  }
  const warm = times.slice(passes / 2);

  // A mask that hides nothing, or withholds the line, would look fast.
  const lines = [];
  masked.on('data', (info) => lines.push(info[MESSAGE])).info('sent to ann@example.com');
  masked.info(...list[0]);
  await nextTurn();
  assert(!lines.at(-2).includes('ann@example.com'), 'a secret is shown');
  assert(lines.at(-1).length > list[0][0].length / 2, 'a line is withheld');
  return {
    ratio: median(warm.map(([withMask, without]) => withMask / without)),
    microseconds: median(warm.map(([withMask]) => withMask)) / list.length,
  };
}

/** The milliseconds of CPU for loading and the first 300 calls, which take the workloads in turn. */
function firstCalls(isMasked) {
  const lists = Object.values(APPLICATIONS).map(({ calls }) => calls());
  const microseconds = cpuTime(() => {
    const logger = loggerOf(format.timestamp(), isMasked ? ours().mask.json() : format.json());
    for (let at = 0; at < 300; at++) {
      const list = lists[at % lists.length];
      logger.info(...list[at % list.length]);
    }
  });
  return microseconds / 1000;
}

/** What a process of its own can be asked to measure. */
const CELLS = {
  workload: (name, wiring) => measure(APPLICATIONS[name].calls(), wiring, PASSES, APPLICATIONS[name].before),
  large: (name, size, wiring) => measure([[LARGE_MESSAGES[name](SIZES[size])]], wiring, LARGE_PASSES),
  first: (wiring) => firstCalls(wiring in WIRINGS),
};

const inOwnProcess = (...args) => JSON.parse(execFileSync(process.execPath, [__filename, ...args]));
const mean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
const show = ({ microseconds, ratio }) =>
  `${microseconds.toFixed(microseconds < 20 ? 1 : 0)} µs, ${ratio.toFixed(1)}×`;

function printWorkloads() {
  const wirings = Object.keys(WIRINGS);
  printHead(['Workload', ...wirings]);
  const rows = Object.keys(APPLICATIONS).map((workload) => {
    const cells = wirings.map((wiring) => inOwnProcess('workload', workload, wiring));
    print([workload, ...cells.map(show)]);
    return cells;
  });
  const meanOf = (column, figure) => mean(rows.map((cells) => cells[column][figure]));
  const averages = wirings.map((_, at) => ({
    microseconds: meanOf(at, 'microseconds'),
    ratio: meanOf(at, 'ratio'),
  }));
  print(['**Average**', ...averages.map(show)]);
}

function printLargeMessages() {
  const columns = ['`mask.json()`', '`maskLogger()` over `json()`'].flatMap((wiring) =>
    Object.keys(SIZES).map((size) => [size, wiring]),
  );
  printHead(['One message of', ...columns.map((column) => column.join(', '))]);
  for (const name of Object.keys(LARGE_MESSAGES)) {
    const times = columns.map((column) => inOwnProcess('large', name, ...column).microseconds / 1000);
    print([name, ...times.map((time) => `${time.toFixed(time < 20 ? 1 : 0)} ms`)]);
  }
}

function printFirstCalls() {
  printHead(['Loading and the first 300 calls', 'CPU time']);
  for (const wiring of ['`json()`', '`mask.json()`']) {
    const times = Array.from({ length: 5 }, () => inOwnProcess('first', wiring));
    print([wiring, `${median(times).toFixed(0)} ms`]);
  }
}

exports.printLogCalls = () => {
  printWorkloads();
  printLargeMessages();
  printFirstCalls();
};

if (require.main === module) {
  const [kind, ...args] = process.argv.slice(2);
  Promise.resolve(CELLS[kind](...args)).then((figures) => console.log(JSON.stringify(figures)));
}
