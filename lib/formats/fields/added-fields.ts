// A format can add to the entry, as `info.user = currentUser()` does. This finds what it added, and masks only that.
import { MESSAGE, SPLAT } from 'triple-beam';
import { allowanceAfter } from '../../support/reach';
import { type Bag, isObject, isPlain, isPlainKind, ownValue } from '../../support/objects';
import { type Info, entryOptions, update } from '../info';
import type { Job } from '../job';
import { argumentsOf } from './call-shape';
import { entryPaths } from './entry-paths';
import type { MaskedFields } from './mask-fields';

const MOST_UNCHECKED = 2000;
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
  private readonly inside: Bag[] = [];

  /** It also notices a change such as `info.user.token = token`. */
  constructor(entry: Info) {
    const { members, inside } = this;
    list(entry, members);
    this.topLength = members.length;
    let listed: Set<unknown> | undefined;
    for (let at = 0; at < members.length; at++) {
      const value = members[at];
      if (!isObject(value) || !isPlainKind(value)) continue;
      // Few entries have a cycle, and a Set costs more than all the rest.
      if (members.length > MOST_UNCHECKED && (listed ??= new Set(inside)).size === listed.add(value).size)
        continue;
      inside.push(value);
      list(value, members);
    }
  }

  isSameInside(): boolean {
    let at = this.topLength;
    for (const object of this.inside) if ((at = compare(object, this.members, at)) === -1) return false;
    return true;
  }

  /**
   * Masks in place what a format has added inside the entry. A transport's format gets only a shallow copy, so after
   * `info.user.token = token` the entries that other transports hold have the token too.
   */
  updateInside(holder: Bag, masked: Bag, waiting = new Set(this.inside)): void {
    for (const key of Object.keys(holder)) {
      const [inner, copy] = [ownValue(holder, key) as Bag, ownValue(masked, key)];
      if (inner === copy || !isObject(copy) || Array.isArray(inner) !== Array.isArray(copy)) continue;
      if (!waiting.delete(inner)) continue;
      this.updateInside(inner, copy, waiting);
      update(inner, copy);
    }
  }

  /** The keys whose values the format has left alone, or nothing if there is no other key. */
  unchangedIn(entry: Info): string[] | undefined {
    const isSameInside = this.isSameInside();
    if (isSameInside && compare(entry, this.members, 0) !== -1) return undefined;
    const { members, topLength } = this;
    let next = 0;
    /** Formats seldom reorder the keys, so the next one in the list is tried first. */
    const valueBefore = (key: string): unknown => {
      for (let tried = 0; tried < topLength - 1; tried += 2) {
        const at = next;
        next = (next + 2) % (topLength - 1);
        if (members[at] === key) return members[at + 1];
      }
      return undefined;
    };
    const keys = Object.keys(entry);
    const unchanged = keys.filter((key) => {
      const value = entry[key];
      // Only a search of the line touches these two.
      if (key === 'level' || (key === 'timestamp' && !isPlain(value))) return true;
      return Object.is(value, valueBefore(key)) && (isSameInside || !isObject(value));
    });
    return unchanged.length === keys.length ? undefined : unchanged;
  }
}

/** Masks, in our own copy of an entry, what is new since `before`: all but the `unchanged` keys. */
export function maskAddedFields(
  entry: Info,
  before: FieldsBefore,
  unchanged: readonly string[],
  { engine, call, ledger }: Job,
): MaskedFields {
  const start = ledger.checkpoint();
  const walk = engine.walk(call, {
    audience: 'logs',
    // A new text, such as the message after splat(), needs no copy.
    snapshot: Object.keys(entry).some((key) => isObject(entry[key]) && !unchanged.includes(key)),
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
  // The call's metadata shares its nested objects with the entry.
  const args = entry[SPLAT];
  if (ledger.hasRecords(start) && Array.isArray(args) && !before.isSameInside())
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
    isPlainData: !walk.metInstance,
    hasListedNumber: walk.metListedNumber,
    isUnsuspected: false,
  };
}
