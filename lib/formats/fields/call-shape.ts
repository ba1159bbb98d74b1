// Where the arguments of a log call are, and how winston has put them into the entry.
import { SPLAT } from 'triple-beam';
import { isObject, isPlain } from '../../support/objects';
import type { PathState } from '../../text/path-state';
import type { Info } from '../info';

const NO_ARGUMENTS: readonly unknown[] = [];

/** The arguments of `log({ message, splat: [x] })`, also after metadata() has moved them. */
export const splatField = (info: Info): unknown =>
  info.splat ?? (isObject(info.metadata) ? info.metadata.splat : undefined);

export function argumentsOf(info: Info): readonly unknown[] {
  const listed = info[SPLAT];
  const args = Array.isArray(listed) && listed.length ? listed : splatField(info);
  return Array.isArray(args) ? args : NO_ARGUMENTS;
}

/** Whether the call was `info('saved', { id })`, and each value of that one object still stands in the entry. */
export function hasOnlyMetadata(info: Info, paths?: PathState): boolean {
  const args = info[SPLAT];
  const metadata: unknown = Array.isArray(args) && args.length === 1 && args[0];
  if (!isPlain(metadata)) return false;
  // splat() may also have printed the object in the message, where no search could follow a path into it.
  if (paths && typeof info.message === 'string' && info.message.includes('{')) return false;
  try {
    for (const key in metadata) if (info[key] !== metadata[key] || key === 'level') return false;
    return true;
  } catch {
    return false;
  }
}
