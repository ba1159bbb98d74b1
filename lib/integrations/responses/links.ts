// A serialiser with a schema reads getters, drops keys and coerces types. So what it wrote is masked, not what it
// was given, and each part of that is linked to the object that it came from, for that object's marks.
import { type Bag, isObject, put } from '../../data/copies';
import { anyMarks } from '../../data/marks';
import type { RequestFields } from './requests';

interface Link {
  readonly owner: object;
  /** The keys whose values marks have already hidden. */
  readonly settled: Set<string>;
}

const jsonOf = (value: unknown): unknown =>
  isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;

export class Links extends Map<object, Link> {
  /** The parsed JSON no longer says what its text did. */
  hasChanged = false;

  /** `byMarks` masks a value by its class marks alone. */
  constructor(
    private readonly byMarks: (value: unknown) => unknown,
    private readonly unseal: RequestFields['unseal'],
  ) {
    super();
  }

  /** `marked` is the source's masked copy, if an object around it needed one. */
  link(parsed: unknown, source: unknown, key = '', marked?: unknown): unknown {
    if (typeof source === 'bigint' && typeof parsed === 'number') return source;
    if (!isObject(source)) return parsed;
    const unsealed = this.unseal ? this.unseal(source, key) : source;
    if (unsealed !== source) return this.changed(unsealed);

    // toJSON and toString may give out a marked value under another name.
    const copy =
      marked ?? (anyMarks() && (source.toJSON || !isObject(parsed)) ? this.byMarks(source) : source);
    if (!isObject(parsed))
      return copy === source ? parsed : this.changed(source.toJSON ? jsonOf(copy) : String(copy));
    const json = Object(jsonOf(source)) as Bag;
    const shown = copy === source ? undefined : (Object(jsonOf(copy)) as Bag);
    const settled = new Set<string>();
    this.set(parsed, { owner: source, settled });
    for (const name of Object.keys(parsed)) {
      const isHidden = shown !== undefined && !isObject(shown[name]) && !Object.is(shown[name], json[name]);
      if (isHidden) settled.add(name);
      const hint = Array.isArray(parsed) ? key : name;
      put(
        parsed,
        name,
        isHidden ? this.changed(shown[name]) : this.link(parsed[name], json[name], hint, shown?.[name]),
      );
    }
    return parsed;
  }

  private changed(value: unknown): unknown {
    this.hasChanged = true;
    return value;
  }
}
