// Applies the rules that read text to the keys and the simple values of data.
import { quoted, toKeep } from '../support/members';
import type { Call } from '../text/call';
import type { SpanFinder } from '../text/find';
import type { GateSet } from '../text/gates';
import { type Hidden, type HiddenText, notingIn } from '../text/hidden';
import type { Rule } from '../text/span';
import type { TextMasker } from '../text/text-masker';
import type { Written } from '../text/written';
import type { Fields } from './fields';
import { KeyCache } from './key-cache';

export interface KeyVerdict {
  readonly rule: Rule | undefined;
  /** A text rule may find something in the key, or in its value because of the key. */
  readonly isTraced: boolean;
  /** Many keys always have the same string. This is the first one in which no rule found anything. */
  harmless: string | null | undefined;
}

const ORDINARY: KeyVerdict = { rule: undefined, isTraced: false, harmless: null };

export interface LeafRules {
  readonly text: TextMasker;
  readonly fields: Fields | undefined;
  /** Passes every string in which a text rule may find something. Nothing if the policy has no such rules. */
  readonly gateSet: GateSet | undefined;
  /** Passes the keys and values of interest to patterns that spell out JSON, such as `"SSN":"(.*?)"`. */
  readonly jsonGates: GateSet | undefined;
  /** A key can make its value a secret, as it does for an AWS key. */
  readonly readsHints: boolean;
  /** A regex may match in the text of a date, as no built-in detector does. */
  readonly readsDates: boolean;
}

/** Finds, in the value of a key, what was hidden elsewhere. */
export type Sought = (key: string) => SpanFinder;

/** The walk that a leaf is part of. */
export interface LeafContext {
  readonly call: Call;
  readonly hidden: Hidden[];
  readonly written: Written | undefined;
  readonly sought: Sought | undefined;
}

export type Simple = string | number | bigint | boolean;

function valueOfMember(json: string, head: string, otherwise: Simple): unknown {
  const written = json.slice(head.length + 1, -2);
  if (json === `${head}${quoted(written)}}`) return written;
  try {
    return Object.values(JSON.parse(json) as object)[0];
  } catch {
    // NaN and Infinity are no JSON.
    return otherwise;
  }
}

export class LeafMasker {
  private readonly keys = new KeyCache<KeyVerdict>();
  private readonly gates: GateSet | undefined;
  readonly text: TextMasker;
  /** Whether any rule looks at keys or at text. */
  readonly isActive: boolean;

  constructor(readonly rules: LeafRules) {
    this.gates = rules.gateSet;
    this.text = rules.text;
    this.isActive = this.gates !== undefined;
  }

  verdict(key: string): KeyVerdict {
    if (this.gates === undefined) return ORDINARY;
    const known = this.keys.get(key);
    if (known !== undefined) return known;
    const rule = this.rules.fields?.lookUp(key);
    // A key that a rule may hide is not remembered.
    if (this.gates.test(key)) return { rule, isTraced: true, harmless: null };
    return this.keys.set(key, { rule, isTraced: false, harmless: undefined });
  }

  /** Whether the value is simple, and no rule for text can find anything in it. */
  isHarmless(value: unknown, lineLength: number, key = ORDINARY): boolean {
    const { gates } = this;
    if (typeof value === 'string') {
      if (gates === undefined || value === key.harmless) return true;
      if (value.length > lineLength || gates.test(value)) return false;
      if (key.harmless === undefined) key.harmless = toKeep(value);
      return true;
    }
    if (typeof value === 'number' || typeof value === 'bigint')
      return gates === undefined || !gates.test(`${value}`);
    return value === null || (typeof value !== 'object' && typeof value !== 'function');
  }

  /** The value itself if nothing in it is hidden. Throws if it cannot be masked. */
  mask(value: Simple, key: string, context: LeafContext): unknown {
    const { call, hidden, written, sought } = context;
    const { jsonGates, readsHints } = this.rules;
    const { isTraced } = key ? this.verdict(key) : ORDINARY;
    if (typeof value === 'boolean' && !isTraced) return value;
    const text = typeof value === 'string' ? value : String(value);
    const isSuspect = (isTraced && readsHints) || !this.isHarmless(text, call.limits.lineLength);
    if (!isSuspect && !isTraced && !sought) return value;
    if (!sought && written?.has(text)) return value;

    if (jsonGates && ((isTraced && jsonGates.test(key)) || (isSuspect && jsonGates.test(text)))) {
      const result = this.maskAsMember(value, key, context);
      if (String(result) !== text) return result;
    }
    if (!isSuspect && !sought) return value;
    const scope = { hint: key, written, sought: sought?.(key), onEdits: notingIn(hidden, key) };
    const masked = this.text.mask(text, scope, call);
    return masked === text ? value : masked;
  }

  /** Masks the value as `json()` would write it, key and all. */
  private maskAsMember(value: Simple, key: string, { call, hidden, written }: LeafContext): unknown {
    const head = `{${quoted(key)}:`;
    const json = `${head}${typeof value === 'string' ? quoted(value) : String(value)}}`;
    const count = hidden.length;
    const masked = this.text.mask(json, { written, onEdits: notingIn(hidden, key) }, call);
    if (masked === json) return value;
    const result = valueOfMember(masked, head, value);
    const { rule } = (hidden[count] as HiddenText).edits[0];
    if (String(result) !== String(value)) hidden.push({ key, rule, value, result });
    return result;
  }
}
