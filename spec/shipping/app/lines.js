// An application that uses everything which is loaded on demand.
const winston = require('winston');
const { ConfigError, mask, patternLayout } = require('winston-mask');
const { createKeyring } = require('winston-mask/crypto');

exports.lines = function lines() {
  process.env.LOG_KEYS = `k1:${Buffer.alloc(32, 7).toString('base64')}`;
  const written = [];
  const log = (info, next) => (written.push(info[Symbol.for('message')]), next());
  const options = (format) => ({ format, transports: [new winston.Transport({ log })] });
  const logger = (format) => winston.createLogger(options(format));

  logger(mask.json('masking.json')).info('pin=1234');
  logger(mask.json('masking.yml')).info('login', { user: 'ann' });
  logger(mask({ layout: '%p %m', patterns: [/code=(\d+)/], detect: ['iban'] })).info(
    'code=12 DE89370400440532013000',
  );

  const place = patternLayout({ pattern: '%file:%line' });
  logger(place).info('');
  logger(place).child({}).log('info', '');
  winston.configure(options(place));
  winston.info('');

  const keyring = createKeyring({ keys: { k1: process.env.LOG_KEYS.slice(3) } });
  written[1] = written[1].replace(keyring.token('ann'), 'TOKEN');
  try {
    createKeyring({ keys: {} });
  } catch (error) {
    written.push(`one ConfigError: ${error instanceof ConfigError}`);
  }
  return written;
};
