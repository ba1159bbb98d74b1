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
 * The format that masks an entry's line and its fields. It may stand anywhere in `combine()`, or alone.
 * The policy is an object, or the path or URL of a file; with none, the defaults apply.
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

/** In place of `format.json()`: masks the entry, and writes the same JSON. The policy's `layout` is not used. */
mask.json = json;

type ReplaceOptions = Pick<Policy, 'scope' | 'enabled' | 'limits' | 'onError'>;

/** Logback's `%replace` as a format, for one rule: `replace(/(?<=age=)\d+/, '?')`. */
export function replace(regex: string | RegExp, replacement: string, options?: ReplaceOptions): MaskFormat;
/** Logback's `%replace` as a format: `mask({ replace: rules })`. */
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
