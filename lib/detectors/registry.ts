import { ConfigError } from '../errors';
import type { RegexSource } from '../regex/parse';
import type { Detector } from './detector';

/** Each is loaded when a policy names it. */
export const BUILT_IN = {
  email: (): Detector => require('./email').email,
  urlCredentials: (): Detector => require('./url-credentials').urlCredentials,
  creditCard: (): Detector => require('./credit-card').creditCard,
  ssn: (): Detector => require('./ssn').ssn,
  chinaId: (): Detector => require('./china-id').chinaId,
  phone: (): Detector => require('./phone').phone,
  iban: (): Detector => require('./iban').iban,
  ipv4: (): Detector => require('./ip').ipv4,
  ipv6: (): Detector => require('./ip').ipv6,
  jwt: (): Detector => require('./jwt').jwt,
  bearer: (): Detector => require('./bearer').bearer,
  privateKey: (): Detector => require('./private-key').privateKey,
  apiKey: (): Detector => require('./api-key').apiKey,
  passwordHash: (): Detector => require('./password-hash').passwordHash,
};

export type DetectorName = keyof typeof BUILT_IN;
export const DETECTOR_NAMES = Object.keys(BUILT_IN) as DetectorName[];

export interface CustomDetector {
  /** Its groups are the candidates, or its whole match if it has none. */
  readonly regex: RegexSource;
  /** Says whether a candidate is really a secret. */
  readonly validate?: (value: string) => boolean;
}

export const registered = new Map<string, CustomDetector>();

/** Gives a detector a name that JSON policies can list in `detect`. Call it before the policy is loaded. */
export function registerDetector(name: string, detector: CustomDetector): void {
  // Programs may have taken this name before it was ours, and then theirs is meant.
  if (Object.hasOwn(BUILT_IN, name) && name !== 'passwordHash')
    throw new ConfigError(`"${name}" is a built-in detector`, { fix: 'choose another name' });
  registered.set(name, detector);
}
