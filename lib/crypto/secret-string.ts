import { inspect } from 'node:util';
import { HIDDEN } from '../strategies/mask';
import { type Keyring, keysOf } from './keyring';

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
