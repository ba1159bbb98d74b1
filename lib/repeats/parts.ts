// Flattens data into the texts that a format can print of it.
import { EventEmitter } from 'node:events';
import { isDeferred } from '../support/deferred';
import { type Allowance, Reach, SMALL } from '../support/reach';
import { type Bag, isBoxed, isCollection, isDate, isError, isObject } from '../support/objects';

/** `toJSON` and getters can make new objects without end. */
const MAX_OBJECTS = 200_000;

export interface Part {
  readonly key: string;
  readonly text: string;
}

function textsOf(value: unknown): string[] | undefined {
  if (value === null || value === undefined || typeof value === 'function') return [];
  if (!isObject(value) || isBoxed(value)) return [String(value)];
  if (isDate(value)) return [String(value.toJSON() ?? ''), String(value)];
  if (!ArrayBuffer.isView(value)) return undefined;
  const bytes = Buffer.from(value.buffer, value.byteOffset, Math.min(value.byteLength, 4096));
  return [bytes.toString('hex', 0, 50).replace(/..(?!$)/g, '$& '), bytes.join(), bytes.toString()];
}

/** `isWritten` is false for a member that JSON leaves out. */
type Member = readonly [name: unknown, value: unknown, isWritten: boolean];

function membersOf(object: Bag, key: string, { values }: Allowance): Member[] {
  const hasToJson = typeof object.toJSON === 'function';
  const members: Member[] = [];
  if (isCollection(object)) {
    for (const [name, value] of isDeferred(object) ? [] : object.entries())
      if (members.push([name, value, false]) > values) break;
  } else {
    const isWritten = !hasToJson && !(object instanceof EventEmitter);
    for (const [name, value] of Object.entries(object)) members.push([name, value, isWritten]);
  }
  if (isError(object)) members.push(['message', object.message, true]);
  if (hasToJson) members.push([key, (object.toJSON as () => unknown)(), true]);
  return members;
}

function flatten(data: unknown, rootKey: string, allowance: Allowance): Part[] {
  const parts: Part[] = [];
  const objects = new Map<Bag, { readonly key: string; readonly reach?: Reach }>();
  const add = (key: string, value: unknown, reach?: Reach): void => {
    const isLeftOut = isObject(value) && reach !== undefined && !reach.admits(value);
    const texts = isLeftOut ? [''] : textsOf(value);
    for (const text of texts ?? ['']) parts.push({ key, text });
    if (texts || objects.size >= MAX_OBJECTS) return;
    const known = objects.get(value as Bag);
    if (known && reach) return;
    // What was first met as unwritten state, and then in a `toJSON` result, is read again in full.
    if (known?.reach) objects.delete(value as Bag);
    objects.set(value as Bag, { key, reach });
  };
  add(rootKey, data);
  for (const [object, { key, reach }] of objects) {
    try {
      let own = reach;
      for (const [name, value, isWritten] of membersOf(object, key, allowance)) {
        if (!isWritten && !own) (own = new Reach(allowance)).admits(object);
        add(isObject(name) ? key : String(name), value, isWritten ? reach : own);
      }
    } catch {
      // If a getter or `toJSON` throws here, no format has printed the object either.
    }
  }
  return parts;
}

/**
 * The text of each simple value in the data, with its key. An object gives its key and no text. Of the state that JSON
 * leaves out, only the nearest part is read.
 */
export const partsOf = (data: unknown, rootKey = ''): Part[] => flatten(data, rootKey, SMALL);

/** `partsOf` for a value that was hidden whole. A part that is missed here could stay in the line, so it reads further. */
export const partsOfSecret = (value: unknown, key = ''): Part[] => flatten(value, key, { values: 5000 });
