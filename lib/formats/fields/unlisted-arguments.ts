// Under `only`, an argument that is a single value has no path by which it could be allowed.
import { isSingleValue } from '../../data/only';
import type { Walk } from '../../data/walk';
import { repeatsInLine } from '../../repeats';
import { HIDDEN } from '../../strategies/mask';
import { isDistinctive } from '../../text/context';
import type { HiddenValue } from '../../text/hidden';
import type { PathState } from '../../text/path-state';
import { merge, resolve, write } from '../../text/writer';
import { type Message, TOKEN } from './arguments';

/** Hides such arguments, also where splat() has already written them into the message. */
export function withoutUnlisted<M extends Message>(
  message: M,
  given: readonly unknown[],
  walk: Walk,
  paths: PathState | undefined,
): M {
  const rule = paths?.unlisted;
  if (!rule) return message;
  const hidden: HiddenValue[] = [];
  const args = given.map((value, index) => {
    const isShown = value === undefined || typeof value === 'function' || !isSingleValue(value);
    if (isShown || walk.outputs?.has(value, 'splat')) return message.args[index];
    hidden.push({ key: 'splat', rule, value, result: HIDDEN, path: ['splat', index] });
    return HIDDEN;
  });
  if (!hidden.length) return message;
  walk.ledger.addAll(hidden);

  const isTemplate = TOKEN.test(message.text);
  const found = repeatsInLine(hidden).find(message.text) ?? [];
  const spans = merge(
    message.text,
    found.filter(({ start, end }) => !isTemplate || isDistinctive(message.text.slice(start, end))),
  );
  resolve(message.text, spans, walk.call);
  let count = 0;
  // %d would make NaN of the stars.
  const text = write(message.text, spans).replace(new RegExp(TOKEN, 'g'), (token) =>
    token !== '%%' && args[count++] === HIDDEN && /[dif]/.test(token) ? '%s' : token,
  );
  return { ...message, text, args };
}
