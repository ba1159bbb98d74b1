// Names that may be a secret's, as they are really written. The value decides.
import { oneOf } from '../../support/matching';
import { ownValue } from '../../support/objects';
import type { Mention } from '../../text/names';
import { isLongMixedKey, looksLikeKey, looksLikeMixedKey } from '../shapes';
import * as WORDS from './credential-words';
import { hasKeyAmongMembers, isKeyBytes, isList } from './key-material';

export interface NameHint {
  /** Its name in explanations. */
  readonly name: string;
  /** It is tested at the end of the name, given as lower-case words and numbers, with spaces between them. */
  readonly words: RegExp;
  /** How such names end, as globs, to find them in text. */
  readonly endings: readonly string[];
  /** It is also meant where its words stand apart in a sentence. */
  readonly mayHaveSpaces?: boolean;
  /** Without one, any value that is no look-alike is a secret. */
  readonly isSecret?: (mention: Mention) => boolean;
}

/** A lookbehind reads from the end, where nearly every key differs at once. */
const name = (source: string): RegExp => new RegExp(`(?<=(?:^| )${source})`, 'y');

const PASSWORD = oneOf(WORDS.PASSWORDS);
const KEY = `${oneOf(WORDS.SURE_LOCKS)} ?key`;
const SECRET = `(?:${PASSWORD}|secret|token|credentials?|${KEY})`;
const STEMS = ['password*', 'passwd*', 'pwd*', 'passphrase*', 'secret*', 'token*', 'credential*', 'key*'];

const VARIANT = oneOf(WORDS.VARIANTS);
const ABOUT = oneOf(WORDS.ABOUT_IN_NAMES);
const BEFORE_PASS = oneOf(WORDS.GLUED_TO_PASS);
/** Keys that open nothing. */
const NO_LOCK = oneOf(WORDS.NO_LOCKS);
const AFTER_NO_LOCK = new RegExp(`\\b${NO_LOCK} $`, 'i');

const holdsKey = ({ value }: Mention): boolean =>
  (Array.isArray(value) ? value.slice(0, 8) : [value]).some(looksLikeKey) || isKeyBytes(value);
const hasKeyMember = ({ value }: Mention): boolean =>
  typeof value === 'object' &&
  Object.keys(value ?? {})
    .slice(0, 8)
    .some((key) => looksLikeMixedKey(ownValue(value!, key)));
const holdsMixedKey = ({ value }: Mention): boolean => isLongMixedKey(value);
const isSimple = ({ value }: Mention): boolean => typeof value === 'string' || typeof value === 'number';

/** Fewer words than `NO_LOCK`, since a "user key" or a "project key" that looks random is often a credential. */
const BEFORE_PUBLIC_KEY =
  /\b(?:public|publishable|idempotency|cache|partition|(?:cache|redis) (?:hit|miss)(?: for| on)?) $/i;
const PUBLIC_ID = new RegExp(`^${oneOf(WORDS.PUBLIC_PREFIXES)}[_-]`);

/** "public key …", "cache miss for key …" and "key pk_live_…". */
const isPublicInSentence = ({ value, before = '', after = '' }: Mention): boolean =>
  BEFORE_PUBLIC_KEY.test(before) || (/^ \w/.test(after) && PUBLIC_ID.test(value as string));

