// JSON as winston's json() writes it: sorted keys, a BigInt as a string, and "[Circular]" for a cycle.
import { MaskError } from '../errors';
import { type Place, type Shapes, quoted, toMembers } from './members';

type Bag = Record<string, unknown>;

export interface JsonOptions {
  /** Past this many characters, writing throws. */
  readonly maxLength: number;
  readonly shapes?: Shapes;
  /** Gives the text that stands for a value whose getter or `toJSON` threw. Without it, writing throws. */
  readonly withhold?: (thrown: unknown) => string;
}

function jsonForm(value: unknown, key: string | number): unknown {
  const hasToJson =
    typeof value === 'object' && value !== null && typeof (value as Bag).toJSON === 'function';
  return hasToJson ? (value as { toJSON(key: string): unknown }).toJSON(String(key)) : value;
}

const isLeftOut = (value: unknown): boolean =>
  value === undefined || typeof value === 'function' || typeof value === 'symbol';

/** Each method is given the JSON so far, and gives it back longer. */
class Writer {
  private readonly ancestors: object[] = [];
  private tooLong: MaskError | undefined = undefined;

  constructor(private readonly options: JsonOptions) {}

  item(json: string, holder: readonly unknown[], index: number, place?: Place): string {
    const depth = this.ancestors.length;
    try {
      const value = jsonForm(holder[index], depth ? index : '');
      return this.checked(isLeftOut(value) ? `${json}null` : this.value(json, value, place));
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

  private value(json: string, value: unknown, place?: Place): string {
    if (typeof value === 'number') return json + (Number.isFinite(value) ? value : 'null');
    if (typeof value === 'string' || typeof value === 'bigint') return json + quoted(`${value}`);
    if (typeof value !== 'object' || value === null) return json + value;
    const { ancestors } = this;
    for (let depth = 0; depth < ancestors.length; depth++)
      if (ancestors[depth] === value) return `${json}"[Circular]"`;
    ancestors.push(value);
    json = Array.isArray(value) ? this.array(json, value, place) : this.object(json, value as Bag, place);
    ancestors.pop();
    return json;
  }

  private array(json: string, items: readonly unknown[], place?: Place): string {
    for (let index = 0; index < items.length; index++)
      json = this.item(json + (index ? ',' : '['), items, index, place);
    return json + (items.length ? ']' : '[]');
  }

  private object(json: string, object: Bag, place?: Place): string {
    const keys = Object.keys(object);
    const { shapes } = this.options;
    const members = ArrayBuffer.isView(object)
      ? toMembers(keys)
      : (shapes?.membersOf(keys, place!) ?? toMembers(keys.sort()));
    const [depth, start] = [this.ancestors.length, json.length];
    for (let index = 0; index < members.length; index++) {
      // A member becomes the first if those before it are left out.
      const member = index && json.length === start ? toMembers([members[index].key])[0] : members[index];
      try {
        const value = jsonForm(object[member.key], member.key);
        if (typeof value === 'string') json = this.checked(member.addString(json, value));
        else if (!isLeftOut(value)) json = this.checked(this.value(json + member.head, value, member));
      } catch (thrown) {
        json += member.head + this.withheld(thrown, depth);
      }
    }
    return json + (json.length === start ? '{}' : '}');
  }
}

/** Objects that point at each other have more JSON than any memory holds. */
const ANY_DATA: JsonOptions = { maxLength: 2 ** 25 };

export const stringify = (value: unknown, options = ANY_DATA): string =>
  new Writer(options).item('', [value], 0, options.shapes?.top);
