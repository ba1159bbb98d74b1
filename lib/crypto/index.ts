export { DecryptionError, type KeyOptions } from '../strategies/keys';
export { isEncrypted } from './envelope';
export { type Keyring, createKeyring } from './keyring';
export { SecretString } from './secret-string';
