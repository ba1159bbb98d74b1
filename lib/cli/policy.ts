import { existsSync } from 'node:fs';
import { compilePolicy } from '../masker/compile';
import type { Layer, PolicySource } from '../config/resolve';
import type { Policy } from '../config/policy';
import { Engine, currentLayers } from '../masker/engine';
import { type Options, warn } from './terminal';

export const DEFAULT_POLICY = 'masking.json';

const USUAL_POLICIES = [DEFAULT_POLICY, 'masking.jsonc', 'masking.yml', 'masking.yaml'];

/** The file that the user means, or nothing for the default rules. */
export function findPolicy({ config }: Options): string | undefined {
  const found = config === undefined ? USUAL_POLICIES.filter((name) => existsSync(name)) : [config];
  if (found.length > 1) warn(`using ${found[0]}, and not ${found.slice(1).join(' or ')}; choose with -c`);
  return found[0];
}

/** What the module exports, if `file` is the one that -c names. Any other file is to be read as JSON or YAML. */
export const policyIn = (file: string | undefined, { config, exported }: Options): PolicySource =>
  (file === config && exported) || file;

/** The policy that the user means. A person at a terminal is told which file was found. */
export function chosenPolicy(options: Options): PolicySource {
  const file = findPolicy(options);
  if (process.stderr.isTTY && options.config === undefined)
    warn(
      file ? `using ${file}` : 'there is no masking.json or masking.yml here, so the default rules are used',
    );
  return policyIn(file, options);
}

/** `changes` are laid over the policy. */
export const engineOf = (layers: readonly Layer[], changes: Policy = {}): Engine =>
  new Engine(compilePolicy([...layers, { policy: changes, label: '', path: [], document: undefined }]));

export function loadPolicy(options: Options): { layers: Layer[]; engine: Engine } {
  const layers = currentLayers(chosenPolicy(options));
  const engine = engineOf(layers);
  if (!engine.policy.enabled)
    warn('the policy has "enabled": false here, so it masks nothing; check NODE_ENV');
  return { layers, engine };
}

/** Those that the user wrote. */
export const ownLayers = (layers: readonly Layer[]): Layer[] => layers.filter(({ preset }) => !preset);
