import { anyOf, eachMatch } from '../../support/matching';
import { gate } from '../../text/gates';
import type { Detector } from '../detector';

/** What a hash starts with. Its parameters, salt and digest follow. */
const SCHEMES = anyOf(
  Object.values({
    bcrypt: /\$2[abxy]?\$\d\d\$/,
    argon2: /\$argon2(?:id|i|d)\$/,
    scryptAndPbkdf2: /\$(?:scrypt|s[012]|pbkdf2(?:-sha\d{1,3})?|bcrypt-sha256)\$/,
    unixCrypt: /\$(?:[1567y]|gy|apr1|[PHS])\$/,
    django: /(?:pbkdf2_sha\d{1,3}|scrypt)\$\d/,
    werkzeug: /(?:pbkdf2:sha\d{1,3}|scrypt):\d/,
    postgres: /SCRAM-SHA-\d{1,3}\$\d/,
    ldap: /\{(?:S?SHA\d{0,3}|PBKDF2[\w-]{0,16}|pbkdf2|scrypt)\}/,
  }),
);
const CANDIDATE = new RegExp(`${SCHEMES}([\\w./+=$]+(?:[,:-][\\w./+=$]+){0,8})`, 'g');
/** What tells a digest from `$1$2` in a template. */
const DIGEST = /[\w./+-]{20}/;

export const passwordHash: Detector = {
  gates: [gate(new RegExp(SCHEMES), ['$', '{'])],
  find: (text, _hint, report) =>
    eachMatch(CANDIDATE, text, ({ 1: rest, index }, end) => {
      if (DIGEST.test(rest)) report(index, end);
    }),
};
