// A format can add to the entry, as `info.user = currentUser()` does. This finds what it added, and masks only that.
import { MESSAGE, SPLAT } from 'triple-beam';
import { allowanceAfter } from '../../support/reach';
import { type Bag, isObject, isPlain, isPlainKind, ownValue } from '../../support/objects';
import { type Info, entryOptions, update } from '../info';
import type { Job } from '../job';
import { argumentsOf } from './call-shape';
import { entryPaths } from './entry-paths';
import type { MaskedFields } from './mask-fields';

const END = Symbol('end of an object');

/** Adds an object's keys and values to a list. */
function list(object: Bag, into: unknown[]): void {
  for (const key in object) into.push(key, object[key]);
  into.push(END);
}

/** The place in the list after the object's members, or -1 if they are no longer the listed ones. */
function compare(object: Bag, listed: readonly unknown[], at: number): number {
  for (const key in object) if (listed[at++] !== key || !Object.is(listed[at++], object[key])) return -1;
  return listed[at] === END ? at + 1 : -1;
}

/** The fields of an entry at one moment. Comparing with it costs far less than a second walk. */
export class FieldsBefore {
  /** The keys and values of the entry, and then those of each object in `inside`. */
  private readonly members: unknown[] = [];
  private readonly topLength: number;
  private inside: Set<Bag> | undefined = undefined;

  /** With `isDeep`, it also notices a change such as `info.user.token = token`. */
  constructor(entry: Info, isDeep: boolean) {
    const { members } = this;
    list(entry, members);
    this.topLength = members.length;
    for (let at = 0; isDeep && at < members.length; at++) {
      const value = members[at];
      if (!isObject(value) || !isPlainKind(value) || this.inside?.has(value)) continue;
      (this.inside ??= new Set()).add(value);
      list(value, members);
    }
  }

  isSameInside(): boolean {
    let at = this.topLength;
    for (const object of this.inside ?? []) if ((at = compare(object, this.members, at)) === -1) return false;
    return true;
  }

  /**
   * Masks in place what a format has added inside the entry. A transport's format gets only a shallow copy, so after
   * `info.user.token = token` the entries that other transports hold have the token too.
   */
  updateInside(holder: Bag, masked: Bag, done = new Set<unknown>()): void {
    for (const key of Object.keys(holder)) {
      const [inner, copy] = [ownValue(holder, key) as Bag, ownValue(masked, key)];
      if (inner === copy || !this.inside?.has(inner) || done.has(inner) || !isObject(copy)) continue;
      if (Array.isArray(inner) !== Array.isArray(copy)) continue;
      this.updateInside(inner, copy, done.add(inner));
      update(inner, copy);
    }
  }

  /** The keys whose values the format has left alone, or nothing if there is no other key. */
  unchangedIn(entry: Info): string[] | undefined {
    const isSameInside = this.isSameInside();
    if (isSameInside && compare(entry, this.members, 0) !== -1) return undefined;
    const before = new Map<unknown, unknown>();
    for (let at = 0; at + 1 < this.topLength; at += 2) before.set(this.members[at], this.members[at + 1]);
    const isUnchanged = (key: string): boolean => {
      const value = entry[key];
      // Only a search of the line touches these two.
      if (key === 'level' || (key === 'timestamp' && !isPlain(value))) return true;
      return Object.is(value, before.get(key)) && (isSameInside || !isObject(value));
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
  const walk = engine.walk(call, {
    audience: 'logs',
    snapshot: true,
    ledger,
    outputs: ledger.outputs(),
    allowance: allowanceAfter(ownValue(entry, MESSAGE), entry.message, true),
  });
  const paths = entryPaths(entry, argumentsOf(entry), engine.policy);
  const masked = walk.root(entry, paths, entryOptions(...unchanged));
  if (masked !== entry && isObject(masked)) {
    if (ledger.hasRecords(start)) before.updateInside(entry, masked);
    update(entry, masked);
  }
  if (!ledger.hasRecords(start)) return undefined;
  // The call's metadata shares its nested objects with the entry.
  const args = entry[SPLAT];
  if (Array.isArray(args) && !before.isSameInside())
    args.forEach(
      (argument, index) =>
        (args[index] = walk.skippingOutputs(start).root(argument, engine.policy.rulePaths)),
    );
  const [secrets, records] = [ledger.secrets(start), ledger.recordsSince(start)];
  return {
    entry,
    isMasked: true,
    secrets,
    records,
    hasNewMessage: false,
    isPlainData: false,
    hasListedNumber: false,
    isUnsuspected: false,
  };
}
