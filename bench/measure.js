const { MESSAGE } = require('triple-beam');
const winston = require('winston');

const WARM_UP_ROUNDS = 5;

/** The median, over alternating rounds, of how many times longer the first takes than the second. */
exports.ratio = async (first, second, rounds = 31, warmUp = WARM_UP_ROUNDS) => {
  const ratios = [];
  for (let round = -warmUp; round < rounds; round++) {
    const times = [];
    for (const work of [first, second]) {
      // Lets winston's queued callbacks run outside the clock.
      await new Promise(setImmediate);
      const start = performance.now();
      times.push(work()?.milliseconds ?? performance.now() - start);
    }
    if (round >= 0) ratios.push(times[0] / times[1]);
  }
  return ratios.sort((a, b) => a - b)[rounds >> 1];
};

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
