// A serialiser with a schema reads getters, drops keys and coerces types. So what it wrote is masked, not what it
// was given, and each part of that is linked to the object that it came from, for that object's marks.
import { anyMarks, marksOf } from '../../data/marks';
import { FOUR_STARS } from '../../strategies/mask';
import { type Bag, isObject, put } from '../../support/objects';
import { Ledger } from '../../text/ledger';
import { MovedMarks } from './moved-marks';
import type { RequestFields } from './requests';

interface Link {
  readonly owner: object;
  /** The keys whose values marks have already hidden. */
  readonly skippedKeys: Set<string>;
}

const CLASS_MARK = { kind: 'mark', name: 'a class mark', mask: FOUR_STARS } as const;

export const jsonOf = (value: unknown): unknown =>
  isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;

export class Links extends Map<object, Link> {
  /** The parsed JSON no longer says what its text did. */
  hasChanged = false;
  /** The values that were hidden here. */
  readonly ledger = new Ledger();
  /** The parts that have nothing at their place in the source. */
  private readonly unlinked: (readonly [holder: Bag, key: string])[] = [];

  /** `byMarks` masks a value by its class marks alone. */
  constructor(
    private readonly byMarks: (value: unknown, ledger?: Ledger) => unknown,
    private readonly unseal: RequestFields['unseal'],
  ) {
    super();
  }

  /** The JSON was made from the last source. Where a hook or a serialiser has moved data, its marks follow the values. */
  linkAll(parsed: unknown, sources: readonly unknown[]): unknown {
    const root = { '': this.link(parsed, sources.at(-1)) };
    const places = sources.length > 1 ? [[root, ''] as const] : this.unlinked;
    if (!anyMarks() || !places.length) return root[''];
    const ledger = new Ledger();
    for (const source of sources) this.byMarks(source, ledger);
    const moved = new MovedMarks(ledger.secrets());
    const follow = (holder: Bag, key: string): void => {
      const value = holder[key];
      // An instance that is still in its place speaks for its own fields.
      const owner = this.get(holder)?.owner;
      const isOwned = owner && key in owner && marksOf(Object.getPrototypeOf(owner));
      const result = isOwned ? undefined : moved.resultFor(key, value);
      if (result) {
        if (!this.has(holder)) this.set(holder, { owner: holder, skippedKeys: new Set() });
        this.get(holder)!.skippedKeys.add(key);
        put(holder, key, this.hiddenAs(key, result.shown));
      } else if (isObject(value)) for (const name of Object.keys(value)) follow(value, name);
    };
    for (const [holder, key] of places) follow(holder, key);
    return root[''];
  }

  private hiddenAs(key: string, result: unknown): unknown {
    this.ledger.addValue(key, CLASS_MARK, undefined, result);
    return this.changed(result);
  }

  /** `marked` is the source's masked copy, if an object around it needed one. */
  private link(parsed: unknown, source: unknown, key = '', marked?: unknown): unknown {
    if (typeof source === 'bigint' && typeof parsed === 'number') return source;
    if (!isObject(source)) {
      if (isObject(parsed)) for (const name of Object.keys(parsed)) this.unlinked.push([parsed, name]);
      return parsed;
    }
    const unsealed = this.unseal ? this.unseal(source, key) : source;
    if (unsealed !== source) return this.changed(unsealed);

    // toJSON and toString may give out a marked value under another name.
    const copy =
      marked ?? (anyMarks() && (source.toJSON || !isObject(parsed)) ? this.byMarks(source) : source);
    if (!isObject(parsed))
      return copy === source ? parsed : this.changed(source.toJSON ? jsonOf(copy) : String(copy));
    const json = Object(jsonOf(source)) as Bag;
    const shown = copy === source ? undefined : (Object(jsonOf(copy)) as Bag);
    const skippedKeys = new Set<string>();
    this.set(parsed, { owner: source, skippedKeys });
    for (const name of Object.keys(parsed)) {
      const isHidden = shown !== undefined && !isObject(shown[name]) && !Object.is(shown[name], json[name]);
      if (isHidden) skippedKeys.add(name);
      if (!(name in json)) this.unlinked.push([parsed, name]);
      const hint = Array.isArray(parsed) ? key : name;
      put(
        parsed,
        name,
        isHidden
          ? this.hiddenAs(name, shown[name])
          : this.link(parsed[name], json[name], hint, shown?.[name]),
      );
    }
    return parsed;
  }

  private changed(value: unknown): unknown {
    this.hasChanged = true;
    return value;
  }
}
