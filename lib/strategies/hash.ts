import { createHmac, createSecretKey } from 'node:crypto';

import { ConfigError } from '../errors';
import { stringify } from '../support/json';
import { type Mask, whole } from './mask';

export function requireEnv(name: string): string {
  const value = process.env[name];
  if (value?.trim()) return value;
  throw new ConfigError(`the environment variable ${name} is not set`, {
    fix: 'set it to a secret key, such as the output of `openssl rand -base64 32`',
  });
}

/** HMAC-SHA-256 in hex. A number hashes as its digits do, so an id is the same in a field and in a message. */
export function hash({ keyEnv, length = 16 }: { readonly keyEnv: string; readonly length?: number }): Mask {
  const key = createSecretKey(Buffer.from(requireEnv(keyEnv)));
  return whole((value) => {
    const text = typeof value === 'object' ? stringify(value) : String(value);
    return createHmac('sha256', key).update(text).digest('hex').slice(0, length);
  });
}
