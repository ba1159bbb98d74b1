// Names that may be a secret's, as they are really written. The value decides.
import { oneOf } from '../../support/matching';
import type { Mention } from '../../text/names';
import { looksLikeKey, looksLikeMixedKey } from '../shapes';
import * as WORDS from './credential-words';
import {
  hasKeyMember,
  holdsBareKey,
  holdsChosen,
  holdsKey,
  holdsLogin,
  holdsMixedKey,
  holdsOAuthCode,
  holdsScheme,
  isPublicInSentence,
  isSimple,
  isNoLabel,
} from './hint-values';
import { hasKeyAmongMembers, isKeyBytes, isList } from './key-material';

export interface NameHint {
  /** Its name in explanations. */
  readonly name: string;
  /** It is tested at the end of the name, given as lower-case words and numbers, with spaces between them. */
  readonly words: RegExp;
  /** How such names end, as globs, to find them in text. If any are given, every such name has to hold one. */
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
const PASSWORD_STEMS = WORDS.PASSWORDS.split(' ').map((word) => `${word}*`);
const STEMS = [...PASSWORD_STEMS, 'secret*', 'token*', 'credential*', 'key*'];

const VARIANT = oneOf(WORDS.VARIANTS);
/** Any number of them. For `?`, V8 would compile all that stands before it twice. */
const VARIANTS = `(?: ${VARIANT})*`;
const ABOUT = oneOf(WORDS.ABOUT_IN_NAMES);
const BEFORE_PASS = oneOf(WORDS.GLUED_TO_PASS);
const SERVICE = oneOf(`${WORDS.SERVICES} ${WORDS.VENDORS}`);
const ABOUT_PASSWORD = oneOf(`${WORDS.ABOUT_IN_NAMES} ${WORDS.ABOUT_PASSWORDS}`);
const CHOSEN_LOCK = oneOf(WORDS.CHOSEN_LOCKS);
/** Keys that open nothing. */
const NO_LOCK = oneOf(WORDS.NO_LOCKS);
const AFTER_NO_LOCK = new RegExp(`\\b${NO_LOCK} $`, 'i');

/** Each row needs samples in spec/detectors/samples/name-hints.ts. If several fit, the last one is asked first. */
export const SECRET_HINTS: readonly NameHint[] = [
  {
    name: 'a chosen value after the word password',
    words: name(`${PASSWORD}(?: (?!${ABOUT_PASSWORD}(?: |$))\\w+){1,3}`),
    endings: PASSWORD_STEMS,
    isSecret: holdsChosen,
  },
  {
    name: 'the password of a service',
    words: name(`${PASSWORD}(?: for)?${VARIANTS} ${SERVICE}${VARIANTS}`),
    endings: PASSWORD_STEMS,
    isSecret: isNoLabel,
  },
  {
    name: 'the secret of a service',
    words: name(`(?:pass|secret|token|${KEY}) ${SERVICE}${VARIANTS}`),
    endings: [...STEMS, 'pass*'],
    isSecret: holdsChosen,
  },
  {
    name: 'a chosen key',
    mayHaveSpaces: true,
    words: name(`(?:${CHOSEN_LOCK}|${oneOf(WORDS.LIKELY_LOCKS)}) ?key${VARIANTS}`),
    endings: ['key*'],
    isSecret: holdsChosen,
  },
  {
    name: 'a key that is always a secret',
    words: name(`${CHOSEN_LOCK} ?key${VARIANTS}`),
    endings: ['key*'],
    isSecret: isNoLabel,
  },
  {
    name: 'a random key under a common name',
    words: name(`${oneOf(WORDS.OWNERS_OF_KEYS)} ?key${VARIANTS}`),
    endings: ['key*'],
    isSecret: holdsBareKey,
  },
  {
    name: 'an SNMP community',
    mayHaveSpaces: true,
    words: name('(?:community ?string|(?:snmp(?: v)?(?: \\d c?)?|r[ow]|read|write|trap) ?community)'),
    endings: ['communitystring', 'community'],
    isSecret: (mention) => (mention.name.includes(' ') ? holdsChosen(mention) : isNoLabel(mention)),
  },
  {
    name: 'a password with a suffix',
    words: name(`(?:${PASSWORD}|\\w+ pass)(?: ${VARIANT})+`),
    endings: [...PASSWORD_STEMS, 'pass*'],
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
    endings: ['str', 'string', 'value', 'text', 'line', 'raw', 'data', 'jar'].flatMap((end) => [
      `cookie${end}`,
      `cookies${end}`,
    ]),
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
    endings: ['auth', 'bearer', 'creds', 'credentials', 'userpwd'],
    isSecret: (mention) => holdsLogin(mention) || holdsKey(mention),
  },
  {
    name: 'a scheme and its credential',
    words: name('(?:auth|authn|authentication)(?: value| string)?'),
    endings: [
      'auth',
      'authn',
      'authentication',
      'authvalue',
      'authnvalue',
      'ionvalue',
      'authstring',
      'authnstring',
      'ionstring',
    ],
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
    words: name(`(?:(?:${oneOf(WORDS.ONE_TIME_CODES)}|(?<=one\\s)time) codes?|otps)`),
    endings: [...WORDS.ONE_TIME_CODES.split(' '), 'time']
      .flatMap((kind) => [`${kind}code`, `${kind}codes`])
      .concat('otps'),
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
    endings: ['mnemonic', 'phrase', 'seedwords', 'recoverywords', 'secretwords', 'mnemonicwords'],
    isSecret: ({ value }) =>
      Array.isArray(value) || (typeof value === 'string' && /\S+ \S+ \S/.test(value.slice(0, 64))),
  },
  {
    name: 'a name in two words',
    mayHaveSpaces: true,
    words: name(`(?:${KEY}|pass phrase|mot de passe|parola d ordine|palavra passe|kata sandi|mat khau)`),
    endings: ['key', 'passphrase', 'passe', 'ordine', 'sandi', 'khau'],
    isSecret: (mention) =>
      mention.before === undefined ||
      /[^a-z]|.{13}/.test((mention.value as string).slice(0, 64)) ||
      !mention.name.includes(' '),
  },
];
