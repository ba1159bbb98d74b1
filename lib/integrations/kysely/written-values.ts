// A value on its way into a column, down to the members of its JSON: tokens are restored, and masks are refused.
import type { Engine } from '../../masker/engine';
import type { Keys } from '../../strategies/keys';
import { revealWith } from '../../strategies/token';
import type { PathState } from '../../text/path-state';
import type { Rule } from '../../text/span';
import { applyMask } from '../../text/writer';
import { MaskedColumnError } from './columns';
import { mapJsonText } from './json-values';
import { nameKey } from './nodes';

/** A column, or a member of its JSON. */
interface Place {
  readonly path: readonly string[];
  /** The items of an array have the array's key. */
  readonly key: string;
  readonly holder: object;
  readonly state: PathState | undefined;
  /** The rule that hides the object or array that it is in. */
  readonly inherited?: Rule;
}

function parsed(text: string): unknown {
  try {
    return /^\s*[{["]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export class WrittenValues {
  private readonly listed: ReadonlySet<string>;

  constructor(
    private readonly engine: Engine,
    private readonly keys: readonly Keys[],
    tokenColumns: readonly string[],
  ) {
    this.listed = new Set(tokenColumns.map(nameKey));
  }

  /** What to store at a path that starts with a column. It is the value itself unless a token was restored. */
  toStore(path: readonly string[], value: unknown): unknown {
    const row: Place = { path: [], key: '', holder: {}, state: this.engine.policy.paths };
    const place = path.reduce((outer, step) => this.within(outer, {}, step, /^\d+$/.test(step)), row);
    return this.visit(place, value, []);
  }

  private within(outer: Place, holder: object, step: string, isItem: boolean): Place {
    return {
      path: [...outer.path, step],
      key: isItem ? outer.key : step,
      holder,
      state: outer.state?.step(step),
      inherited: outer.path.length ? this.namedRule(outer, holder) : undefined,
    };
  }

  private visit(place: Place, value: unknown, outer: readonly object[]): unknown {
    if (typeof value === 'string') return this.text(place, value);
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || outer.includes(value))
      return value;
    const { toJSON } = value as { toJSON?: unknown };
    const data: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
    if (typeof data !== 'object' || !data) return value;
    const isArray = Array.isArray(data);
    let isChanged = false;
    const entries = Object.entries(data).map(([step, member]: [string, unknown]) => {
      const stored = this.visit(this.within(place, data, step, isArray), member, [...outer, value]);
      isChanged ||= !Object.is(stored, member);
      return [step, stored] as const;
    });
    if (!isChanged) return value;
    return isArray ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  private text(place: Place, text: string): unknown {
    const plain = revealWith(this.keys, text);
    if (plain !== undefined) return this.hidesAgain(place, plain, text) ? plain : text;
    if (this.isMask(place, text))
      throw new MaskedColumnError(
        `${place.path.filter(Boolean).join('.')} was given its own mask, which would overwrite the real value. Fix: leave masked columns out when you save a row, and set the members of a JSON column one by one`,
      );
    const data = parsed(text);
    const stored = this.visit(place, data, []);
    if (stored === data) return text;
    if (typeof stored === 'string') return JSON.stringify(stored);
    return mapJsonText(text, (value, path) =>
      typeof value === 'string'
        ? path.reduce<unknown>(
            (holder, step) => (holder as Record<string, unknown> | undefined)?.[step],
            stored,
          )
        : value,
    );
  }

  private namedRule({ key, holder, state, inherited }: Place, value: unknown): Rule | undefined {
    const rule = state?.rule ?? this.engine.policy.leaves.ruleFor(key, value, holder);
    return inherited && inherited.mask.kind !== 'none' ? inherited : rule;
  }

  private ruleOf(place: Place, text: string): Rule | undefined {
    const rule = place.state?.unlisted ?? this.namedRule(place, text);
    return rule?.mask.kind === 'none' ? undefined : rule;
  }

  private hidesAgain(place: Place, plain: string, token: string): boolean {
    const { engine } = this;
    // A detector may turn the value into this token wherever it stands.
    return (
      this.listed.has(nameKey(place.path[0])) ||
      !!this.ruleOf(place, plain) ||
      engine.text(plain, engine.startResponse()) === token
    );
  }

  /** Whether the text is what the place's mask makes of some value. */
  private isMask(place: Place, text: string): boolean {
    const rule = this.engine.policy.enabled && text ? this.ruleOf(place, text) : undefined;
    if (!rule || rule.mask.kind === 'custom') return false;
    const call = this.engine.startResponse();
    const { key, path } = place;
    const site = { budget: call.budget, context: () => ({ key, path: [...path], parent: undefined }) };
    const originals = /[*•#]/.test(text)
      ? ['0', 'x'].map((char) => text.replace(/[*•#]/g, char))
      : [`${text}x`];
    return originals.some((original) => applyMask(rule, original, site, call) === text);
  }
}
