// Flattens data into the texts that a format can print of it.
import { type Bag, isBoxed, isDate, isError, isMap, isObject, isSet } from '../support/objects';

/** `toJSON` and getters can make new objects without end. */
const MAX_OBJECTS = 200_000;

export interface Part {
  readonly key: string;
  readonly text: string;
}

function textsOf(value: unknown): string[] | undefined {
  if (value === null || value === undefined || typeof value === 'function') return [];
  if (!isObject(value) || isBoxed(value)) return [String(value)];
  if (isDate(value)) return [value.toJSON() ?? '', String(value)];
  if (!ArrayBuffer.isView(value)) return undefined;
  const bytes = Buffer.from(value.buffer, value.byteOffset, Math.min(value.byteLength, 4096));
  return [bytes.toString('hex', 0, 50).replace(/..(?!$)/g, '$& '), bytes.join(), bytes.toString()];
}

function membersOf(object: Bag, key: string): [unknown, unknown][] {
  const members: [unknown, unknown][] =
    isMap(object) || isSet(object) ? [...object.entries()] : Object.entries(object);
  if (isError(object)) members.push(['message', object.message]);
  if (typeof object.toJSON === 'function') members.push([key, object.toJSON()]);
  return members;
}

/** The text of each simple value in the data, with its key. An object gives its key and no text. */
export function partsOf(data: unknown, rootKey = ''): Part[] {
  const parts: Part[] = [];
  const objects = new Map<Bag, string>();
  const add = (key: string, value: unknown): void => {
    const texts = textsOf(value);
    for (const text of texts ?? ['']) parts.push({ key, text });
    if (!texts && objects.size < MAX_OBJECTS) objects.set(value as Bag, key);
  };
  add(rootKey, data);
  for (const [object, key] of objects) {
    try {
      for (const [name, value] of membersOf(object, key)) add(isObject(name) ? key : String(name), value);
    } catch {
      // If a getter or `toJSON` throws here, no format has printed the object either.
    }
  }
  return parts;
}
