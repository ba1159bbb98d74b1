import { createHash, timingSafeEqual } from 'node:crypto';
import { inspect } from 'node:util';
import { HIDDEN } from '../strategies/mask';
import { type Keyring, keysOf } from './keyring';

/** Digests have one length, as a comparison in constant time needs. */
const digestOf = (text: string): Buffer => createHash('sha256').update(text, 'utf16le').digest();

/**
 * A text that is held encrypted, and prints as `****` in whatever way it is printed.
 *
 * @example
 * import { SecretString, createKeyring } from 'winston-mask/crypto';
 *
 * const secret = new SecretString('hunter2', createKeyring({ env: 'DATA_KEYS' }));
 * console.log(`${secret}`, secret.equals('hunter2'));
 * // => **** true
 */
export class SecretString {
  #ciphertext: string;
  readonly #keyring: Keyring;

  constructor(text: string, keyring: Keyring) {
    keysOf(keyring);
    this.#keyring = keyring;
    this.#ciphertext = keyring.encrypt(text);
  }

  /**
   * From what `toCiphertext()` or `keyring.encrypt()` gave. Throws if the keyring cannot open it.
   *
   * @example
   * import { SecretString, createKeyring } from 'winston-mask/crypto';
   *
   * const keyring = createKeyring({ env: 'DATA_KEYS' });
   * const stored = new SecretString('hunter2', keyring).toCiphertext();
   * console.log(SecretString.fromCiphertext(stored, keyring).equals('hunter2'));
   * // => true
   */
  static fromCiphertext(ciphertext: string, keyring: Keyring): SecretString {
    const secret = new SecretString('', keyring);
    keyring.decrypt(ciphertext);
    secret.#ciphertext = ciphertext;
    return secret;
  }

  /** Gives the plain text. */
  reveal(): string {
    return this.#keyring.decrypt(this.#ciphertext);
  }

  /** Whether the other holds the same text. The time taken does not tell where they differ. */
  equals(other: SecretString | string): boolean {
    if (typeof other !== 'string' && !(other instanceof SecretString)) return false;
    return timingSafeEqual(
      digestOf(this.reveal()),
      digestOf(typeof other === 'string' ? other : other.reveal()),
    );
  }

  /** Gives the encrypted text, to store it. `SecretString.fromCiphertext()` reads it back. */
  toCiphertext(): string {
    return this.#ciphertext;
  }

  toString(): string {
    return HIDDEN;
  }

  toJSON(): string {
    return HIDDEN;
  }

  [inspect.custom](): string {
    return HIDDEN;
  }
}
