import type { Format } from 'logform';
import type { Policy, ReplaceRule } from '../config/policy';
import type { PolicySource } from '../config/resolve';
import { ignoredArgument, refuseIgnoredArguments } from '../config/slips';
import { ConfigError } from '../errors';
import type { Compiled } from '../masker/compile';
import { createEngines } from '../masker/engine';
import { type Masker, maskerOf } from '../masker/masker';
import { isObject } from '../support/objects';
import { finalizerWriter } from './lines/finalizer';
import { formatWriter } from './lines/format';
import { jsonWriter } from './lines/json';
import { patternWriter } from './lines/pattern';
import type { LineWriter } from './lines/writer';
import { logCall } from './log-call';
import { policyFormat } from './policy-format';
import { refuseUncalled } from './uncalled';

export interface MaskFormat extends Format {
  /** The same policy, for use outside the logger. */
  readonly masker: Masker;
}

function writerOf({ layout }: Compiled): LineWriter {
  if (!layout) return finalizerWriter;
  return 'transform' in layout ? formatWriter(layout) : patternWriter(layout);
}

function maskFormat(policy: PolicySource, chooseWriter: (policy: Compiled) => LineWriter): MaskFormat {
  const engines = createEngines(policy);
  const format = policyFormat(engines, (engine) => {
    const writer = chooseWriter(engine.policy);
    return (info, job) => logCall(info, job, writer);
  });
  return Object.assign(format, { masker: maskerOf(engines.base) });
}

/**
 * The format that masks an entry's line and its fields. It may stand anywhere in `combine()`, or alone. The
 * policy is an object, or the path or URL of a file. With no policy, the default rules apply. A policy with
 * rules of its own keeps the defaults only if it has `extends: ['defaults']`.
 *
 * @example
 * import { createLogger, format, transports } from 'winston';
 * import { mask } from 'winston-mask';
 *
 * const policy = { extends: ['defaults'], patterns: ['ORD-(\\d+)'] };
 * const logger = createLogger({
 *   format: format.combine(format.simple(), mask(policy)),
 *   transports: [new transports.Console()],
 * });
 * logger.info('ORD-2045 token=abc');
 * // => info: ORD-**** token=****
 */
export function mask(policy?: PolicySource): MaskFormat;
export function mask(policy?: PolicySource, ...further: unknown[]): MaskFormat {
  refuseIgnoredArguments(policy, further);
  return maskFormat(policy, writerOf);
}

const json: (policy?: PolicySource) => MaskFormat = (policy, ...further: unknown[]) => {
  // mask.json() does not use a layout, so a cure that has one calls mask().
  refuseIgnoredArguments(
    policy,
    further,
    (source) => `${source.includes('layout:') ? 'mask' : 'mask.json'}(${source})`,
  );
  return maskFormat(policy, () => jsonWriter);
};

// The compiler leaves a comment on `mask.json = json` out of the .d.ts file, so the function is declared here.
// eslint-disable-next-line @typescript-eslint/no-namespace
export declare namespace mask {
  /**
   * Use this in place of `format.json()`: it masks the entry, and writes the same JSON. It takes the same
   * policy as `mask()`, but does not use the policy's `layout`.
   *
   * @example
   * import { createLogger, transports } from 'winston';
   * import { mask } from 'winston-mask';
   *
   * const logger = createLogger({
   *   format: mask.json({ extends: ['defaults'], fields: ['city'] }),
   *   transports: [new transports.Console()],
   * });
   * logger.info('login', { city: 'Oslo', password: 'hunter2' });
   * // => {"city":"****","level":"info","message":"login","password":"****"}
   */
  function json(policy?: PolicySource): MaskFormat;
}
Object.assign(mask, { json });

type ReplaceOptions = Pick<Policy, 'scope' | 'enabled' | 'limits' | 'onError'>;

/**
 * Logback's `%replace` as a format, for one rule. In the replacement, `$1` stands for a group. The default
 * rules do not apply, so the example adds `mask()`.
 *
 * @example
 * import { createLogger, format, transports } from 'winston';
 * import { mask, replace } from 'winston-mask';
 *
 * const logger = createLogger({
 *   format: format.combine(format.simple(), mask(), replace(/(?<=age=)\d+/, '?')),
 *   transports: [new transports.Console()],
 * });
 * logger.info('age=41 token=abc');
 * // => info: age=? token=****
 */
export function replace(regex: string | RegExp, replacement: string, options?: ReplaceOptions): MaskFormat;
/**
 * Logback's `%replace` as a format, for rules that run in order. It is short for `mask({ replace: rules })`.
 * The default rules do not apply, so the example adds `mask()`.
 *
 * @example
 * import { createLogger, format, transports } from 'winston';
 * import { mask, replace } from 'winston-mask';
 *
 * const rules = [
 *   { regex: /(?<=age=)\d+/, replacement: '?' },
 *   { regex: /(ORD)-\d+/, replacement: '$1-n' },
 * ];
 * const logger = createLogger({
 *   format: format.combine(format.simple(), mask(), replace(rules)),
 *   transports: [new transports.Console()],
 * });
 * logger.info('age=41 ORD-2045 token=abc');
 * // => info: age=? ORD-n token=****
 */
export function replace(rules: ReplaceRule | readonly ReplaceRule[], options?: ReplaceOptions): MaskFormat;
export function replace(rules: string | RegExp | Policy['replace'], ...rest: unknown[]): MaskFormat {
  if (typeof rules === 'string' || rules instanceof RegExp) {
    const [replacement, ...others] = rest;
    if (typeof replacement === 'string') return replaceFormat({ regex: rules, replacement }, others);
    throw new ConfigError('replace() needs a text after the regex', {
      fix: "write replace(regex, '****'); in the text, $1 stands for a group",
    });
  }
  // Nothing would mean the defaults, and null is refused.
  return replaceFormat(rules ?? null, rest);
}

function replaceFormat(rules: Policy['replace'] | null, rest: readonly unknown[]): MaskFormat {
  const [options, ...further] = rest;
  const isMeant = ignoredArgument(rules, rest) !== undefined;
  const isRule = isObject(options) && ('regex' in options || Array.isArray(options));
  if (isMeant && (typeof options === 'string' || isRule || further.some((value) => value !== undefined))) {
    throw new ConfigError('replace() takes its rules and then one object of options', {
      fix: 'put all the rules in one list: replace([{ regex, replacement }, ...], options)',
    });
  }
  return mask({ ...(isMeant && (options as ReplaceOptions)), replace: rules } as Policy);
}

refuseUncalled(mask, 'mask', '');
refuseUncalled(json, 'mask.json', '');
refuseUncalled(replace, 'replace', 'regex, text');
