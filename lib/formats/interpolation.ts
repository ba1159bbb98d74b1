// A splat() that comes after mask() can join a harmless template and a harmless argument into a secret.
import { format } from 'node:util';
import { SPLAT } from 'triple-beam';
import type { Info } from './info';

const TOKEN = /%[scdjifoO%]/g;

/**
 * If the message would hold something to hide once its arguments are filled in, as `password=%s` would,
 * gives the message filled in and masked, and the arguments that are left.
 */
export function interpolated(
  info: Info,
  masked: Info,
  mask: (text: string) => string,
): { message: string; splat: unknown[] } | undefined {
  const { message } = info;
  const [given, splat] = [info[SPLAT], masked[SPLAT]];
  if (typeof message !== 'string' || !message.includes('%') || !Array.isArray(given) || !Array.isArray(splat))
    return undefined;
  let count = 0;
  // A masked number is text, which %d would turn into NaN.
  const template = message.replace(TOKEN, (token) =>
    token === '%%' || typeof given[count] === typeof splat[count++] ? token : '%s',
  );
  if (!count || !splat.length) return undefined;
  const used = splat.slice(0, count);
  const filled = mask(format(template, ...used));
  return filled === format(masked.message, ...used)
    ? undefined
    : { message: filled, splat: splat.slice(count) };
}
