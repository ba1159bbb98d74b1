// Applies the rules that read text to the keys and the simple values of data.
import { MaskError } from '../errors';
import type { Call, Limits } from '../text/call';
import type { FinderByKey, SpanFinder } from '../text/finders';
import type { GateSet, Gates } from '../text/gates';
import { keepsType } from '../text/json/typed-numbers';
import type { KnownValues } from '../text/known/known-values';
import { registered } from '../text/known/secrets';
import { Ledger } from '../text/ledger';
import { type Field, ruleByAny, ruleOf } from '../text/names';
import type { MaskOutputs } from '../text/outputs';
import type { Scan } from '../text/scan';
import { type Rule, Span } from '../text/span';
import { mayBeNamedBeside, namesBeside } from '../text/syntax/name-beside-value';
import type { TextMasker } from '../text/text-masker';
import type { FieldRules } from './fields';
import { KeyCache } from './key-cache';
import { type MaskedMember, type Simple, maskMember, needsJson, recordMember } from './member';

export interface KeyVerdict {
  readonly field: Field | undefined;
  /** A field rule names the key outright, and not just as a name hint. */
  readonly isNamed: boolean;
  readonly mayBeNamedBeside: boolean;
  /** No rule applies because of the key, so only the value has to be searched. */
  readonly isOrdinary: boolean;
  /** A text rule may find something in the key, or in its value because of the key. */
  readonly isSuspect: boolean;
  /** The flags of the key's gates, for the detectors that read it as the hint of its value. */
  readonly hintFlags: number;
  /** A pattern that spells out JSON may match the key together with its value. */
  readonly isInPattern: boolean;
  /** A rule finds something in the key itself. */
  readonly mayChange: boolean;
}

const ORDINARY: KeyVerdict = {
  field: undefined,
  isNamed: false,
  mayBeNamedBeside: false,
  isOrdinary: true,
  isSuspect: false,
  hintFlags: 0,
  isInPattern: false,
  mayChange: false,
};

export interface LeafRules {
  readonly text: TextMasker;
  readonly fields: FieldRules | undefined;
  /** Finds the values of those fields in text. */
  readonly names: SpanFinder | undefined;
  /** The gates of all the text rules, or `undefined` if the policy has no such rules. */
  readonly gateSet: Gates | undefined;
  /** The gates to use in place of `gateSet` once secrets have been registered. */
  readonly withRegistered: () => Gates;
  readonly known: KnownValues | undefined;
  /** The gates of the patterns that spell out JSON, such as `"SSN":"(.*?)"`. */
  readonly jsonGates: GateSet;
  /** The flags of `jsonGates` in `gateSet`. Other gates may share these flags. */
  readonly jsonFlags: number;
  /** The flags of the fields' names in `gateSet`. */
  readonly nameFlags: number;
  /** The regex rules that spell out a backslash, as those for escaped JSON do. */
  readonly escapeRules: ReadonlySet<Rule>;
  /** A key can make its value a secret, as it does for an AWS key. */
  readonly readsHints: boolean;
  readonly limits: Limits;
  /** A regex may match in the text of a date, as no built-in detector does. */
  readonly readsDates: boolean;
  /** A pattern may match in the word `true` or `false`. */
  readonly readsBooleans: boolean;
}

/** The walk that a leaf is part of. */
export interface LeafContext {
  readonly call: Call;
  readonly ledger: Ledger;
  readonly outputs: MaskOutputs | undefined;
  readonly repeats: FinderByKey | undefined;
}

export class LeafMasker {
  private keys = new KeyCache<KeyVerdict>();
  /** The last key with an id in it. It will hardly come again, but the walk asks about each key several times. */
  private lastWithId: { readonly key: string; readonly verdict: KeyVerdict } | undefined = undefined;
  private gates: Gates | undefined;
  private registeredVersion = 0;
  /** A pattern such as `"adult":(true|false)` may be known by its value alone. */
  readonly readsBooleans: boolean;
  readonly text: TextMasker;

  constructor(readonly rules: LeafRules) {
    this.gates = rules.gateSet;
    this.text = rules.text;
    this.readsBooleans =
      rules.readsBooleans || !!(rules.jsonGates.scan('true') ?? rules.jsonGates.scan('false'));
  }

  /** Whether any rule looks at keys or at text. */
  get isActive(): boolean {
    return this.gates !== undefined;
  }

  /** Forgets which keys were harmless, if a secret has been registered since the last call. */
  catchUp(): void {
    if (this.registeredVersion === registered.version) return;
    this.registeredVersion = registered.version;
    this.gates = this.rules.withRegistered();
    this.keys = new KeyCache();
    this.lastWithId = undefined;
  }

  verdict(key: string): KeyVerdict {
    return this.gates === undefined ? ORDINARY : (this.keys.get(key) ?? this.newVerdict(key, this.gates));
  }

  private newVerdict(key: string, gates: Gates): KeyVerdict {
    if (this.lastWithId?.key === key) return this.lastWithId.verdict;
    const { fields, limits, known } = this.rules;
    const flags = gates.flagsOf(key);
    const isSuspect = flags !== 0;
    const field = fields?.fieldOf(key);
    const isBeside = fields !== undefined && mayBeNamedBeside(key);
    if (!field && !isBeside && !isSuspect) return this.keys.set(key, ORDINARY);
    const verdict = {
      field,
      isNamed: field !== undefined && !field[0].isHint,
      mayBeNamedBeside: isBeside,
      isOrdinary: false,
      isSuspect,
      hintFlags: this.rules.readsHints ? flags : 0,
      isInPattern: this.isInPattern(key, flags),
      mayChange: isSuspect && this.text.mayChange(key, limits, known),
    };
    // A key that a rule may hide is not remembered.
    if (verdict.mayChange) return verdict;
    if (!/\d{4}/.test(key)) return this.keys.set(key, verdict);
    this.lastWithId = { key, verdict };
    return verdict;
  }

