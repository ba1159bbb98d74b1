// maskLogger() is wiring: it puts the steps of `mask()` around the formats of a logger and of its transports.
import { LEVEL } from 'triple-beam';
import type { PolicySource } from '../../config/resolve';
import { isFormat, refuseIgnoredArguments } from '../../config/slips';
import { ConfigError } from '../../errors';
import { type Engine, type Engines, createEngines } from '../../masker/engine';
import { areSamePolicy } from '../../masker/likeness';
import { define, isObject, ownValue } from '../../support/objects';
import { warnOnce } from '../../support/warn';
import type { Info } from '../info';
import { Queued, formatQueued, maskAtCall } from './queued';
import { restoreFormat, withStandIn } from './stand-in';
import { Sent, engineOf, formatOnLogger, maskFormatted } from './steps';
import { type Logger, rootOf } from './streams';
import { Unmasked, formatUnwanted, isWanted } from './switched-off';
import { watchTransport } from './transports';

/** The present policy of each masked logger. The key is the stream's state, which a Proxy of the logger shares. */
const policies = new WeakMap<object, Engines>();

function areSame(a: Engines, b: Engines): boolean {
  const levels = [undefined, ...a.byLevel.keys(), ...b.byLevel.keys()];
  const at = (engines: Engines, level: unknown): Engine => engineOf(engines, { [LEVEL]: level });
  return levels.every(
    (level) =>
      areSamePolicy(at(a, level), at(b, level)) &&
      at(a, level).policy.enabled === at(b, level).policy.enabled,
  );
}

/** `logger.write({ level, message })` has no level under winston's symbol yet. */
function withLevel(info: Info): Info {
  info[LEVEL] ||= info.level;
  return info;
}

function watchLogger(logger: Logger): void {
  const { _transform: transform, pipe, push } = logger;
  const engines = (): Engines => policies.get(logger._readableState)!;
  // Tracing libraries wrap the `write` of winston's class, and may do so later.
  const ownWrite = ownValue(logger, 'write') as Logger['write'] | undefined;
  const writeOf = (): Logger['write'] => ownWrite ?? (Object.getPrototypeOf(logger) as Logger).write;

  /** Step 1, before winston can queue the entry. */
  function maskingWrite(this: Logger, info: unknown, ...rest: unknown[]): unknown {
    const isTaken = isObject(info) && !logger.silent && isWanted(logger, withLevel(info));
    return writeOf().call(this, isTaken ? maskAtCall(info, engines()) : info, ...rest);
  }

  /** Steps 2 and 3, around the logger's format. */
  const maskingTransform: Logger['_transform'] = (info, encoding, done) => {
    restoreFormat(logger);
    const queued = isObject(info) ? Queued.take(info) : undefined;
    const format = (entry: Info): Info | false => {
      if (queued) return formatQueued(logger.format, entry, queued);
      return isWanted(logger, entry)
        ? formatOnLogger(logger.format, entry, engines())
        : formatUnwanted(logger, entry, engines());
    };
    withStandIn(logger, format, () => transform.call(logger, info, encoding, done));
  };

  /** All that leaves a stream is pushed. If a subclass has run the format without our stand-in, the entry is masked here. */
  function maskingPush(this: Logger, entry: unknown, ...rest: unknown[]): unknown {
    const isUnmasked = isObject(entry) && !Sent.jobOf(entry) && !(entry instanceof Unmasked);
    return push.call(this, isUnmasked ? maskFormatted(entry, engineOf(engines(), entry)) : entry, ...rest);
  }

  function watchingPipe(this: Logger, stream: object, options?: object): unknown {
    watchTransport(stream);
    return pipe.call(this, stream, options);
  }

  define(logger, 'write', maskingWrite, false);
  define(logger, '_transform', maskingTransform, false);
  define(logger, 'push', maskingPush, false);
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
  const earlier = policies.get(root._readableState);
  if (!earlier) watchLogger(root);
  else if (Object.prototype.isPrototypeOf.call(root, logger) && !areSame(earlier, engines)) {
    warnOnce(
      'childPolicy',
      'winston-mask: maskLogger() on a child has replaced the policy of the whole logger. To keep both, list both in the "extends" of one policy.',
    );
  }
  policies.set(root._readableState, engines);
  return logger;
}
