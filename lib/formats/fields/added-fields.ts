// A format can add to the entry, as `info.user = currentUser()` does. This finds what it added, and masks only that.
import { type Bag, isObject, isPlain, isPlainKind, put } from '../../support/objects';
import { type Info, entryOptions, update } from '../info';
import type { Job } from '../job';
import { argumentsOf } from './call-shape';
import { entryPaths } from './entry-paths';
import type { MaskedFields } from './mask-fields';

/** The fields of an entry at one moment. Comparing with it costs far less than a second walk. */
export class FieldsBefore {
  private readonly top: Bag;
  /** Each plain object and list inside the entry, followed by the list of its values. */
  private readonly inside: unknown[] = [];

  constructor(entry: Info) {
    this.top = {};
    let objects: Set<Bag> | undefined;
    const note = (value: unknown): void => {
      if (isObject(value) && isPlainKind(value)) (objects ??= new Set()).add(value);
    };
    for (const key of Object.keys(entry)) {
      put(this.top, key, entry[key]);
      note(entry[key]);
    }
    for (const object of objects ?? []) {
      const values = Object.values(object);
      this.inside.push(object, values);
      values.forEach(note);
    }
  }

  private isSameInside(): boolean {
    const { inside } = this;
    for (let at = 0; at < inside.length; at += 2) {
      const [now, before] = [Object.values(inside[at] as Bag), inside[at + 1] as unknown[]];
      if (now.length !== before.length || now.some((value, index) => !Object.is(value, before[index])))
        return false;
    }
    return true;
  }

  /** The keys whose values the format has left alone, or nothing if there is no other key. */
  unchangedIn(entry: Info): string[] | undefined {
    const isSameInside = this.isSameInside();
    const isUnchanged = (key: string): boolean => {
      const value = entry[key];
      // No rule but one for the line touches these two.
      if (key === 'level' || (key === 'timestamp' && !isPlain(value))) return true;
      return Object.is(value, this.top[key]) && (isSameInside || !isObject(value));
    };
    const keys = Object.keys(entry);
    return keys.every(isUnchanged) ? undefined : keys.filter(isUnchanged);
  }
}

/** Masks, in our own copy of an entry, what is new since `before`. Nothing if no rule speaks of any of it. */
export function maskAddedFields(
  entry: Info,
  before: FieldsBefore,
  { engine, call, ledger }: Job,
): MaskedFields | undefined {
  const unchanged = before.unchangedIn(entry);
  if (!unchanged) return undefined;
  const start = ledger.checkpoint();
  const walk = engine.walk(call, { audience: 'logs', snapshot: true, ledger, outputs: ledger.outputs() });
  const paths = entryPaths(entry, argumentsOf(entry), engine.policy);
  const masked = walk.root(entry, paths, entryOptions(...unchanged));
  if (masked !== entry && isObject(masked)) update(entry, masked);
  if (!ledger.hasRecords(start)) return undefined;
  const [secrets, records] = [ledger.secrets(start), ledger.recordsSince(start)];
  return {
    entry,
    isMasked: true,
    secrets,
    records,
    hasNewMessage: false,
    isPlainData: false,
    isUnsuspected: false,
  };
}
