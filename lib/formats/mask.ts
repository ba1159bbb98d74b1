import type { Format } from 'logform';
import type { Policy, ReplaceRule } from '../config/policy';
import type { PolicySource } from '../config/resolve';
import type { Compiled } from '../masker/compile';
import { createEngines } from '../masker/engine';
import { type Masker, maskerOf } from '../masker/masker';
import { finalizerWriter } from './lines/finalizer';
import { formatWriter } from './lines/format';
import { jsonWriter } from './lines/json';
import { patternWriter } from './lines/pattern';
import type { LineWriter } from './lines/writer';
import { logCall } from './log-call';
import { policyFormat } from './policy-format';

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
 * The policy is an object or the path of a file; with none, the defaults apply.
 */
export function mask(policy?: PolicySource): MaskFormat {
  return maskFormat(policy, writerOf);
}

/** In place of `format.json()`: masks the entry, and writes the same JSON. The policy's `layout` is not used. */
mask.json = (policy?: PolicySource): MaskFormat => maskFormat(policy, () => jsonWriter);

/** Logback's `%replace` as a format: `mask({ replace: rules })`. */
export const replace = (
  rules: ReplaceRule | readonly ReplaceRule[],
  options?: Pick<Policy, 'scope' | 'enabled' | 'limits' | 'onError'>,
): MaskFormat => mask({ ...options, replace: rules ?? null });
