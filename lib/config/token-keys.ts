import { type Keys, loadKeys } from '../strategies/keys';
import type { MaskOptions } from '../strategies/mask-spec';
import type { Layer } from './resolve';

function variablesIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const keyEnv = (value as MaskOptions).token?.keyEnv;
  return typeof keyEnv === 'string' ? [keyEnv] : Object.values(value).flatMap(variablesIn);
}

/** The keys of every token mask in a policy. Sections for other environments have keys that are not set here. */
export const tokenKeysOf = (layers: readonly Layer[]): Keys[] =>
  [...new Set(layers.flatMap(({ policy }) => variablesIn({ ...policy, env: undefined })))].map((env) =>
    loadKeys({ env }),
  );