  private isInPattern(text: string, flags: number): boolean {
    return (flags & this.rules.jsonFlags) !== 0 && this.rules.jsonGates.scan(text) !== undefined;
  }

  /** The field rule for a member, by its key or by a name beside it: `{ name: 'password', value: 'x' }`. */
  ruleFor(key: string, value: unknown, holder: object): Rule | undefined {
    const { field, mayBeNamedBeside: isBeside } = this.verdict(key);
    const rule = field && ruleOf(field, { name: key, value, holder: () => holder });
    return rule ?? (isBeside ? this.ruleByAny(namesBeside(key, value, holder), value) : undefined);
  }

  ruleByAny(names: readonly string[], value: unknown): Rule | undefined {
    return names.length && value !== null ? ruleByAny(this.rules.fields!.fieldOf, names, value) : undefined;
  }

  /** Undefined if no text rule can find anything in the value. */
  scan(value: Simple, key: string, call: Call, hintFlags = 0): Scan | undefined {
    const { gates } = this;
    if (gates === undefined) return undefined;
    if (typeof value !== 'string') return gates.scan(`${value}`, hintFlags);
    if (value.length > call.limits.lineLength) throw new MaskError('lineLength', 'limits.lineLength');
    if (call.isHarmless(value, key)) return undefined;
    const scan = gates.scan(value, hintFlags);
    if (!scan) call.noteHarmless(value, key);
    return scan;
  }

  /** Whether the value is a string in which no text rule can find anything under this key. */
  isHarmlessText(value: unknown, key: string, call: Call): boolean {
    if (typeof value !== 'string' || value.length > call.limits.lineLength) return false;
    return this.gates?.scan(value, this.verdict(key).hintFlags) === undefined;
  }

  /** Whether any text rule may find something in the text. */
  isSuspect(text: string): boolean {
    return this.gates?.scan(text) !== undefined;
  }

  /** Whether the text holds anything that a rule looks for, be it only a word such as "phone". */
  passesAnyGate(text: string): boolean {
    return !!this.gates?.flagsOf(text);
  }

  /** Whether the text may hold the name of a field. */
  holdsName(text: string): boolean {
    return ((this.gates?.scan(text)?.flags ?? 0) & this.rules.nameFlags) !== 0;
  }

  /**
   * Masks a leaf. Returns the same value if nothing is hidden, and throws if the value cannot be masked. The `key` of an
   * item is that of its list. The detectors take the `hint` for the value's name.
   */
  mask(
    value: Simple,
    key: string,
    context: LeafContext,
    knownScan?: Scan,
    isItem = false,
    hint = key,
  ): unknown {
    const { call, ledger, outputs, repeats } = context;
    const verdict = key ? this.verdict(key) : ORDINARY;
    if (typeof value === 'boolean' && !verdict.isSuspect) {
      const member = this.readsBooleans && maskMember(key, value, this.text, call, outputs);
      return member ? recordMember(member, ledger) : value;
    }
    const scan = knownScan ?? this.scan(value, key, call, verdict.hintFlags);
    if (!scan && !verdict.isInPattern && !repeats) return value;
    const text = typeof value === 'string' ? value : String(value);
    if (!repeats && outputs?.has(text, key)) return value;

    const isInPattern = verdict.isInPattern || (scan && this.isInPattern(text, scan.flags));
    const member = isInPattern ? maskMember(key, value, this.text, call, outputs) : undefined;
    const isForField = member !== undefined && this.holdsForField(member, call);
    if (isForField && !(isItem && scan)) {
      const result = recordMember(member, ledger);
      if (!Object.is(result, value)) return result;
    }
    if (!scan && !repeats) return value;
    const start = ledger.checkpoint();
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    let staysNumber = false;
    const onEdits = (before: string, edits: readonly Span[]): void => {
      ledger.addText(key, before, edits);
      staysNumber ||= isNumber && edits.some((edit) => keepsType(edit, call));
    };
    const masked = this.text.mask(text, { hint, scan, outputs, repeats: repeats?.(key), onEdits }, call);
    if (!outputs && !member && !ledger.hasRecords(start)) call.noteHarmless(text, hint);
    if (isForField && isItem && scan) {
      // No JSON has an item right after its key, so that reading may not keep another rule from its match.
      const rest = maskMember(
        key,
        masked === text ? value : masked,
        this.text,
        call,
        ledger.outputs(start, outputs),
      );
      if (rest) return recordMember(rest, ledger);
    }
    if (masked === text) return value;
    if (staysNumber) return 0;
    // The member was masked without the repeats.
    if (member && !isForField && !repeats?.(key).find(text)?.length)
      ledger.addJsonForm(masked, String(member.result), member.found);
    return masked;
  }

  /** A regex reads a string as it is. What it does only to the string's escapes holds only for a JSON line. */
  private holdsForField(member: MaskedMember, call: Call): boolean {
    return typeof member.value !== 'string' || needsJson(member, this.text, this.rules.escapeRules, call);
  }
}
