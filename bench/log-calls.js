// The cost of a whole log call with the defaults, on each workload of applications.js. Each cell has its own process.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { MESSAGE } = require('triple-beam');
const { format } = require('winston');
const { APPLICATIONS } = require('./applications');
const { loggerOf, median, over, rounds } = require('./measure');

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
async function measure(workload, wiring) {
  const { calls, before = [] } = APPLICATIONS[workload];
  const [plain, masking] = WIRINGS[wiring];
  const logger = (...last) => loggerOf(format.timestamp(), ...before, ...last);
  const list = calls();
  const [masked, bare] = [masking(logger), logger(plain())];
  const { ratio, first } = await rounds(
    ...[masked, bare].map((one) => over(list, (args) => one.info(...args))),
    21,
  );
  masked
    .on('data', (info) => assert(!info[MESSAGE].includes('@example.com')))
    .info('sent to ann@example.com');
  return { ratio, microseconds: (1000 * first) / list.length };
}

/** The milliseconds of CPU for loading and the first 300 calls, which take the workloads in turn. */
function firstCalls(isMasked) {
  const lists = Object.values(APPLICATIONS).map(({ calls }) => calls());
  const start = process.cpuUsage();
  const logger = loggerOf(format.timestamp(), isMasked ? ours().mask.json() : format.json());
  for (let at = 0; at < 300; at++) logger.info(...lists[at % lists.length][at]);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const inOwnProcess = (...args) => JSON.parse(execFileSync(process.execPath, [__filename, ...args]));
const mean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
const show = ({ microseconds, ratio }) =>
  `${microseconds.toFixed(microseconds < 20 ? 1 : 0)} µs, ${ratio.toFixed(1)}×`;

exports.printLogCalls = (printHead, print) => {
  const wirings = Object.keys(WIRINGS);
  printHead(['Workload', ...wirings]);
  const rows = Object.keys(APPLICATIONS).map((workload) => {
    const cells = wirings.map((wiring) => inOwnProcess(workload, wiring));
    print([workload, ...cells.map(show)]);
    return cells;
  });
  const summary = (of) =>
    wirings.map((_, at) => {
      const [microseconds, ratio] = ['microseconds', 'ratio'].map((key) =>
        of(rows.map((row) => row[at][key])),
      );
      return show({ microseconds, ratio });
    });
  print(['**Average**', ...summary(mean)]);
  print(['**Worst**', ...summary((numbers) => Math.max(...numbers))]);

  printHead(['Loading and the first 300 calls', 'CPU time']);
  for (const wiring of ['`json()`', '`mask.json()`']) {
    const times = Array.from({ length: 7 }, () => inOwnProcess('--first', wiring));
    print([wiring, `${median(times).toFixed(0)} ms`]);
  }
};

if (require.main === module) {
  const [workload, wiring] = process.argv.slice(2);
  const result = workload === '--first' ? firstCalls(wiring in WIRINGS) : measure(workload, wiring);
  Promise.resolve(result).then((figures) => console.log(JSON.stringify(figures)));
}
