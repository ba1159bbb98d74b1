import { createHash, timingSafeEqual } from 'node:crypto';
import { inspect } from 'node:util';
import { HIDDEN } from '../strategies/mask';
import { type Keyring, keysOf } from './keyring';

/** Digests have one length, as a comparison in constant time needs. */
const digestOf = (text: string): Buffer => createHash('sha256').update(text, 'utf16le').digest();

/** A text that is held encrypted, and prints as `****` in whatever way it is printed. */
export class SecretString {
  #ciphertext: string;
  readonly #keyring: Keyring;

  constructor(text: string, keyring: Keyring) {
    keysOf(keyring);
    this.#keyring = keyring;
    this.#ciphertext = keyring.encrypt(text);
  }

  /** From what `toCiphertext()` or `keyring.encrypt()` gave. Throws if the keyring cannot open it. */
  static fromCiphertext(ciphertext: string, keyring: Keyring): SecretString {
    const secret = new SecretString('', keyring);
    keyring.decrypt(ciphertext);
    secret.#ciphertext = ciphertext;
    return secret;
  }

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

  /** For storing it. */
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
