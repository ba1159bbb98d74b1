// Reversible tokens, version 1: wmt1_<key id>_<AES-SIV of the text, in base64url>~
import { aessiv } from '@noble/ciphers/aes.js';
import { DecryptionError, KEY_ID, type Keys, fromBase64Url, loadKeys, toBytes, unknownKey } from './keys';
import { type Mask, onText, whole } from './mask';

/** The closing tilde tells a token from any letters that follow it in a line. */
export const TOKEN = `wmt1_(${KEY_ID})_([\\w-]{22,})~`;
const WHOLE_TOKEN = new RegExp(`^${TOKEN}$`);

interface Cipher {
  encrypt(bytes: Uint8Array): Uint8Array;
  decrypt(bytes: Uint8Array): Uint8Array;
}

/** Under jsdom a Buffer is no instance of the global Uint8Array, and the library refuses it. */
const plain = ({ buffer, byteOffset, length }: Uint8Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, length);

export function siv(key: Buffer, ...associated: string[]): Cipher {
  const cipher = aessiv(plain(key), ...associated.map((text) => plain(Buffer.from(text))));
  return {
    encrypt: (bytes) => cipher.encrypt(plain(bytes)),
    decrypt: (bytes) => cipher.decrypt(plain(bytes)),
  };
}

export const isToken = (value: unknown): value is string =>
  typeof value === 'string' && WHOLE_TOKEN.test(value);

export function toToken(keys: Keys, text: string): string {
  const sealed = siv(keys.derive(keys.current, 'token', 64)!).encrypt(toBytes(text));
  return `wmt1_${keys.current}_${Buffer.from(sealed).toString('base64url')}~`;
}

export function fromToken(keys: Keys, token: string): string {
  const [, id, body] = WHOLE_TOKEN.exec(token) ?? [];
  if (!id) throw new DecryptionError('malformed', 'this is not a token');
  const key = keys.derive(id, 'token', 64);
  if (!key) throw unknownKey(id);
  const cipher = siv(key);
  try {
    return Buffer.from(cipher.decrypt(fromBase64Url(body))).toString();
  } catch {
    throw new DecryptionError('tampered', 'the token was changed, or made with another key of the same id');
  }
}

/** The text of a token that one of the keys opens; nothing for any other value. */
export function revealWith(keyrings: readonly Keys[], value: unknown): string | undefined {
  if (!isToken(value)) return undefined;
  for (const keys of keyrings) {
    try {
      return fromToken(keys, value);
    } catch {
      // Another keyring may have a key of the same id.
    }
  }
  return undefined;
}

export function tokenMask(keyEnv: string): Mask {
  const keys = loadKeys({ env: keyEnv });
  // Loads the cipher now, so that no log call has to.
  toToken(keys, '');
  return whole(onText((text) => (isToken(text) ? text : toToken(keys, text))));
}
