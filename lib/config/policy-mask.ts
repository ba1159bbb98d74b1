// The policy's `mask`, which holds for every rule that has none.
import { ConfigError } from '../errors';
import { compileMask } from '../strategies/compile';
import type { Mask } from '../strategies/mask';
import type { MaskOptions, MaskSpec } from '../strategies/mask-spec';
import { type Layer, inLayer } from './resolve';

const holdsNone = (spec: MaskSpec): boolean =>
  [spec].flat().some((one) => one === 'none' || (one as MaskOptions).use === 'none');

/** The mask of the last layer that sets one. */
export function policyMask(layers: readonly Layer[]): Mask | undefined {
  const layer = layers.findLast(({ policy }) => policy.mask !== undefined);
  if (!layer) return undefined;
  const spec = layer.policy.mask!;
  return inLayer(layer, ['mask'], () => {
    if (holdsNone(spec)) {
      throw new ConfigError('"none" cannot be the mask of a whole policy: it would switch masking off', {
        fix: 'give "none" to the rules that should show their values, or write "enabled": false',
      });
    }
    return { ...compileMask(spec), isPolicyWide: true };
  });
}
