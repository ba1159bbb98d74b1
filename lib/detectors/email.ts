import { gate } from '../text/gates';
import { type Detector, eachMatch } from './detector';

const LETTER = '\\p{L}\\p{M}';
const AT_DOMAIN = new RegExp(
  `(?:@|%40|%2540)((?:[${LETTER}\\d][${LETTER}\\d_-]{0,62}\\.){1,8}(xn--[a-z\\d-]{2,59}|[A-Za-z]{2,24}(?![A-Za-z\\d])|[^\\P{L}A-Za-z][${LETTER}]{1,23}))`,
  'gu',
);
/** The same for ASCII alone: it is quicker, and it stops where Chinese text follows without a space. */
const ASCII_DOMAIN =
  /(?:[A-Za-z\d][\w-]{0,62}\.){1,8}(?:xn--[a-z\d-]{2,59}|[A-Za-z]{2,24})(?![A-Za-z\d]|\.?[\xc0-\u1fff])/y;
const NAME = new RegExp(`(?<=([${LETTER}\\d_.%+'-]{1,256}))`, 'uy');

/** Versions, image scales, file names and systemd units. */
const NOT_A_DOMAIN =
  /^v?\d+\.\d+[.-]|^\d+(?:\.\d+)?x\.|\.(?:png|jpe?g|gif|svg|webp|[cm]?js|tsx?|json|css|html|jar|tgz|log|txt|service|socket|slice|scope)$/i;
const IN_URL_AUTHORITY = /(?<=:\/\/[^\s/"'?,]{0,512})/y;
const NOT_OF_THE_NAME =
  /^.*%(?:25)?(?:3[ACDF]|2[026CF]|0[AD])|^.*[\u3040-\u9fff\uac00-\ud7af](?=[\w.%+-]+$)|^['.-]+/i;

function at(regex: RegExp, text: string, place: number): RegExpExecArray | null {
  regex.lastIndex = place;
  return regex.exec(text);
}

export const email: Detector = {
  gates: [gate(/@|%40|%2540/u, ['@', '%'])],
  find(text, _hint, report) {
    eachMatch(AT_DOMAIN, text, ({ 1: wide, index }, wideEnd) => {
      const domainStart = wideEnd - wide.length;
      const domain = at(ASCII_DOMAIN, text, domainStart)?.[0] ?? wide;
      const name = at(NAME, text, index)?.[1].replace(NOT_OF_THE_NAME, '');
      const end = domainStart + domain.length;
      const isGitRemote = name === 'git' && text[end] === ':';
      if (name && !isGitRemote && !NOT_A_DOMAIN.test(domain) && !at(IN_URL_AUTHORITY, text, index))
        report(index - name.length, end);
      return end;
    });
  },
};
