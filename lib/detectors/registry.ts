import { ConfigError } from '../errors';
import type { RegexSource } from '../regex/parse';
import { apiKey } from './kinds/api-key';
import { bearer } from './kinds/bearer';
import { chinaId } from './kinds/china-id';
import { creditCard } from './kinds/credit-card';
import { email } from './kinds/email';
import { iban } from './kinds/iban';
import { ipv4, ipv6 } from './kinds/ip';
import { jwt } from './kinds/jwt';
import { nationalId } from './kinds/national-id';
import { passwordHash } from './kinds/password-hash';
import { phone } from './kinds/phone';
import { privateKey } from './kinds/private-key';
import { ssn } from './kinds/ssn';
import { urlCredentials } from './kinds/url-credentials';

export const BUILT_IN = {
  email,
  urlCredentials,
  creditCard,
  ssn,
  chinaId,
  nationalId,
  phone,
  iban,
  ipv4,
  ipv6,
  jwt,
  bearer,
  privateKey,
  apiKey,
  passwordHash,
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

/** Programs may have taken these names before they were ours, and then theirs is meant. */
const LATER_NAMES = ['passwordHash', 'nationalId'];

/**
 * Gives a detector a name that JSON policies can list in `detect`. Call it before the policy is loaded.
 *
 * @example
 * import { createMasker, registerDetector } from 'winston-mask';
 *
 * registerDetector('badge', { regex: /\bEMP-(\d{5})\b/, validate: (digits) => digits !== '00000' });
 * console.log(createMasker({ extends: ['defaults'], detect: ['badge'] }).text('EMP-20451 EMP-00000'));
 * // => EMP-***** EMP-00000
 */
export function registerDetector(name: string, detector: CustomDetector): void {
  if (Object.hasOwn(BUILT_IN, name) && !LATER_NAMES.includes(name))
    throw new ConfigError(`"${name}" is a built-in detector`, { fix: 'choose another name' });
  registered.set(name, detector);
}
