// A link under a secret's name, as in `{ token: 'https://example.com/oauth/token' }`, mostly says where to get one.
import { words } from '../names/context';
import { isKeyInLink } from '../shapes';

/** No user, no fragment, and no parameter but small numbers. */
const LINK = /^(?:https?:\/\/[a-z\d.-]+(?::\d+)?|(?=\/))((?:\/[\w.{}-]*)*)(?:\?(?:\w+=\d{1,3}(?:&|$))+)?$/;
const PLAIN_SEGMENT = /^(?:[A-Z]?[a-z]{1,15}(?:[-_.][a-z]{1,15})*\d?|\.well-known|v[\d.]+|\d{1,3}|\{\w+\}|)$/;
/** Here the address itself may be what opens the door. */
const SECRET_ADDRESS = /(?:pass\w*|pwd|secret)$|hook/i;

export function isHarmlessLink(name: string, text: string): boolean {
  const path = text.length <= 512 ? LINK.exec(text)?.[1] : undefined;
  if (path === undefined || SECRET_ADDRESS.test(name) || /hook/i.test(text)) return false;
  const segments = path.split('/');
  // An id has a prefix or is a UUID. A long random run with neither may be the secret.
  if (segments.some(isKeyInLink)) return false;
  // In `otps: '/signups/su_8Xk2/otps'` the link ends in its own name, and what stands before that is an id.
  const last = segments.at(-1)!.replace(/\.json$/, '');
  const endsInName = PLAIN_SEGMENT.test(last) && last !== '' && words(last).at(-1) === words(name).at(-1);
  return endsInName || (text[0] !== '/' && segments.every((segment) => PLAIN_SEGMENT.test(segment)));
}
