import { matchAt, textBefore } from '../../support/matching';
import { gate } from '../../text/gates';
import { near } from '../../text/scan';
import type { Detector } from '../detector';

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
  /^v?\d+\.\d+[.-]|^\d+(?:\.\d+)?x\.|\.(?:png|jpe?g|gif|svg|webp|[cm]?js|tsx?|json|css|html|jar|tgz|log|txt|service|socket|slice|scope|timer|mount|target|avif|ico|woff2?|ya?ml|lock|gz|patch|wasm|vue|jsx)$/i;
const IN_URL_AUTHORITY = /(?<=:\/\/[^\s/"'?,]{0,512})/y;
const NOT_OF_THE_NAME =
  /^.*%(?:25)?(?:3[ACDF]|2[026CF]|0[AD])|^.*[\u3040-\u9fff\uac00-\ud7af](?=[\w.%+-]+$)|^['.-]+/i;

/** SSH names its extensions after the domain of whoever made them. */
const SSH_ALGORITHM = /^(?:(?:open|lib)ssh\.(?:com|org)|(?:tartarus\.org|lysator\.liu\.se|ssh\.com))$/;
/** What follows the host in a git remote or an scp target. */
const REMOTE_PATH = /:(?:[/~]|[\w.~/-]{1,256}\.git\b|v3\/)/y;
const MESSAGE_ID = /(?:message[-_ ]?id|in-reply-to|references|content-id)["']?(?: ?[:=] ?["']?)?<$/i;

function isAddress(text: string, name: string, domain: string, at: number, hint: string): boolean {
  const [start, end] = [at - name.length, text.indexOf(domain, at) + domain.length];
  if (
    NOT_A_DOMAIN.test(domain) ||
    (SSH_ALGORITHM.test(domain) && /[\d-]|^(?:zlib|keepalive|ping)$/.test(name))
  )
    return false;
  const isRemote =
    text.charAt(end) === ':'
      ? name === 'git' || matchAt(REMOTE_PATH, text, end)
      : /\bssh $/.test(textBefore(text, start, 5));
  const isMessageId =
    text.charAt(start - 1) === '<' && MESSAGE_ID.test(start > 1 ? textBefore(text, start, 24) : `${hint}<`);
  return !isRemote && !isMessageId && !matchAt(IN_URL_AUTHORITY, text, at);
}

/** The domain's first dot has to follow, which it does not in `Scheduler@5f2a` or `ann@localhost`. */
const AT_SIGN = near([gate(/(?:@|%40|%2540)[\w\x80-\uffff-]{1,126}\./, ['@', '%'])]);

export const email: Detector = {
  gates: AT_SIGN.gates,
  find(text, hint, report, scan) {
    scan.eachMatch(AT_DOMAIN, AT_SIGN, text, ({ 1: wide, index }, wideEnd) => {
      const domainStart = wideEnd - wide.length;
      const domain = matchAt(ASCII_DOMAIN, text, domainStart)?.[0] ?? wide;
      const name = matchAt(NAME, text, index)?.[1].replace(NOT_OF_THE_NAME, '');
      const end = domainStart + domain.length;
      if (name && isAddress(text, name, domain, index, hint)) report(index - name.length, end);
      return end;
    });
  },
};
