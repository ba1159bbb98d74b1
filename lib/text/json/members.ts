// Applies field and path rules to a JSON text, and gives the keys and the remaining values to a `visit` callback.
import { REMOVED, type Site } from '../../strategies/mask';
import { stringify } from '../../stringify/stringify';
import type { Call } from '../call';
import { unescape } from '../escapes';
import type { Names } from '../names';
import { otherRulesFor } from '../other-rules';
import type { MaskOutputs } from '../outputs';
import { type PathState, isPartOfError, underOnly } from '../path-state';
import { type Rule, Span } from '../span';
import { hintOfNumber } from '../units';
import { applyMask, toJson } from '../writer';
import { type Container, JsonNames } from './names';
import { type JsonTokens, Token, parseValue } from './tokens';

export interface MemberRules {
  readonly names: Names | undefined;
  readonly paths: PathState | undefined;
  /** The line is a log entry, whose `level` survives any rule. */
  readonly isEntry: boolean;
  readonly outputs: MaskOutputs | undefined;
}

interface OpenContainer extends Container {
  readonly paths: PathState | undefined;
  count: number;
  /** The end of the previous member, or 0 while every member so far has been removed. */
  keptUntil: number;
}

export function findMembers(
  text: string,
  tokens: JsonTokens,
  { names, paths, isEntry, outputs }: MemberRules,
  call: Call,
  spans: Span[],
  visit: (token: number, key: string) => void,
): void {
  const { kinds, starts, ends } = tokens;
  const frames: OpenContainer[] = [{ token: 0, key: '', parent: undefined, paths, count: 0, keptUntil: 0 }];
  const fields = new JsonNames(text, tokens, names ?? (() => undefined));
  const rawOf = (token: number): string => text.slice(starts[token], ends[token]);

  function hide(
    rule: Rule,
    token: number,
    key: string | number,
    frame: OpenContainer,
    memberStart: number,
  ): boolean {
    const raw = rawOf(token);
    const value = parseValue(raw);
    if (outputs?.has(typeof value === 'string' ? value : raw, String(key))) return true;
    const maskObject = (object: object): unknown =>
      parseValue(call.searchValue(stringify(object), String(key), frame.paths?.step(String(key))).masked);
    const site: Site = {
      budget: call.budget,
      otherRules: otherRulesFor(rule, String(key), call, maskObject),
      context: () => ({
        key: String(key),
        path: [...frames.slice(1).map((outer) => outer.key), key],
        parent: parseValue(rawOf(frame.token)),
      }),
    };
    const result = applyMask(rule, value, site, call);
    const span = new Span(
      starts[token],
      ends[token],
      rule,
      result === REMOVED ? '' : result === value ? raw : toJson(result, rule, call),
    );
    span.isToken = true;
    spans.push(span);
    if (result !== REMOVED) return true;
    // A removed member takes the comma before it along, or the comma after it if no earlier member is left.
    const next = starts[tokens.lastOf(token) + 1];
    span.start = frame.keptUntil || memberStart;
    if (!frame.keptUntil && next < ends[frame.token]) span.end = next;
    return false;
  }

  for (let token = 1; token < kinds.length; token++) {
    while (starts[token] >= ends[frames[frames.length - 1].token]) frames.pop();
    const frame = frames[frames.length - 1];
    const memberStart = starts[token];
    const hasKey = kinds[token] === Token.Key;
    const key = hasKey ? unescape(text.slice(memberStart + 1, ends[token++] - 1)) : frame.count++;
    const state = frame.paths?.step(String(key));
    const isContainer = kinds[token] >= Token.Object;
    let rule =
      state?.rule ?? (text[starts[token]] === 'n' ? undefined : names && fields.ruleFor(token, key, frame));
    if (state?.unlisted && !isPartOfError(key, () => fields.membersOf(frame.token)))
      rule = underOnly(call.withPolicyMask(state.unlisted), rule, !isContainer);
    // No exemption covers a known value.
    const isIdle = rule?.mask.kind === 'none' && (isContainer || call.knownIn(rawOf(token)));
    if (isIdle || (isEntry && key === 'level' && frames.length === 1)) rule = undefined;

    const isKept = !rule || hide(call.withPolicyMask(rule), token, key, frame, memberStart);
    if (isKept || frame.keptUntil) frame.keptUntil = ends[token];
    if (isKept && hasKey) visit(token - 1, '');
    if (rule) token = tokens.lastOf(token);
    else if (isContainer) frames.push({ token, key, parent: frame, paths: state, count: 0, keptUntil: 0 });
    else if (typeof key === 'string' && kinds[token] === Token.Literal)
      visit(
        token,
        hintOfNumber(key, () => fields.membersOf(frame.token)),
      );
    else visit(token, String(hasKey ? key : frame.key));
  }
}
