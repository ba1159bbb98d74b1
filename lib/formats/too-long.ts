// In `combine(json(), mask())` the line tells at once that an entry is past `limits.lineLength`. Copying and parsing all
// of it could use up the heap, so its long members are withheld before anything else is done.
import { MESSAGE, SPLAT } from 'triple-beam';
import { type Bag, isObject, put } from '../support/objects';
import { Call } from '../text/call';
import { withoutLongMembers } from '../text/json/long-members';
import { hasOnlyMetadata } from './fields/call-shape';
import { lineOf } from './guard';
import { type Info, copyOf } from './info';

const MAX_DEPTH = 100;

/** What is left of `room` once the value has been written. It stops counting below 0, as it does in a cycle. */
function roomAfter(value: unknown, room: number, depth = 0): number {
  if (!isObject(value)) return room - (typeof value === 'string' ? value.length : 1) - 1;
  if (depth === MAX_DEPTH) return -1;
  if (ArrayBuffer.isView(value)) return room - value.byteLength;
  const isList = Array.isArray(value);
  for (const item of isList ? value : Object.keys(value)) {
    room = isList
      ? roomAfter(item, room, depth + 1)
      : roomAfter(value[item], room - item.length - 3, depth + 1);
    if (room < 0) break;
  }
  return room - 2;
}

function fits(value: unknown, room: number): boolean {
  try {
    return roomAfter(value, room) >= 0;
  } catch {
    return false;
  }
}

/** The entry, unless its line is too long. Then it is a copy in which no member takes more than its share. */
export function withinLineLength(info: Info, call: Call): Info {
  const [line, { lineLength }] = [lineOf(info), call.limits];
  if (typeof line !== 'string' || line.length <= lineLength) return info;
  const placeholder = call.withhold(undefined, 'lineLength', 'limits.lineLength');
  const copy = copyOf(info);
  const share = lineLength / Object.keys(copy).length;
  const shortened = (value: unknown): unknown => (fits(value, share) ? value : placeholder);
  for (const key of Object.keys(copy)) if (key !== 'level') put(copy, key, shortened(copy[key]));
  const args = info[SPLAT];
  if (hasOnlyMetadata(info))
    copy[SPLAT] = [Object.fromEntries(Object.keys((args as Bag[])[0]).map((key) => [key, copy[key]]))];
  else if (Array.isArray(args)) copy[SPLAT] = args.map(shortened);
  copy[MESSAGE] = withoutLongMembers(line, lineLength, placeholder) ?? line;
  return copy;
}
