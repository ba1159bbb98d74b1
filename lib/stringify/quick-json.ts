// Writes the same JSON as `stringify`, faster, from remembered shapes. It gives up on deep, cyclic or binary data.
import { Member, type Shape, Shapes, type Slot } from './shapes';
import { isLeftOut, jsonForm, simpleJson } from './stringify';

type Bag = Record<string, unknown>;

/** Deeper data is left to `stringify`. The limit also stops a cycle. */
const MAX_DEPTH = 32;
const GIVE_UP = new Error('not ordinary data');

/** The object's values, if it has that shape. V8 reads them fastest in such a loop. */
function valuesOf(object: Bag, { keys }: Shape): unknown[] | undefined {
  const values = new Array<unknown>(keys.length);
  let count = 0;
  for (const key in object) {
    if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
    if (count === keys.length || key !== keys[count]) return undefined;
    values[count++] = object[key];
  }
  return count === keys.length ? values : undefined;
}

/** Each private method is given the JSON so far, and gives it back longer. */
export class QuickJson {
  private readonly shapes = new Shapes();

  constructor(private readonly maxLength: number) {}

  /** The JSON, or `undefined` if the data is too long, is deep or cyclic, or has a part that throws. */
  write(data: object): string | undefined {
    try {
      return this.value('', jsonForm(data, ''), this.shapes.top, 0);
    } catch {
      return undefined;
    }
  }

  private value(json: string, value: unknown, slot: Slot, depth: number): string {
    if (typeof value !== 'object' || value === null) json += simpleJson(value);
    else if (depth === MAX_DEPTH || ArrayBuffer.isView(value)) throw GIVE_UP;
    else if (Array.isArray(value)) json = this.array(json, value, slot, depth + 1);
    else json = this.object(json, value as Bag, slot, depth + 1);
    if (json.length > this.maxLength) throw GIVE_UP;
    return json;
  }

  private array(json: string, items: readonly unknown[], slot: Slot, depth: number): string {
    for (let index = 0; index < items.length; index++)
      json = this.value(json + (index ? ',' : '['), jsonForm(items[index], index), slot, depth);
    return json + (items.length ? ']' : '[]');
  }

  private object(json: string, object: Bag, slot: Slot, depth: number): string {
    // Nearly always, the object has the same shape as the last object in this slot.
    let { shape } = slot;
    let values = shape && valuesOf(object, shape);
    if (shape === undefined || values === undefined) {
      shape = this.shapes.of(Object.keys(object));
      values = valuesOf(object, shape);
      if (values === undefined) throw GIVE_UP;
      if (shape.isKept) slot.shape = shape;
    }
    const { members } = shape;
    let isEmpty = true;
    for (let at = 0; at < members.length; at++) {
      let member = members[at];
      // In `{ a: undefined, b: 1 }`, `a` is left out, so `b` has to write the opening brace.
      if (isEmpty && at > 0) member = new Member(member.key, member.index, true);
      const given = values[member.index];
      if (typeof given === 'string') json = member.addString(json, given);
      else {
        const value = jsonForm(given, member.key);
        if (isLeftOut(value)) continue;
        json = this.value(json + member.head, value, member, depth);
      }
      isEmpty = false;
    }
    return json + (isEmpty ? '{}' : '}');
  }
}
