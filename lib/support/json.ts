// JSON as winston's json() writes it: sorted keys, a BigInt as a string, and "[Circular]" for a cycle.
import { MaskError } from '../errors';

type Bag = Record<string, unknown>;

/** A key, with what stands before its value if it is the first member, and if it is a later one. */
interface Member {
  readonly key: string;
  readonly first: string;
  readonly later: string;
}

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

export const quoted = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;

const toMembers = (keys: readonly string[]): Member[] =>
  keys.map((key) => ({ key, first: `{${quoted(key)}:`, later: `,${quoted(key)}:` }));

const MAX_SHAPES = 4096;
const MAX_KEYS = 64;
const MAX_KEY_LENGTH = 64;

/** The objects that start with the same keys. */
class Shape {
  members: readonly Member[] | undefined = undefined;
  /** Nearly always, the next key is the one that came next last time. */
  recent: Shape | undefined = undefined;
  readonly longer = new Map<string, Shape>();

  constructor(readonly key: string) {}
}

/** Sorts and quotes the keys once for each shape of object. It keeps them, so it is only for masked data. */
export class Shapes {
  private root = new Shape('');
  private size = 0;

  membersOf(keys: string[]): readonly Member[] {
    if (this.size > MAX_SHAPES) [this.root, this.size] = [new Shape(''), 0];
    let shape = this.root;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (shape.recent?.key !== key) {
        if (keys.length > MAX_KEYS || key.length > MAX_KEY_LENGTH) return toMembers(keys.sort());
        shape.recent = shape.longer.get(key) ?? this.add(shape, key);
      }
      shape = shape.recent!;
    }
    return (shape.members ??= toMembers(keys.sort()));
  }

  private add(shorter: Shape, key: string): Shape {
    const shape = new Shape(key);
    shorter.longer.set(key, shape);
    this.size++;
    return shape;
  }
}

export interface JsonOptions {
  /** Past this many characters, writing throws. */
  readonly maxLength: number;
  readonly shapes?: Shapes;
  /** Gives the text that stands for a value whose getter or `toJSON` threw. Without it, writing throws. */
  readonly withhold?: (thrown: unknown) => string;
}

class Writer {
  private readonly ancestors: object[] = [];
  private room: number;

  constructor(private readonly options: JsonOptions) {
    this.room = options.maxLength;
  }

  /** Nothing for a value that JSON leaves out. */
  member(holder: Bag, key: string | number): string | undefined {
    const depth = this.ancestors.length;
    try {
      const value = holder[key];
      if (typeof value === 'string') return this.counted(quoted(value));
      const hasToJson = typeof value === 'object' && typeof (value as Bag | null)?.toJSON === 'function';
      return this.value(hasToJson ? (value as { toJSON(key: string): unknown }).toJSON(String(key)) : value);
    } catch (thrown) {
      if (this.room < 0 || !this.options.withhold) throw thrown;
      this.ancestors.length = depth;
      return this.counted(quoted(this.options.withhold(thrown)));
    }
  }

  private counted(json: string): string {
    if ((this.room -= json.length) < 0) throw new MaskError('lineLength', 'limits.lineLength');
    return json;
  }

  private value(value: unknown): string | undefined {
    if (typeof value === 'number') return this.counted(Number.isFinite(value) ? `${value}` : 'null');
    if (typeof value === 'string' || typeof value === 'bigint') return this.counted(quoted(`${value}`));
    if (typeof value === 'boolean' || value === null) return this.counted(`${value}`);
    if (typeof value !== 'object') return undefined;
    if (this.ancestors.includes(value)) return this.counted('"[Circular]"');
    this.ancestors.push(value);
    const json = Array.isArray(value) ? this.array(value) : this.object(value as Bag);
    this.ancestors.pop();
    return json;
  }

  private array(items: readonly unknown[]): string {
    let json = this.counted('[');
    for (let index = 0; index < items.length; index++) {
      if (index) json += this.counted(',');
      json += this.member(items as unknown as Bag, index) ?? this.counted('null');
    }
    return json + this.counted(']');
  }

  private object(object: Bag): string {
    const keys = Object.keys(object);
    const members = ArrayBuffer.isView(object)
      ? toMembers(keys)
      : (this.options.shapes?.membersOf(keys) ?? toMembers(keys.sort()));
    let json = '';
    for (let index = 0; index < members.length; index++) {
      const { key, first, later } = members[index];
      const value = this.member(object, key);
      if (value !== undefined) json += this.counted(json ? later : first) + value;
    }
    return json + this.counted(json ? '}' : '{}');
  }
}

/** Objects that point at each other have more JSON than any memory holds. */
const ANY_DATA: JsonOptions = { maxLength: 2 ** 25 };

export const stringify = (value: unknown, options = ANY_DATA): string =>
  new Writer(options).member({ '': value }, '') ?? 'null';
