// Ciphertexts, version 1: wme1_<key id>_<base64url>, or wmd1_ for the deterministic kind.
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { DecryptionError, KEY_ID, type Keys, fromBase64Url, toBytes, unknownKey } from '../strategies/keys';
import { siv } from '../strategies/token';

const IV_LENGTH = 12;
const TAG_LENGTH = 16;

interface Scheme {
  readonly purpose: string;
  readonly keyLength: number;
  seal(key: Buffer, associated: string, plain: Buffer): Uint8Array;
  open(key: Buffer, associated: string, sealed: Buffer): Uint8Array;
}

export const RANDOM = 'wme1';
export const DETERMINISTIC = 'wmd1';
export type Kind = typeof RANDOM | typeof DETERMINISTIC;

const SCHEMES: Record<Kind, Scheme> = {
  [RANDOM]: {
    purpose: 'encrypt',
    keyLength: 32,
    seal(key, associated, plain) {
      const iv = randomBytes(IV_LENGTH);
      const cipher = createCipheriv('aes-256-gcm', key, iv).setAAD(Buffer.from(associated));
      return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    },
    open(key, associated, sealed) {
      const rest = sealed.subarray(IV_LENGTH);
      const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, IV_LENGTH), {
        authTagLength: TAG_LENGTH,
      });
      decipher.setAAD(Buffer.from(associated)).setAuthTag(rest.subarray(-TAG_LENGTH));
      return Buffer.concat([decipher.update(rest.subarray(0, -TAG_LENGTH)), decipher.final()]);
    },
  },
  [DETERMINISTIC]: {
    purpose: 'equals',
    keyLength: 64,
    seal: (key, associated, plain) => siv(key, associated).encrypt(plain),
    open: (key, associated, sealed) => siv(key, associated).decrypt(sealed),
  },
};

const HEADER = new RegExp(`^(${RANDOM}|${DETERMINISTIC})_(${KEY_ID})_`);
const WHOLE = new RegExp(`${HEADER.source}[\\w-]{22,}$`);

export const headerOf = (kind: Kind, keyId: string): string => `${kind}_${keyId}_`;

/**
 * Whether a value has the form of a ciphertext. Only `decrypt` can tell that it is a true one.
 *
 * @example
 * import { createKeyring, isEncrypted } from 'winston-mask/crypto';
 *
 * const keyring = createKeyring({ env: 'DATA_KEYS' });
 * console.log(isEncrypted(keyring.encrypt('Alice')), isEncrypted('Alice'));
 * // => true false
 */
export const isEncrypted = (value: unknown): value is string =>
  typeof value === 'string' && WHOLE.test(value);

/** True for a damaged ciphertext too, which must not pass for plain text. */
export const hasHeader = (value: unknown): value is string => typeof value === 'string' && HEADER.test(value);

export function seal(keys: Keys, kind: Kind, text: string, context: string, keyId = keys.current): string {
  const { purpose, keyLength, seal } = SCHEMES[kind];
  const header = headerOf(kind, keyId);
  const sealed = seal(keys.derive(keyId, purpose, keyLength)!, header + context, toBytes(text));
  return header + Buffer.from(sealed).toString('base64url');
}

export function open(keys: Keys, envelope: string, context: string): string {
  const [header, kind, keyId] = (typeof envelope === 'string' && HEADER.exec(envelope)) || [];
  if (!header) throw new DecryptionError('malformed', 'this is not a ciphertext of a known version');
  const { purpose, keyLength, open } = SCHEMES[kind as Kind];
  const key = keys.derive(keyId!, purpose, keyLength);
  if (!key) throw unknownKey(keyId!);
  try {
    return Buffer.from(open(key, header + context, fromBase64Url(envelope.slice(header.length)))).toString();
  } catch {
    throw new DecryptionError('tampered', 'the ciphertext was changed, or belongs to another context or key');
  }
}
