// Step 1: one walk gives a masked copy of the entry, and a list of what it hid.
import { LEVEL, MESSAGE, SPLAT } from 'triple-beam';
import type { Walk } from '../data/walk';
import { repeatsInData } from '../repeats';
import { REMOVED } from '../strategies/mask';
import { stringify } from '../stringify/stringify';
import { type Bag, define, isEnumerable, isObject, isPlain, put } from '../support/objects';
import type { Hidden } from '../text/hidden';
import type { PathState } from '../text/path-state';
import { entryPaths } from './entry-paths';
import { maskForeignState } from './foreign-state';
import { DROPPED_NEWLINE, type Info, copyOf, entryOptions } from './info';
import type { Job } from './job';
import { maskMessage } from './message';
import { maskSpeltOut } from './spelt-out';

export interface MaskedFields {
  /** It has no line yet. */
  readonly entry: Info;
  /** What was hidden in it, apart from what stands under other libraries' symbols. */
  readonly secrets: readonly Hidden[];
  /** No rule spoke of anything in it, not even to exempt it. */
  readonly isUntouched: boolean;
  /** It holds nothing but plain data, all of which the walk has read. */
  readonly isPlainData: boolean;
  /** Every key and value was ruled out at once, by the gates of all the rules. */
  readonly isUnsuspected: boolean;
}

const NO_ARGUMENTS: readonly unknown[] = [];
const ENTRY = entryOptions();
const ENTRY_BUT_MESSAGE = entryOptions('message');

/** The arguments under the key `splat`, where splat() also looks for them, or where metadata() has moved them. */
const splatField = (info: Info): unknown =>
  info.splat ?? (isObject(info.metadata) ? info.metadata.splat : undefined);

function argumentsOf(info: Info): readonly unknown[] {
  const listed = info[SPLAT];
  const args = Array.isArray(listed) && listed.length ? listed : splatField(info);
  return Array.isArray(args) ? args : NO_ARGUMENTS;
}

/** Arguments under the key `splat` are a field too, so a rule may have hidden them whole, or have a path into them. */
function putSplatField(
  info: Info,
  entry: Info,
  args: readonly unknown[],
  walk: Walk,
  paths: PathState | undefined,
): void {
  const [holder, at] = 'splat' in entry ? [entry, paths] : [entry.metadata, paths?.step('metadata')];
  const own = at?.step('splat');
  if (!isPlain(holder) || !Array.isArray(holder.splat) || (own?.rule ?? walk.leaves.verdict('splat').isNamed))
    return;
  const splat = walk.skippingOutputs(0).root(args, own);
  // The walk leaves an object with a toJSON uncopied if it hid nothing there, and that one is not ours to change.
  if (holder === info.metadata) entry.metadata = { ...holder, splat };
  else holder.splat = splat;
}

/** Whether each value of the argument stands in the entry as it is, so that it needs no walk of its own. */
export function isRepeatedIn(info: Info, argument: unknown, paths: PathState | undefined): boolean {
  // No search of the message could follow a path into an argument that splat() has also written there.
  if (!isPlain(argument) || (paths && typeof info.message === 'string' && info.message.includes('{')))
    return false;
  try {
    for (const key in argument) if (info[key] !== argument[key] || key === 'level') return false;
    return true;
  } catch {
    return false;
  }
}

/** The argument's keys with the entry's masked values, unless a rule has dropped or renamed one. */
function withMaskedValues(argument: Bag, entry: Info): Bag | undefined {
  const copy: Bag = {};
  for (const key in argument) {
    const value = entry[key];
    if (value === undefined && !(key in entry)) return undefined;
    put(copy, key, value);
  }
  return copy;
}

/** Later formats may add fields, which the entry's own `toJSON` shows and the walk's fixed answer would not. */
function restoreToJson(entry: Info, toJSON: (key: string) => unknown): void {
  try {
    if (stringify({ toJSON: () => toJSON.call(entry, '') }) === stringify(entry))
      define(entry, 'toJSON', toJSON, isEnumerable(entry, 'toJSON'));
  } catch {
    // It needs the private state of the original.
  }
}

/** The walk's result as an entry. One such as a URL is made anew or not at all, and without its level no line is written. */
function asEntry(info: Info, masked: unknown): Info {
  if (masked !== info && isObject(masked) && masked.toJSON === undefined && 'level' in masked) return masked;
  const entry = masked === info ? copyOf(info) : isObject(masked) ? masked : { message: masked };
  if ('level' in info) entry.level = info.level;
  if (typeof info.toJSON === 'function' && masked !== info)
    restoreToJson(entry, info.toJSON as () => unknown);
  return entry;
}

function maskSymbols(info: Info, entry: Info, walk: Walk, paths?: PathState): void {
  for (const symbol of Object.getOwnPropertySymbols(info)) {
    if (symbol === MESSAGE || symbol === SPLAT) continue;
    if (symbol === LEVEL || symbol === DROPPED_NEWLINE) entry[symbol] = info[symbol];
    else {
      const result = maskForeignState(symbol, info[symbol], walk.with({ repeats: undefined }), paths);
      if (result !== REMOVED) define(entry, symbol, result, isEnumerable(info, symbol));
    }
  }
}

export function maskFields(info: Info, { engine, call, ledger, earlierOutputs }: Job): MaskedFields {
  const { paths, rulePaths, argumentPaths, allowList, leaves, spansMembers } = engine.policy;
  const start = ledger.checkpoint();
  let walk = engine.walk(call, { audience: 'logs', snapshot: true, ledger, outputs: earlierOutputs });
  const args = argumentsOf(info);
  const ownPaths = entryPaths(info, args, engine.policy);

  // Most calls have one argument, whose values winston has put in the entry. Any others belong to the message.
  const isRepeated = args.length === 1 && info[SPLAT] === args && isRepeatedIn(info, args[0], paths);
  const message = isRepeated || !args.length ? undefined : maskMessage(info, args, walk, argumentPaths);
  const isMessageDone =
    message &&
    typeof info.message === 'string' &&
    !(ownPaths?.step('message')?.rule ?? leaves.verdict('message').isNamed);

  if (spansMembers || message?.inLooseObjects.length) {
    const inRendering = spansMembers ? engine.acrossMembers(info, call) : undefined;
    walk = walk.with({ repeats: repeatsInData({ inRendering, inOtherData: message?.inLooseObjects }, info) });
  }
  const entry = asEntry(info, walk.root(info, ownPaths, isMessageDone ? ENTRY_BUT_MESSAGE : ENTRY));

  if (isMessageDone) entry.message = message.text;
  const hasSplatField = message !== undefined && args === splatField(info);
  // The allow-list has seen them as arguments.
  if (hasSplatField) putSplatField(info, entry, message.args, walk, allowList ? rulePaths : ownPaths);
  if (isRepeated) entry[SPLAT] = [withMaskedValues(args[0] as Bag, entry) ?? walk.root(args[0], paths)];
  else if (message && info[SPLAT] === args) entry[SPLAT] = hasSplatField ? splatField(entry) : message.args;
  else if (SPLAT in info) entry[SPLAT] = walk.root(info[SPLAT], undefined);
  if (entry[0] !== undefined || (!isRepeated && SPLAT in info)) maskSpeltOut(info, entry, walk);
  const [secrets, isUntouched] = [ledger.secrets(start), !ledger.hasRecords(start)];
  maskSymbols(info, entry, walk, allowList && argumentPaths);
  return {
    entry,
    secrets,
    isUntouched,
    isPlainData: !walk.metInstance && !hasSplatField,
    isUnsuspected: !walk.metSuspect && !message,
  };
}
