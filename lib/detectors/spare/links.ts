// A link under a secret's name, as in `{ token: 'https://example.com/oauth/token' }`, is usually the address
// that issues the secret, and may stay in the log.
import { words } from '../names/context';
import { isKeyInLink } from '../shapes';

/** A URL or a path with no `user@` and no `#fragment`. Its query may hold only small numbers, as in `?page=2`. */
const LINK = /^(?:https?:\/\/[a-z\d.-]+(?::\d+)?|(?=\/))((?:\/[\w.{}-]*)*)(?:\?(?:\w+=\d{1,3}(?:&|$))+)?$/;
const PLAIN_SEGMENT = /^(?:[A-Z]?[a-z]{1,15}(?:[-_.][a-z]{1,15})*\d?|\.well-known|v[\d.]+|\d{1,3}|\{\w+\}|)$/;
/** Under a name such as `password` or `webhook`, the link itself may be the secret. */
const SECRET_ADDRESS = /(?:pass\w*|pwd|secret)$|hook/i;

export function isHarmlessLink(name: string, text: string): boolean {
  const path = text.length <= 512 ? LINK.exec(text)?.[1] : undefined;
  if (path === undefined || SECRET_ADDRESS.test(name) || /hook/i.test(text)) return false;
  const segments = path.split('/');
  // A long random segment may be the secret. An id such as `su_8Xk2` or a UUID does not count as one.
  if (segments.some(isKeyInLink)) return false;
  // In `otps: '/signups/su_8Xk2/otps'` the last segment repeats the field's name, so `su_8Xk2` is taken for an id.
  const last = segments.at(-1)!.replace(/\.json$/, '');
  const endsInName = PLAIN_SEGMENT.test(last) && last !== '' && words(last).at(-1) === words(name).at(-1);
  return endsInName || (text[0] !== '/' && segments.every((segment) => PLAIN_SEGMENT.test(segment)));
}
