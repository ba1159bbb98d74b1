// Makes a log entry of whatever the walk gives for one.
import { stringify } from '../../stringify/stringify';
import { define, isEnumerable, isObject } from '../../support/objects';
import { type Info, copyOf } from '../info';

/**
 * The walk gives a copy a `toJSON` with a fixed answer, which would miss what later formats add, such as a timestamp.
 * So the entry gets its own `toJSON` back, if that gives the same masked answer.
 */
function restoreToJson(entry: Info, toJSON: (key: string) => unknown): void {
  try {
    if (stringify({ toJSON: () => toJSON.call(entry, '') }) === stringify(entry))
      define(entry, 'toJSON', toJSON, isEnumerable(entry, 'toJSON'));
  } catch {
    // It needs the private state of the original.
  }
}

/** For `info(new URL(href))` the walk gives the same URL or a new one, and neither is a copy that has the `level`. */
export function asEntry(info: Info, masked: unknown): Info {
  if (masked !== info && isObject(masked) && masked.toJSON === undefined && 'level' in masked) return masked;
  const entry = masked === info ? copyOf(info) : isObject(masked) ? masked : { message: masked };
  if ('level' in info) entry.level = info.level;
  if (typeof info.toJSON === 'function' && masked !== info)
    restoreToJson(entry, info.toJSON as () => unknown);
  return entry;
}
