// The bytes of `stringify` for ordinary masked data, from remembered shapes. It gives up on all that needs care.
import { Member, type Shape, Shapes, type Slot } from './shapes';
import { isLeftOut, jsonForm, simpleJson } from './stringify';

type Bag = Record<string, unknown>;

/** A cycle ends here too. */
const MAX_DEPTH = 12;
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

  /** Nothing if the data is too long, is deep or cyclic, or has a part that throws. */
  write(data: object): string | undefined {
    try {
      return this.value('', jsonForm(data, ''), this.shapes.top, 0);
    } catch {
      return undefined;
    }
  }

  private value(json: string, value: unknown, place: Slot, depth: number): string {
    if (typeof value !== 'object' || value === null) json += simpleJson(value);
    else if (depth === MAX_DEPTH || ArrayBuffer.isView(value)) throw GIVE_UP;
    else if (Array.isArray(value)) json = this.array(json, value, place, depth + 1);
    else json = this.object(json, value as Bag, place, depth + 1);
    if (json.length > this.maxLength) throw GIVE_UP;
    return json;
  }

  private array(json: string, items: readonly unknown[], place: Slot, depth: number): string {
    for (let index = 0; index < items.length; index++)
      json = this.value(json + (index ? ',' : '['), jsonForm(items[index], index), place, depth);
    return json + (items.length ? ']' : '[]');
  }

  private object(json: string, object: Bag, place: Slot, depth: number): string {
    // Nearly always, the object has the shape of the one that last stood in its place.
    let { shape } = place;
    let values = shape && valuesOf(object, shape);
    if (shape === undefined || values === undefined) {
      shape = this.shapes.of(Object.keys(object));
      values = valuesOf(object, shape);
      if (values === undefined) throw GIVE_UP;
      if (shape.isKept) place.shape = shape;
    }
    const { members } = shape;
    let isEmpty = true;
    for (let at = 0; at < members.length; at++) {
      let member = members[at];
      // A member becomes the first if those before it are left out.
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
