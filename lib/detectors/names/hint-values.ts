// The tests that name hints put to a value.
import { anyOf, oneOf } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { Mention } from '../../text/names';
import { isLongMixedKey, looksLikeKey, looksLikeMixedKey } from '../shapes';
import * as WORDS from './credential-words';
import { isKeyBytes } from './key-material';

export const holdsKey = ({ value }: Mention): boolean =>
  (Array.isArray(value) ? value.slice(0, 8) : [value]).some(looksLikeKey) || isKeyBytes(value);
export const hasKeyMember = ({ value }: Mention): boolean =>
  typeof value === 'object' &&
  Object.keys(value ?? {})
    .slice(0, 8)
    .some((key) => looksLikeMixedKey(ownValue(value!, key)));
export const holdsMixedKey = ({ value }: Mention): boolean => isLongMixedKey(value);
export const isSimple = ({ value }: Mention): boolean =>
  typeof value === 'string' || typeof value === 'number';

/** Fewer words than `NO_LOCK`, since a "user key" or a "project key" that looks random is often a credential. */
const BEFORE_PUBLIC_KEY =
  /\b(?:public|publishable|idempotency|cache|partition|(?:cache|redis) (?:hit|miss)(?: for| on)?) $/i;
const PUBLIC_ID = new RegExp(`^${oneOf(WORDS.PUBLIC_PREFIXES)}[_-]`);

/** "public key …", "cache miss for key …" and "key pk_live_…". */
export const isPublicInSentence = ({ value, before = '', after = '' }: Mention): boolean =>
  BEFORE_PUBLIC_KEY.test(before) || (/^ \w/.test(after) && PUBLIC_ID.test(value as string));

/** An error or an address has a `code` and a `state` too, so beside `state` one of the two has to look random. */
export function holdsOAuthCode(mention: Mention): boolean {
  const { value, holder } = mention;
  if (!holder) return false;
  const isWord = typeof value === 'string' && /^(?![A-Z]+$|[A-Za-z]+_[A-Za-z_]+$)[\w.~-]{4,64}$/.test(value);
  if (!isWord && !holdsKey(mention)) return false;
  const others = holder();
  if ('grant_type' in others) return true;
  if (holdsKey(mention)) return 'state' in others || 'redirect_uri' in others;
  return looksLikeKey(ownValue(others, 'state'));
}

/** `user:password`, as it is or in base64. */
export function holdsLogin({ value }: Mention): boolean {
  if (typeof value !== 'string' || value.length > 1024) return false;
  const plain = /^[A-Za-z\d+/]{8,}={0,2}$/.test(value)
    ? Buffer.from(value, 'base64').toString('latin1')
    : value;
  return /^[\w.@+-]{0,128}:(?!\/\/)[!-~]+$|^\(\s*["'].*,/.test(plain) && !/^[a-z]+:[a-z_]{1,8}$/.test(plain);
}

const SCHEME_AND_WORD = /^(bearer|basic|token|apikey|bot) +(\S+)( [a-z])?/i;
const ABOUT_SCHEME = new RegExp(
  `^${oneOf('tokens? auth authentication authorization scheme header credentials? realm=.* is was has not only or and missing invalid valid expired required null undefined')}\\W?$`,
  'i',
);

/** `Bearer wrenthicket`, but not a message such as "Token refreshed" or "Basic login failed". */
export function holdsScheme({ value }: Mention): boolean {
  const [, scheme, word, more] =
    (typeof value === 'string' && SCHEME_AND_WORD.exec(value.slice(0, 128))) || [];
  if (!word || ABOUT_SCHEME.test(word)) return false;
  const readsAsMessage = /^[a-z]+\W?$/.test(word) && (!!more || /(?:ed|ing|ion|refresh)\W?$/.test(word));
  return /bearer/i.test(scheme) || !readsAsMessage;
}

/** In `bad authKey: password: "plum"` the first name has no value. Hiding `password:` would leave "plum" unread. */
export const isNoLabel = ({ value, before }: Mention): boolean =>
  before === undefined || !/^[A-Za-z_-]{1,64}:$/.test(value as string);

/** A path, a file, a name with colons or dots, or anything with a UUID in it. */
const LOCATES = /^\/?[a-z][a-z\d_-]{2,32}\/|[.:#|]|[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-/;

/** Random from end to end, unlike `uploads/…`, `profile:…` and `user_…`, which say where a record is. */
export const holdsBareKey = ({ value }: Mention): boolean =>
  typeof value === 'string' &&
  looksLikeKey(value) &&
  !LOCATES.test(value.slice(0, 256)) &&
  !PUBLIC_ID.test(value);

/** What has digits or signs, and is still no password. */
const NOT_CHOSEN = new RegExp(
  anyOf([
    // 2026-03-01T10:00:00Z, 90d, v2.1, P90D
    /^(?:\d{4}-\d\d-\d\d(?:T[\d:.+-]*Z?)?|[<>~]?[\d.]+(?:ms|[smhdwy%]|min|days?|bits?|chars?)|v\d[\d.]*|PT?\d+[DHMS])$/,
    // A link, a path or an address.
    /:\/\/|^[.~]{0,2}\/|@[\w-]+\.[a-z]{2}/,
    // ERR_TOO_SHORT_8, errors.password.min8
    /^(?:err|errors?)[_.][\w.]+$/,
    // The name of an algorithm.
    /^(?:argon2|[bs]crypt|pbkdf2|s?sha-?\d|md5|aes-?\d|scram-|utf-?8|base64|ed25519|rsa-?\d|[her]s\d{3}$)/,
  ]),
  'i',
);

/** As people choose passwords: letters with a digit or a sign, and no space. */
export const holdsChosen = ({ value }: Mention): boolean =>
  typeof value === 'string' &&
  value.length <= 128 &&
  /^(?=.*\p{L})(?=.*[\d!@#$%^&*+?])\S{5,}$/u.test(value) &&
  !NOT_CHOSEN.test(value);
