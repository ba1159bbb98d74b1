import { MESSAGE } from 'triple-beam';
import winston from 'winston';

/** A real logger, with the lines and the fields that its transport receives. */
export function capture(formats, { transport = {}, ...options } = {}) {
  const [lines, entries] = [[], []];
  const log = (info, done) => {
    lines.push(info[MESSAGE]);
    entries.push(info);
    done();
  };
  const logger = winston.createLogger({
    level: 'silly',
    format: winston.format.combine(...formats),
    transports: [new winston.Transport({ log, ...transport })],
    ...options,
  });
  return { logger, lines, entries };
}

/** The line of one `logger.info` call. */
export function lineOf(formats, ...args) {
  const { logger, lines } = capture(formats);
  logger.info(...args);
  return lines[0];
}
