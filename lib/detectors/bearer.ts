import { eachMatch } from '../support/matching';
import { gate } from '../text/gates';
import type { Detector } from './detector';

const CANDIDATE = /(?<![A-Za-z])(?:(bearer)|basic)(?:[ \t]{1,8}|%20)([\w.~+/%|:-]*[\w~+/-]=*)/gi;
const WORDS = /^(?:[A-Z]?[a-z]{1,15}|[A-Z]{2,15}|OAuth2?)(?:[-_./](?:[A-Z]?[a-z]{1,15}|[A-Z]{2,15}))*$/;

function isBasicCredential(token: string): boolean {
  if (!/^[A-Za-z\d+/]{4,}={0,2}$/.test(token)) return false;
  const decoded = Buffer.from(token, 'base64').toString();
  return decoded.includes(':') && !/[\0-\x1f\ufffd]/.test(decoded) && !WORDS.test(token);
}

export const bearer: Detector = {
  gates: [gate(/[Bb](?:earer|EARER|asic|ASIC)[ \t%]/u, ['B', 'bearer', 'basic'])],
  find(text, hint, report) {
    eachMatch(CANDIDATE, text, ({ 1: isBearer, 2: token, index }, end) => {
      const isInHeader = /authorization\W{0,6}$/i.test(
        index ? text.slice(Math.max(0, index - 20), index) : hint,
      );
      const isToken = isBearer
        ? token.length >= 6 && (token.length > 40 || !WORDS.test(token))
        : isBasicCredential(token);
      // A challenge has parameters, as in Bearer error="invalid_token".
      if (/^[a-z_]+=$/.test(token) && /[\\"]/.test(text[end] ?? '')) return end;
      if (isToken || (isInHeader && !/^(?:token|null|undefined)$/.test(token)))
        report(end - token.length, end);
      else return end - token.length;
    });
  },
};
