import { LEVEL } from 'triple-beam';
import type { Policy, ReplaceRule } from '../config/policy';
import type { PolicySource } from '../config/resolve';
import { createEngines } from '../masker/engine';
import { type Masker, maskerOf } from '../masker/masker';
import { type Format, toFormat } from './info';
import { startJob } from './job';
import { logCall, unmaskedCall, withheldCall } from './log-call';

export interface MaskFormat extends Format {
  /** The same policy, for use outside the logger. */
  readonly masker: Masker;
}

function maskFormat(policy: PolicySource, writesJson: boolean): MaskFormat {
  const { base, byLevel } = createEngines(policy);
  const format = toFormat((info) => {
    const level = info[LEVEL] ?? info.level;
    const engine = (byLevel.size && byLevel.get(level as string)) || base;
    const { enabled, layout } = engine.policy;
    const job = startJob(engine, info);
    try {
      return (enabled ? logCall : unmaskedCall)(info, job, writesJson ? 'json' : layout);
    } catch (thrown) {
      return withheldCall(thrown, level, job);
    }
  });
  return Object.assign(format, { masker: maskerOf(base) });
}

/**
 * The format that masks an entry's line and its fields. It may stand anywhere in `combine()`, or alone.
 * The policy is an object or the path of a file; with none, the defaults apply.
 */
export function mask(policy?: PolicySource): MaskFormat {
  return maskFormat(policy, false);
}

/** In place of `format.json()`: masks the entry, and writes the same JSON. The policy's `layout` is not used. */
mask.json = (policy?: PolicySource): MaskFormat => maskFormat(policy, true);

/** Logback's `%replace` as a format: `mask({ replace: rules })`. */
export const replace = (
  rules: ReplaceRule | readonly ReplaceRule[],
  options?: Pick<Policy, 'scope' | 'enabled' | 'limits' | 'onError'>,
): MaskFormat => mask({ ...options, replace: rules ?? null });
