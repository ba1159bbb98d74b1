// maskLogger() is wiring: it puts the steps of `mask()` around the formats of a logger and of its transports.
import { LEVEL } from 'triple-beam';
import type { PolicySource } from '../../config/resolve';
import { isFormat, refuseIgnoredArguments } from '../../config/slips';
import { ConfigError } from '../../errors';
import { type Engines, createEngines } from '../../masker/engine';
import { define, isObject } from '../../support/objects';
import { restoreFormat, withStandIn } from './stand-in';
import { formatOnLogger } from './steps';
import { type Logger, rootOf } from './streams';
import { formatUnwanted, isWanted } from './switched-off';
import { watchTransport } from './transports';

/** The present policy of each masked logger. The key is the stream's state, which a Proxy of the logger shares. */
const policies = new WeakMap<object, Engines>();

function watchLogger(logger: Logger): void {
  const { _transform: transform, pipe } = logger;

  const maskingTransform: Logger['_transform'] = (info, encoding, done) => {
    restoreFormat(logger);
    if (logger.silent || !isObject(info)) return transform.call(logger, info, encoding, done);
    info[LEVEL] ||= info.level;
    const engines = policies.get(logger._readableState)!;
    const entry = isWanted(logger, info)
      ? formatOnLogger(logger.format, info, engines)
      : formatUnwanted(logger, info, engines);
    // A logger with no transport prints what it is given to standard error.
    const given = logger.transports.length ? info : entry || { level: info[LEVEL] };
    return withStandIn(
      logger,
      () => entry,
      () => transform.call(logger, given, encoding, done),
    );
  };
  function watchingPipe(this: Logger, stream: object, options?: object): unknown {
    watchTransport(stream);
    return pipe.call(this, stream, options);
  }
  define(logger, '_transform', maskingTransform, false);
  define(logger, 'pipe', watchingPipe, false);
  logger.transports.forEach(watchTransport);
}

/**
 * Masks all that a winston logger writes, whichever formats it and its transports have now or get later. It
 * takes a logger, a child of one or the `winston` module, and gives it back. A second call replaces the
 * policy.
 *
 * @example
 * import { createLogger, format, transports } from 'winston';
 * import { maskLogger } from 'winston-mask';
 *
 * const logger = createLogger({ transports: [new transports.Console({ format: format.simple() })] });
 * maskLogger(logger, { extends: ['defaults'], fields: ['city'] });
 * logger.info('city=Oslo token=abc');
 * // => info: city=**** token=****
 */
export function maskLogger<T extends object>(logger: T, policy?: PolicySource): T;
export function maskLogger<T extends object>(logger: T, policy?: PolicySource, ...further: unknown[]): T {
  const root = rootOf(logger);
  if (!root) {
    throw new ConfigError('the first argument of maskLogger() is not a winston logger', {
      fix: 'pass what createLogger() or child() gave, or the winston module; if a framework wraps the logger, pass the one inside',
    });
  }
  if ([policy, ...further].some(isFormat)) {
    throw new ConfigError('maskLogger() takes a policy, and this is a winston format', {
      fix: 'give the format to the logger or to a transport, and write maskLogger(logger, policy)',
    });
  }
  refuseIgnoredArguments(policy, further, (source) => `maskLogger(logger, ${source})`);
  const engines = createEngines(policy);
  if (!policies.has(root._readableState)) watchLogger(root);
  policies.set(root._readableState, engines);
  return logger;
}
