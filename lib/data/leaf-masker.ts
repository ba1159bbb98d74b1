// Applies the rules that read text to the keys and the simple values of data.
import type { Call } from '../text/call';
import type { GateSet } from '../text/gates';
import type { Rule, Span } from '../text/span';
import type { TextMasker } from '../text/text-masker';
import type { Fields } from './fields';
import type { Findings } from './findings';
import { KeyCache } from './key-cache';

export interface KeyVerdict {
  readonly rule: Rule | undefined;
  /** A text rule may find something in the key, or in its value because of the key. */
  readonly isTraced: boolean;
}

const ORDINARY: KeyVerdict = { rule: undefined, isTraced: false };

export interface LeafRules {
  readonly text: TextMasker;
  readonly fields: Fields | undefined;
  /** Passes every string in which a text rule may find something. Nothing if the policy has no such rules. */
  readonly gateSet: GateSet | undefined;
  /** Passes the keys and values of interest to patterns that spell out JSON, such as `"SSN":"(.*?)"`. */
  readonly jsonGates: GateSet | undefined;
  /** A key can make its value a secret, as it does for an AWS key. */
  readonly readsHints: boolean;
}

export type Simple = string | number | bigint | boolean;

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;
const quoted = (text: string): string => (NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`);

function valueOfMember(json: string, head: string, otherwise: unknown): unknown {
  const written = json.slice(head.length + 1, -2);
  if (
    json.startsWith(head) &&
    json[head.length] === '"' &&
    json.endsWith('"}') &&
    !NEEDS_ESCAPE.test(written)
  )
    return written;
  try {
    return Object.values(JSON.parse(json) as object)[0];
  } catch {
    // NaN and Infinity are no JSON.
    return otherwise;
  }
}

export class LeafMasker {
  private readonly keys = new KeyCache<KeyVerdict>();
  /** Whether any rule looks at keys or at text. */
  readonly isActive: boolean;

  constructor(private readonly rules: LeafRules) {
    this.isActive = rules.gateSet !== undefined;
  }

  verdict(key: string): KeyVerdict {
    const known = this.keys.get(key);
    if (known !== undefined) return known;
    const rule = this.rules.fields?.lookUp(key);
    // A key that a rule may hide is not remembered.
    if (this.rules.gateSet!.test(key)) return { rule, isTraced: true };
    return this.keys.set(key, rule ? { rule, isTraced: false } : ORDINARY);
  }

  isOrdinary(key: string): boolean {
    return this.verdict(key) === ORDINARY;
  }

  /** Whether the value is simple, and no rule for text can find anything in it. */
  isHarmless(value: unknown, lineLength: number): boolean {
    if (typeof value === 'string')
      return !this.isActive || (value.length <= lineLength && !this.mayHold(value));
    if (typeof value === 'number' || typeof value === 'bigint')
      return !this.isActive || !this.mayHold(`${value}`);
    return value === null || (typeof value !== 'object' && typeof value !== 'function');
  }

  private mayHold(text: string): boolean {
    return this.rules.gateSet !== undefined && this.rules.gateSet.test(text);
  }

  /** The value itself if nothing in it is hidden. Throws if it cannot be masked. */
  mask(value: Simple, key: string, isTraced: boolean, call: Call, findings: Findings | undefined): unknown {
    const { text: masker, jsonGates } = this.rules;
    const text = typeof value === 'string' ? value : String(value);
    const isSuspect =
      text.length > call.limits.lineLength ||
      (isTraced && this.rules.readsHints) ||
      this.mayHold(text) ||
      findings?.echo !== undefined;
    if (!isSuspect && !isTraced) return value;

    const masked = isSuspect
      ? masker.mask(text, { hint: key, echo: findings?.echo, onEdits: findings?.noteEdits }, call)
      : text;
    const alone = masked === text ? value : masked;
    const needsKey =
      jsonGates !== undefined && ((isTraced && jsonGates.test(key)) || (isSuspect && jsonGates.test(text)));
    return needsKey ? this.maskAsMember(value, key, alone, call, findings) : alone;
  }

  /** Masks the value as `json()` would write it, key and all. */
  private maskAsMember(
    value: Simple,
    key: string,
    alone: Simple,
    call: Call,
    findings: Findings | undefined,
  ): unknown {
    const head = `{${quoted(key)}:`;
    const json = `${head}${typeof value === 'string' ? quoted(value) : String(value)}}`;
    let rule: Rule | undefined;
    const onEdits = (text: string, edits: readonly Span[]): void => {
      rule ??= edits[0]?.rule;
      findings?.noteSeen(text, edits);
    };
    const masked = this.rules.text.mask(json, { echo: findings?.echo, onEdits }, call);
    if (!rule || masked === json) return alone;
    const result = valueOfMember(masked, head, alone);
    if (String(result) === String(value)) return alone;
    if (result !== alone) findings?.noteValue(rule, key, value, result);
    return result;
  }
}
