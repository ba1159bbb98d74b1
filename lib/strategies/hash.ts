import { createHmac, createSecretKey } from 'node:crypto';
import { ConfigError } from '../errors';
import { stringify } from '../stringify/stringify';
import { warnOnce } from '../support/warn';
import { type Mask, whole } from './mask';

const SHORTEST_KEY = 16;

export function requireEnv(name: string): string {
  const value = process.env[name];
  if (value?.trim()) return value;
  throw new ConfigError(`the environment variable ${name} is not set`, {
    fix: 'set it to a secret key, such as the output of `openssl rand -base64 32`',
  });
}

/** HMAC-SHA-256 in hex. A number hashes as its digits do, so an id is the same in a field and in a message. */
export function hash({ keyEnv, length = 16 }: { readonly keyEnv: string; readonly length?: number }): Mask {
  const text = requireEnv(keyEnv);
  if (text.length < SHORTEST_KEY) {
    warnOnce(
      'shortKey',
      `winston-mask: the hash key in ${keyEnv} is short enough to guess, and then so are the values; make one with \`openssl rand -base64 32\``,
    );
  }
  const key = createSecretKey(Buffer.from(text));
  return whole((value) => {
    const plain = typeof value === 'object' ? stringify(value) : String(value);
    return createHmac('sha256', key).update(plain).digest('hex').slice(0, length);
  });
}
