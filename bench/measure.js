const { MESSAGE } = require('triple-beam');
const winston = require('winston');

const WARM_UP_ROUNDS = 5;

const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];
exports.median = median;

/** Medians over alternating rounds: how many times longer the first takes than the second, and its milliseconds. */
exports.rounds = async (first, second, count = 31, warmUp = WARM_UP_ROUNDS) => {
  const results = [];
  for (let round = -warmUp; round < count; round++) {
    const times = [];
    for (const work of [first, second]) {
      // Lets winston's queued callbacks run outside the clock.
      await new Promise(setImmediate);
      const start = performance.now();
      times.push(work()?.milliseconds ?? performance.now() - start);
    }
    if (round >= 0) results.push(times);
  }
  return { ratio: median(results.map(([a, b]) => a / b)), first: median(results.map(([a]) => a)) };
};

/** The microseconds of CPU that the work takes, on all threads. Time that other programs use does not count. */
exports.cpuTime = (work) => {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return user + system;
};

exports.print = (cells) => console.log(`| ${cells.join(' | ')} |`);

exports.printHead = (cells) => {
  console.log();
  exports.print(cells);
  exports.print(cells.map(() => '---'));
};

exports.ratio = async (...args) => (await exports.rounds(...args)).ratio;

exports.over = (items, work) => () => {
  for (const item of items) work(item);
};

/** A real logger, with a transport that reads each line and drops it. */
exports.loggerOf = (...formats) => {
  const transport = new winston.Transport({
    log: (info, done) => done(null, Buffer.byteLength(info[MESSAGE])),
  });
  return winston.createLogger({ format: winston.format.combine(...formats), transports: [transport] });
};

exports.loggingTo = (logger, entries, atLevel = 'info') => {
  const calls = entries.map(({ level, message, timestamp, ...meta }) => ({ message, meta }));
  return exports.over(calls, ({ message, meta }) => logger[atLevel](message, meta));
};

exports.logging = (entries, ...formats) => exports.loggingTo(exports.loggerOf(...formats), entries);
