// Step 1 with `scope: "line"`: the fields as they are, in an entry that can take a guard.
import { MESSAGE } from 'triple-beam';
import { isPlain } from '../../support/objects';
import { guardingJobs } from '../guard';
import { type Info, copyOf } from '../info';
import { hasOnlyMetadata } from './call-shape';
import type { MaskedFields } from './mask-fields';

/** From Node 22 on, deleting a property costs more than a copy. */
const DELETES_QUICKLY = parseInt(process.versions.v8) < 12;

/** For `info('saved', { id })` winston makes the entry itself. If a finalizer has just written its line, it needs no copy. */
export function unmaskedFields(info: Info, hasLine: boolean): MaskedFields {
  const mayReuse =
    DELETES_QUICKLY &&
    hasLine &&
    isPlain(info) &&
    hasOnlyMetadata(info) &&
    Object.isExtensible(info) &&
    !guardingJobs(info);
  const entry = mayReuse && Reflect.deleteProperty(info, MESSAGE) ? info : copyOf(info);
  return {
    entry,
    isMasked: false,
    secrets: [],
    records: [],
    hasNewMessage: false,
    isPlainData: false,
    hasListedNumber: false,
    isUnsuspected: false,
  };
}
