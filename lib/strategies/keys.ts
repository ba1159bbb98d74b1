// Master keys by id, and the keys derived from them. They live in closures, where nothing can print them.
import { hkdfSync } from 'node:crypto';
import { ConfigError } from '../errors';
import { requireEnv } from './hash';

export interface KeyOptions {
  /** The id of the key that new values are protected with. It may be left out if there is one key. */
  readonly current?: string;
  /** Keys of 32 bytes in base64, by id. */
  readonly keys?: Readonly<Record<string, string | undefined>>;
  /** The name of a variable that holds one key, or `id:key` pairs with commas between them and the current one first. */
  readonly env?: string;
}

export interface Keys {
  readonly current: string;
  readonly ids: readonly string[];
  /** The key for one purpose; nothing if the id is unknown. */
  derive(id: string, purpose: string, length: number): Buffer | undefined;
}

/** No dash or underscore, so that an id can stand between them in a token. */
export const KEY_ID = '[A-Za-z0-9]{1,32}';
const ONLY_KEY_ID = '0';
const HOW_TO_MAKE_ONE = 'make one with `openssl rand -base64 32`';

function fromEnv(name: string): [string, string][] {
  const entries = requireEnv(name)
    .trim()
    .split(/\s*,\s*/)
    .filter(Boolean);
  if (entries.length === 1 && !entries[0].includes(':')) return [[ONLY_KEY_ID, entries[0]]];
  return entries.map((entry) => [
    entry.slice(0, Math.max(0, entry.indexOf(':'))),
    entry.slice(entry.indexOf(':') + 1),
  ]);
}

export function loadKeys({ current, keys, env }: KeyOptions): Keys {
  const entries = [...(env === undefined ? [] : fromEnv(env)), ...Object.entries(keys ?? {})];
  const source = env === undefined ? '' : ` in ${env}`;
  if (!entries.length)
    throw new ConfigError('there is no key, and no default one', {
      fix: `pass "keys" or "env"; ${HOW_TO_MAKE_ONE}`,
    });
  const masters = new Map<string, Buffer>();
  entries.forEach(([id, text], index) => {
    // A wrong id may be a key in the wrong place, so it is not quoted.
    if (!new RegExp(`^${KEY_ID}$`).test(id) || masters.has(id)) {
      throw new ConfigError(`key ${index + 1}${source} has no valid id of its own`, {
        fix: 'give each key up to 32 letters and digits as its id, such as k1',
      });
    }
    if (typeof text !== 'string' || !/^[\w+/-]{43}=?$/.test(text.trim())) {
      throw new ConfigError(`the key "${id}"${source} is ${text ? 'not 32 bytes in base64' : 'missing'}`, {
        fix: HOW_TO_MAKE_ONE,
      });
    }
    masters.set(id, Buffer.from(text.trim(), 'base64'));
  });
  const ids = [...masters.keys()];
  const chosen = current ?? (env !== undefined || ids.length === 1 ? ids[0] : '');
  if (!masters.has(chosen))
    throw new ConfigError('"current" is not the id of a key', { fix: `set it to one of ${ids.join(', ')}` });

  const derived = new Map<string, Buffer>();
  return {
    current: chosen,
    ids,
    derive(id, purpose, length) {
      const master = masters.get(id);
      const name = `${id} ${purpose}`;
      if (master && !derived.has(name))
        derived.set(name, Buffer.from(hkdfSync('sha256', master, '', `winston-mask/v1/${purpose}`, length)));
      return derived.get(name);
    },
  };
}

/**
 * A value that cannot be opened. The message never holds the value or a key.
 *
 * @example
 * import { DecryptionError, createKeyring } from 'winston-mask/crypto';
 *
 * try {
 *   createKeyring({ env: 'DATA_KEYS' }).decrypt('not a ciphertext');
 * } catch (error) {
 *   if (!(error instanceof DecryptionError)) throw error;
 *   console.log(error.code);
 * }
 * // => malformed
 */
export class DecryptionError extends Error {
  override readonly name = 'DecryptionError';

  constructor(
    readonly code: 'malformed' | 'unknownKey' | 'tampered',
    detail: string,
  ) {
    super(detail);
  }
}

export const unknownKey = (id: string): DecryptionError =>
  new DecryptionError('unknownKey', `the keyring has no key "${id}"`);

export function toBytes(text: string): Buffer {
  if (typeof text !== 'string')
    throw new TypeError(
      `only a string can be protected, not ${text === null ? 'null' : `a value of type ${typeof text}`}`,
    );
  const bytes = Buffer.from(text);
  if (bytes.toString() !== text)
    throw new TypeError('the text holds half a surrogate pair, which UTF-8 would lose');
  return bytes;
}

/** Node ignores the spare bits of the last character; a changed one must not pass for the same value. */
export function fromBase64Url(text: string): Buffer {
  const bytes = Buffer.from(text, 'base64url');
  if (bytes.toString('base64url') !== text)
    throw new DecryptionError('tampered', 'the value was changed or cut short');
  return bytes;
}