/** An error or an address has a `code` and a `state` too, so beside `state` one of the two has to look random. */
function holdsOAuthCode(mention: Mention): boolean {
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
function holdsLogin({ value }: Mention): boolean {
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
function holdsScheme({ value }: Mention): boolean {
  const [, scheme, word, more] =
    (typeof value === 'string' && SCHEME_AND_WORD.exec(value.slice(0, 128))) || [];
  if (!word || ABOUT_SCHEME.test(word)) return false;
  const readsAsMessage = /^[a-z]+\W?$/.test(word) && (!!more || /(?:ed|ing|ion|refresh)\W?$/.test(word));
  return /bearer/i.test(scheme) || !readsAsMessage;
}

export const SECRET_HINTS: readonly NameHint[] = [
  {
    name: 'a password with a suffix',
    words: name(`(?:${PASSWORD}|\\w+ pass)(?: ${VARIANT})+`),
    endings: [...STEMS, 'pass*'],
  },
  {
    name: 'a secret with a suffix',
    words: name(`(?:\\w+ secret|${KEY})(?: ${VARIANT})+`),
    endings: STEMS,
    isSecret: isSimple,
  },
  {
    name: 'a token with a suffix',
    words: name(`(?:secret|token)(?: ${VARIANT})+`),
    endings: STEMS,
    isSecret: ({ value }) =>
      typeof value === 'string' &&
      /^(?=.*[^a-z ]).{6}/.test(value.slice(0, 64)) &&
      !/^0x[\da-f]{40}$|^[\d.]+$/i.test(value),
  },
  {
    name: 'a key under the name of a secret',
    words: name(`(?!.* ${ABOUT}$)(?:${SECRET}s?(?: \\w+){1,3}|tokens|credentials?)`),
    endings: STEMS,
    isSecret: holdsKey,
  },
  { name: 'a set of tokens', words: name('(?:tokens|credentials)'), endings: [], isSecret: hasKeyMember },
  {
    name: 'another name for a secret',
    words: name(
      '(?:(?:auth|authorization|cookie) header|pass hash|t?otp seed|(?:security|secret) answer|(?:session|cookie|jwt|client) secrets)',
    ),
    endings: ['authheader', 'ionheader', 'cookieheader', 'passhash', 'otpseed', 'answer', 'secrets'],
  },
  {
    name: '*_PASS',
    words: name('(?:(?:\\w+ )pass|requirepass|masterauth|storepass|keypass|pw|pswd|psk|mdp)'),
    endings: ['pass', 'masterauth', 'pw', 'pswd', 'psk', 'mdp'],
    isSecret: isSimple,
  },
  {
    name: '*PASS',
    words: name(`(?!${BEFORE_PASS}pass)[a-z]{2,24}(?:pass|pw)`),
    endings: ['pass', 'pw'],
    isSecret: isSimple,
  },
  {
    name: 'a cookie string',
    words: name('cookies? (?:str|string|value|text|line|raw|data|jar)'),
    endings: ['str', 'string', 'value', 'text', 'line', 'raw', 'data', 'jar'].map((end) => `cookie${end}`),
    isSecret: ({ value }) => typeof value === 'string',
  },
  {
    name: '*_KEY',
    words: name(`(?:(?!${NO_LOCK} key|\\d+ key)\\w+ keys?(?: \\d+| data)?|salt|pepper|pat|authkey|appkey)`),
    endings: ['key*', 'salt', 'pepper', 'pat'],
    isSecret: holdsKey,
  },
  {
    name: 'key',
    words: name('^keys?'),
    endings: ['key*'],
    isSecret: (mention) => holdsMixedKey(mention) && !isPublicInSentence(mention),
  },
  {
    name: 'a key as bytes',
    mayHaveSpaces: true,
    words: name(`(?:^key|(?!${NO_LOCK} ?key)(?:\\w+ |[a-z]{3,16})key)(?: bytes| buffer| material)?`),
    endings: ['key*'],
    isSecret: ({ value, before = '' }) => isKeyBytes(value) && !AFTER_NO_LOCK.test(before),
  },
  {
    name: 'a set of keys',
    words: name(`(?!${NO_LOCK} key)\\w+ keys`),
    endings: ['key*'],
    isSecret: ({ value }) => hasKeyAmongMembers(value, looksLikeKey),
  },
  {
    name: 'keys',
    words: name('^keys'),
    endings: ['key*'],
    // A list is as often one of ids, in hex or as UUIDs.
    isSecret: ({ value, before = '' }) =>
      hasKeyAmongMembers(value, isList(value) ? looksLikeMixedKey : looksLikeKey) &&
      !AFTER_NO_LOCK.test(before),
  },
  {
    name: 'session',
    words: name('(?:sid|sessid|session(?: ?id)?)'),
    endings: ['sid', 'session', 'sessionid'],
    isSecret: holdsMixedKey,
  },
  {
    name: 'auth',
    words: name('(?:auth|userpwd|bearer|creds|credentials)'),
    endings: ['auth', 'bearer', 'creds'],
    isSecret: (mention) => holdsLogin(mention) || holdsKey(mention),
  },
  {
    name: 'a scheme and its credential',
    words: name('(?:auth|authn|authentication)(?: value| string)?'),
    endings: ['auth', 'authn', 'authentication', 'authvalue', 'authstring'],
    isSecret: holdsScheme,
  },
  {
    name: 'a grant',
    words: name(
      '(?:(?:code|oauth) verifier|appsecret proof|device code|(?:client )?assertion|saml ?(?:response|art))',
    ),
    endings: ['verifier', 'secretproof', 'devicecode', 'assertion', 'samlresponse', 'samlart'],
    isSecret: holdsKey,
  },
  {
    name: 'an OAuth code',
    words: name('^code'),
    endings: [],
    isSecret: holdsOAuthCode,
  },
  {
    name: 'a private part of a JWK',
    words: name('^(?:[dkpq]|d[pq]|qi)'),
    endings: [],
    isSecret: ({ value, holder }) => typeof value === 'string' && !!holder && 'kty' in holder(),
  },
  {
    name: 'a PIN or an OTP with a prefix',
    words: name(`(?:${oneOf('new old current confirm user atm')} pin|\\w+ t?otp)`),
    endings: ['pin', 'otp'],
    isSecret: ({ value }) => typeof value !== 'object' && /^\d{4,10}$/.test(String(value)),
  },
  {
    name: 'a one-time code',
    mayHaveSpaces: true,
    words: name(
      `(?:${oneOf('verification verify otp totp mfa fa tfa factor (?<=one\\s)time sms auth authorization login reset recovery backup activation access pin')} codes?|otps)`,
    ),
    endings: [
      'verification',
      'verify',
      'otp',
      'fa',
      'factor',
      'time',
      'sms',
      'auth',
      'authorization',
      'login',
      'reset',
      'recovery',
      'backup',
      'activation',
      'access',
      'pin',
    ].flatMap((kind) => [`${kind}code`, `${kind}codes`]),
    isSecret: ({ value }) =>
      Array.isArray(value) ||
      /^(?=.*\d)[^{]{4}|^[A-Za-z]{4,6}-[A-Za-z]{4,6}$|^[A-Z]{6,10}$/.test(
        typeof value === 'object' ? '' : String(value).slice(0, 64),
      ),
  },
  {
    name: 'a recovery phrase',
    mayHaveSpaces: true,
    words: name('(?:mnemonic|(?:seed|recovery|secret|mnemonic) (?:phrase|words))'),
    endings: ['mnemonic', 'phrase', 'seedwords', 'recoverywords'],
    isSecret: ({ value }) =>
      Array.isArray(value) || (typeof value === 'string' && /\S+ \S+ \S/.test(value.slice(0, 64))),
  },
  {
    name: 'a name in two words',
    mayHaveSpaces: true,
    words: name(`(?:${KEY}|pass phrase|mot de passe|parola d ordine|palavra passe|kata sandi|mat khau)`),
    endings: ['key', 'passphrase', 'passe', 'ordine', 'sandi', 'khau'],
    isSecret: ({ value, before }) =>
      before === undefined || /[^a-z]|.{13}/.test((value as string).slice(0, 64)),
  },
];
