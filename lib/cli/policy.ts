import { existsSync } from 'node:fs';
import { compilePolicy } from '../masker/compile';
import type { Layer } from '../config/resolve';
import type { Policy } from '../config/schema';
import { Engine, currentLayers } from '../masker/engine';
import { type Options, warn } from './terminal';

export const DEFAULT_POLICY = 'masking.json';

/** The file that the user means, or nothing for the default rules. */
export const policyFile = ({ config }: Options): string | undefined =>
  config ?? (existsSync(DEFAULT_POLICY) ? DEFAULT_POLICY : undefined);

/** `changes` are laid over the policy. */
export const engineOf = (layers: readonly Layer[], changes: Policy = {}): Engine =>
  new Engine(compilePolicy([...layers, { policy: changes, label: '', path: [], document: undefined }]));

export function loadPolicy(options: Options): { layers: Layer[]; engine: Engine } {
  const layers = currentLayers(policyFile(options));
  const engine = engineOf(layers);
  if (!engine.policy.enabled)
    warn('the policy has "enabled": false here, so it masks nothing; check NODE_ENV');
  return { layers, engine };
}

/** Those that the user wrote. */
export const ownLayers = (layers: readonly Layer[]): Layer[] => layers.filter(({ preset }) => !preset);
