import { eachMatch, textBefore } from '../../support/matching';
import { gate } from '../../text/gates';
import { isReference } from '../../text/syntax/references';
import type { Detector } from '../detector';
import { isBearerToken, readsAsWords } from '../shapes';

const CANDIDATE = /(?<![A-Za-z])(?:(bearer)|basic)(?:[ \t]{1,8}|%20)([\w.~+/%|:-]*[\w~+/-]=*)/gi;

/** A placeholder, as in `Bearer %s`. `$NAME`, `{{name}}` and `<name>` need no entry: CANDIDATE does not match them. */
const REFERENCE = /^(?:token|null|undefined|%[sdjoOvq]|%[A-Z_]{3,40})$/;

function isBasicCredential(token: string): boolean {
  if (!/^[A-Za-z\d+/]{4,}={0,2}$/.test(token)) return false;
  const decoded = Buffer.from(token, 'base64').toString();
  return decoded.includes(':') && !/[\0-\x1f\ufffd]/.test(decoded) && !readsAsWords(token);
}

export const bearer: Detector = {
  gates: [gate(/[Bb](?:earer|EARER|asic|ASIC)[ \t%]/u, ['B', 'bearer', 'basic'])],
  find(text, hint, report) {
    eachMatch(CANDIDATE, text, ({ 1: isBearer, 2: token, index }, end) => {
      if (REFERENCE.test(token) || isReference(token)) return end;
      const name = index ? textBefore(text, index, 20) : hint;
      // "auth: Bearer scheme expected" is a sentence. So the name `auth` counts only if no word follows the token.
      const isInAuthField =
        isBearer &&
        /auth(?:entication)?\W{0,6}$/i.test(name) &&
        !/^ [a-z]+(?![\w=])/i.test(text.slice(end, end + 32));
      const isInHeader = isInAuthField || /authorization\W{0,6}$/i.test(name);
      const isToken = isBearer ? isBearerToken(token) : isBasicCredential(token);
      // In a server's challenge, `Bearer error="invalid_token"`, `error=` is a parameter's name and no token.
      if (/^[a-z_]+=$/.test(token) && /[\\"]/.test(text[end] ?? '')) return end;
      if (isToken || isInHeader) report(end - token.length, end);
      else return end - token.length;
    });
  },
};
