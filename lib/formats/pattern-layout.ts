import type { Format } from 'logform';
import type { Policy } from '../config/policy';
import type { PolicySource } from '../config/resolve';
import { ignoredArgument } from '../config/slips';
import { ConfigError, refuseUnknownKeys, within } from '../errors';
import { onDemand } from '../layout/on-demand';
import { createEngines } from '../masker/engine';
import { writePartlyMasked } from './lines/pattern';
import { policyFormat } from './policy-format';
import { refuseUncalled } from './uncalled';

export interface PatternLayoutOptions extends Pick<Policy, 'dialect' | 'converters'> {
  /** A Logback or Log4j2 pattern. */
  readonly pattern: string;
  /** The policy of `%mask`; the defaults if there is none. */
  readonly policy?: PolicySource;
}

/**
 * The format that writes an entry's line with a Logback or Log4j2 pattern. The policy masks only what stands
 * inside `%mask(…)`. To mask the whole line, give `mask()` a policy with a `layout`.
 *
 * @example
 * import { createLogger, transports } from 'winston';
 * import { patternLayout } from 'winston-mask';
 *
 * const logger = createLogger({
 *   format: patternLayout({ pattern: '%p %mask(%m)%n' }),
 *   transports: [new transports.Console()],
 * });
 * logger.info('token=abc');
 * // => INFO token=****
 */
export function patternLayout(options: PatternLayoutOptions): Format;
export function patternLayout(options: PatternLayoutOptions, ...further: unknown[]): Format {
  if (ignoredArgument(options, further) !== undefined) {
    throw new ConfigError('patternLayout() takes one object, and a further argument would be ignored', {
      fix: `write patternLayout({ ${typeof options === 'string' ? 'pattern' : '...options'}, policy })`,
    });
  }
  if (typeof options === 'object') refuseUnknownKeys(options, ['pattern', 'dialect', 'converters', 'policy']);
  if (typeof options?.pattern !== 'string') {
    throw new ConfigError('the layout has no pattern', {
      fix: "write patternLayout({ pattern: '%-5p %m%n' })",
    });
  }

  const { compileLayout } = onDemand.layouts();
  const layout = within(['pattern'], () =>
    compileLayout(options.pattern, options.dialect, options.converters),
  );
  const engines = createEngines(options.policy ?? (layout.usesMask ? undefined : { patterns: [] }));
  return policyFormat(engines, () => (info, job) => writePartlyMasked(layout, info, job));
}

refuseUncalled(patternLayout, 'patternLayout', '{ pattern }');
