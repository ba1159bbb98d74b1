// JSON as winston's json() writes it: sorted keys, a BigInt as a string, and "[Circular]" for a cycle.
import { MaskError } from '../errors';

type Bag = Record<string, unknown>;

export interface JsonOptions {
  /** Past this many characters, writing throws. */
  readonly maxLength: number;
  /** Gives the text that stands for a value whose getter or `toJSON` threw. Without it, writing throws. */
  readonly withhold?: (thrown: unknown) => string;
}

/** V8 matches the whole string this way twice as fast as it searches for a character that needs an escape. */
export const NEEDS_NO_ESCAPE = /^[^"\\\0-\x1f\ud800-\udfff]*$/;

export const quoted = (text: string): string =>
  NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text);

export function jsonForm(value: unknown, key: string | number): unknown {
  const hasToJson =
    typeof value === 'object' && value !== null && typeof (value as Bag).toJSON === 'function';
  return hasToJson ? (value as { toJSON(key: string): unknown }).toJSON(String(key)) : value;
}

export const isLeftOut = (value: unknown): boolean =>
  value === undefined || typeof value === 'function' || typeof value === 'symbol';

/** The JSON of a value that is not an object. */
export function simpleJson(value: unknown): string {
  if (typeof value === 'number') return Number.isFinite(value) ? `${value}` : 'null';
  if (typeof value === 'string' || typeof value === 'bigint') return quoted(`${value}`);
  return typeof value === 'boolean' ? `${value}` : 'null';
}

/** Each method is given the JSON so far, and gives it back longer. */
class Writer {
  private readonly ancestors: object[] = [];
  private tooLong: MaskError | undefined = undefined;

  constructor(private readonly options: JsonOptions) {}

  item(json: string, holder: readonly unknown[], index: number, key: string | number = index): string {
    const depth = this.ancestors.length;
    try {
      return this.checked(this.value(json, jsonForm(holder[index], key)));
    } catch (thrown) {
      return json + this.withheld(thrown, depth);
    }
  }

  private checked(json: string): string {
    if (json.length > this.options.maxLength)
      throw (this.tooLong = new MaskError('lineLength', 'limits.lineLength'));
    return json;
  }

  private withheld(thrown: unknown, depth: number): string {
    if (this.tooLong || !this.options.withhold) throw thrown;
    this.ancestors.length = depth;
    return quoted(this.options.withhold(thrown));
  }

  private value(json: string, value: unknown): string {
    if (typeof value !== 'object' || value === null) return json + simpleJson(value);
    const { ancestors } = this;
    if (ancestors.includes(value)) return `${json}"[Circular]"`;
    ancestors.push(value);
    json = Array.isArray(value) ? this.array(json, value) : this.object(json, value as Bag);
    ancestors.pop();
    return json;
  }

  private array(json: string, items: readonly unknown[]): string {
    for (let index = 0; index < items.length; index++)
      json = this.item(json + (index ? ',' : '['), items, index);
    return json + (items.length ? ']' : '[]');
  }

  private object(json: string, object: Bag): string {
    const keys = Object.keys(object);
    const [depth, start] = [this.ancestors.length, json.length];
    for (const key of ArrayBuffer.isView(object) ? keys : keys.sort()) {
      const head = `${json.length === start ? '{' : ','}${quoted(key)}:`;
      try {
        const value = jsonForm(object[key], key);
        if (!isLeftOut(value)) json = this.checked(this.value(json + head, value));
      } catch (thrown) {
        json += head + this.withheld(thrown, depth);
      }
    }
    return json + (json.length === start ? '{}' : '}');
  }
}

/** Even the default has a limit: objects that point at each other can have more JSON than memory holds. */
const ANY_DATA: JsonOptions = { maxLength: 2 ** 25 };

export const stringify = (value: unknown, options = ANY_DATA): string =>
  new Writer(options).item('', [value], 0, '');
