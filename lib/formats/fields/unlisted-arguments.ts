// Under `only`, an argument that is a single value has no path by which it could be allowed.
import { isSingleValue } from '../../data/only';
import type { Walk } from '../../data/walk';
import { repeatsInLine } from '../../repeats';
import { type MaskContext, REMOVED } from '../../strategies/mask';
import type { Call } from '../../text/call';
import { isDistinctive } from '../../text/context';
import type { HiddenValue } from '../../text/hidden';
import { otherRulesFor } from '../../text/other-rules';
import type { PathState } from '../../text/path-state';
import type { Rule } from '../../text/span';
import { applyMask, merge, resolve, write } from '../../text/writer';
import { type Message, TOKEN, withoutNewTokens } from './arguments';

/** A removed argument becomes `''`, so that the others keep their places. */
function maskArgument(rule: Rule, value: unknown, index: number, call: Call): unknown {
  const context = (): MaskContext => ({ key: 'splat', path: ['splat', index], parent: undefined });
  const otherRules = otherRulesFor(rule, '', call);
  const result = applyMask(rule, value, { budget: call.budget, otherRules, context }, call);
  return result === REMOVED ? '' : result;
}

/** Hides such arguments, also where splat() has already written them into the message. */
export function withoutUnlisted<M extends Message>(
  message: M,
  given: readonly unknown[],
  walk: Walk,
  paths: PathState | undefined,
): M {
  if (!paths?.unlisted) return message;
  const rule = walk.call.withPolicyMask(paths.unlisted);
  const hidden: HiddenValue[] = [];
  const args = given.map((value, index) => {
    const isShown = value === undefined || typeof value === 'function' || !isSingleValue(value);
    if (isShown || walk.outputs?.has(value, 'splat')) return message.args[index];
    const result = maskArgument(rule, value, index, walk.call);
    hidden.push({ key: 'splat', rule, value, result, path: ['splat', index] });
    return result;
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
  if (isTemplate) for (const span of spans) span.text = withoutNewTokens(span.text!);
  const isMasked = (index: number): boolean => typeof args[index] === 'string' && isSingleValue(given[index]);
  let count = 0;
  // %d would make NaN of the stars.
  const text = write(message.text, spans).replace(new RegExp(TOKEN, 'g'), (token) =>
    token !== '%%' && isMasked(count++) && /[dif]/.test(token) ? '%s' : token,
  );
  return { ...message, text, args };
}
