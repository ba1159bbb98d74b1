import { ConfigError, refuseUnknownKeys } from '../errors';
import { type KeyOptions, type Keys, loadKeys } from '../strategies/keys';
import { fromToken, isToken, toToken } from '../strategies/token';
import { RANDOM, isEncrypted, open, seal } from './envelope';

/** Protects values with the current key, and opens those of any of its keys. */
export interface Keyring {
  /** The id of the key that new values get. */
  readonly current: string;
  readonly ids: readonly string[];
  /** AES-256-GCM. A ciphertext opens only with the `context` that it was made with, such as a column's name. */
  encrypt(text: string, context?: string): string;
  /** Throws a `DecryptionError` if the ciphertext was changed or its key is unknown. */
  decrypt(ciphertext: string, context?: string): string;
  /** Whether a value has the form of a ciphertext. Only `decrypt` can tell that it is a true one. */
  isEncrypted(value: unknown): boolean;
  /** URL-safe, and the same for the same text and key. */
  token(text: string): string;
  /** Throws a `DecryptionError` if the token was changed or its key is unknown. */
  reveal(token: string): string;
  /** Whether a value has the form of a token. Only `reveal` can tell that it is a true one. */
  isToken(value: unknown): boolean;
}

const keysByRing = new WeakMap<Keyring, Keys>();

export function keysOf(keyring: Keyring | undefined): Keys {
  const keys = keysByRing.get(keyring!);
  if (keys) return keys;
  throw new ConfigError('a keyring is needed', {
    path: ['keyring'],
    fix: 'pass the result of createKeyring()',
  });
}

/** `['a']` and `'a'` must not be one context, so nothing is coerced. */
function contextOf(context: unknown = ''): string {
  if (typeof context !== 'string') throw new TypeError('a context is a string');
  return context;
}

/**
 * Loads the keys that encrypt values and make tokens. A key is 32 random bytes in base64, as `openssl rand
 * -base64 32` prints them.
 *
 * @example
 * import { createKeyring } from 'winston-mask/crypto';
 *
 * const keyring = createKeyring({ env: 'DATA_KEYS' });
 * const ciphertext = keyring.encrypt('13812345678', 'users.phone');
 * console.log(keyring.decrypt(ciphertext, 'users.phone'), keyring.reveal(keyring.token('42')));
 * // => 13812345678 42
 */
export function createKeyring(options: KeyOptions): Keyring {
  // A key may have been passed in place of the options, and must not be quoted.
  if (typeof options === 'object') refuseUnknownKeys(options, ['current', 'keys', 'env']);
  const keys = loadKeys(options ?? {});
  const keyring: Keyring = Object.freeze<Keyring>({
    current: keys.current,
    ids: Object.freeze([...keys.ids]),
    encrypt: (text, context) => seal(keys, RANDOM, text, contextOf(context)),
    decrypt: (ciphertext, context) => open(keys, ciphertext, contextOf(context)),
    isEncrypted,
    token: (text) => toToken(keys, text),
    reveal: (token) => fromToken(keys, token),
    isToken,
  });
  keysByRing.set(keyring, keys);
  return keyring;
}
