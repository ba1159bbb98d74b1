// Step 1 with `scope: "line"`: the fields as they are, in an entry that can take a guard.
import { MESSAGE, SPLAT } from 'triple-beam';
import { isPlain } from '../support/objects';
import { type MaskedFields, isRepeatedIn } from './fields';
import { isGuarded } from './guard';
import { type Info, copyOf } from './info';

/** From Node 22 on, deleting a property costs more than a copy. */
const DELETES_QUICKLY = parseInt(process.versions.v8) < 12;

/** Whether winston made the entry, out of a message and metadata, so that it is no object of the caller's. */
function isMadeByWinston(info: Info): boolean {
  const args = info[SPLAT];
  return Array.isArray(args) && args.length === 1 && isPlain(info) && isRepeatedIn(info, args[0], undefined);
}

/** Where a finalizer has just written a line to winston's own entry, ours may take its place. */
export function unmaskedFields(info: Info, hasLine: boolean): MaskedFields {
  const mayReuse =
    DELETES_QUICKLY && hasLine && isMadeByWinston(info) && Object.isExtensible(info) && !isGuarded(info);
  const entry = mayReuse && Reflect.deleteProperty(info, MESSAGE) ? info : copyOf(info);
  return { entry, secrets: [], isUntouched: true, isPlainData: false, isUnsuspected: false };
}
