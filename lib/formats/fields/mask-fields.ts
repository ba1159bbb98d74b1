// Step 1 of a log call: makes a masked copy of the entry and of the call's arguments.
import { MESSAGE, SPLAT } from 'triple-beam';
import { allowanceAfter } from '../../support/reach';
import type { Walk } from '../../data/walk';
import { Engine } from '../../masker/engine';
import { repeatsInData } from '../../repeats';
import { type Bag, isPlain, ownValue, put } from '../../support/objects';
import type { Hidden, LedgerRecord } from '../../text/hidden';
import type { PathState } from '../../text/path-state';
import { type Info, entryOptions } from '../info';
import type { Job } from '../job';
import { asEntry } from './as-entry';
import { argumentsOf, hasOnlyMetadata, splatField } from './call-shape';
import { entryPaths } from './entry-paths';
import { copySymbols } from './foreign-state';
import { maskMessage } from './message';
import { maskSpeltOut } from './spelt-out';

export interface MaskedFields {
  /** The copy. It has no line yet. */
  readonly entry: Info;
  /** False if the policy's scope is the line, and the copy holds the original values. */
  readonly isMasked: boolean;
  /** What was hidden in it, apart from what stands under other libraries' symbols. */
  readonly secrets: readonly Hidden[];
  /** The secrets, and also what is exempt or protected. */
  readonly records: readonly LedgerRecord[];
  /** splat() had printed an object in the message, and the copy's message holds the masked object in its place. */
  readonly hasNewMessage: boolean;
  /** It holds nothing but plain data, all of which the walk has read. */
  readonly isPlainData: boolean;
  /** In `['phone', '5550142']` only a search of the line reads the number together with the word before it. */
  readonly hasListedNumber: boolean;
  /** No key or value passed the gate of any rule. */
  readonly isUnsuspected: boolean;
}

/** What decides whether a line that is written from the fields needs a search. */
export type WalkedFields = Pick<MaskedFields, 'entry' | 'isPlainData' | 'hasListedNumber' | 'isUnsuspected'>;

type Copy = Pick<
  MaskedFields,
  'entry' | 'hasNewMessage' | 'isPlainData' | 'hasListedNumber' | 'isUnsuspected'
>;

const ENTRY = entryOptions();
const ENTRY_BUT_MESSAGE = entryOptions('message');

const describe = (entry: Info, walk: Walk): Copy => ({
  entry,
  hasNewMessage: false,
  isPlainData: !walk.metInstance,
  hasListedNumber: walk.metListedNumber,
  isUnsuspected: !walk.metSuspect,
});

/** `info('saved')`, or `info({ message: 'saved', id })`. */
function maskWithoutArguments(info: Info, walk: Walk, { policy }: Engine): Copy {
  const entry = asEntry(info, walk.root(info, entryPaths(info, [], policy), ENTRY));
  if (SPLAT in info) entry[SPLAT] = walk.root(info[SPLAT], undefined);
  if (entry[0] !== undefined || SPLAT in info) maskSpeltOut(info, entry, walk);
  return describe(entry, walk);
}

/** The metadata's keys with the entry's masked values, unless a rule has dropped or renamed one. */
function withMaskedValues(metadata: Bag, entry: Info): Bag | undefined {
  const copy: Bag = {};
  for (const key in metadata) {
    const value = entry[key];
    if (value === undefined && !(key in entry)) return undefined;
    put(copy, key, value);
  }
  return copy;
}

/** `info('saved', { id })`, the usual call. winston has put the metadata into the entry, so one walk serves both. */
function maskWithMetadata(info: Info, walk: Walk, { policy }: Engine): Copy {
  const args = info[SPLAT] as [Bag];
  const entry = asEntry(info, walk.root(info, entryPaths(info, args, policy), ENTRY));
  entry[SPLAT] = [withMaskedValues(args[0], entry) ?? walk.root(args[0], policy.paths)];
  if (entry[0] !== undefined) maskSpeltOut(info, entry, walk);
  return describe(entry, walk);
}

/** Arguments under the key `splat` are a field too, so a rule may have hidden them whole, or have a path into them. */
function putSplatField(
  info: Info,
  entry: Info,
  args: readonly unknown[],
  walk: Walk,
  paths?: PathState,
): void {
  const [holder, at] = 'splat' in entry ? [entry, paths] : [entry.metadata, paths?.step('metadata')];
  const own = at?.step('splat');
  if (!isPlain(holder) || !Array.isArray(holder.splat) || (own?.rule ?? walk.leaves.verdict('splat').isNamed))
    return;
  const splat = walk.skippingOutputs().root(args, own);
  // The walk does not copy an object with a toJSON if it hid nothing there, and the caller's object must not change.
  if (holder === info.metadata) entry.metadata = { ...holder, splat };
  else holder.splat = splat;
}

/** `info('token=%s', x)`, `info('failed', error)` and any other list. The arguments are masked with the message. */
function maskWithList(info: Info, plainWalk: Walk, engine: Engine): Copy {
  const { policy } = engine;
  const args = argumentsOf(info);
  const paths = entryPaths(info, args, policy);
  // The arguments get a walk of their own: they are not written into the line, so an Error among them leaves it plain data.
  const message = maskMessage(info, args, plainWalk.with({}), policy.argumentPaths);
  const walk = findingRepeats(plainWalk, info, engine, message.inLooseObjects);

  // A rule for the key `message` hides all of it, so the walk has to see it.
  const isMessageDone =
    typeof info.message === 'string' &&
    !(paths?.step('message')?.rule ?? policy.leaves.verdict('message').isNamed);
  const entry = asEntry(info, walk.root(info, paths, isMessageDone ? ENTRY_BUT_MESSAGE : ENTRY));
  if (isMessageDone) entry.message = message.text;

  const isField = args === splatField(info);
  // maskMessage has applied the allow-list to the arguments, so only the other paths are left to apply.
  if (isField) putSplatField(info, entry, message.args, walk, policy.allowList ? policy.rulePaths : paths);
  if (info[SPLAT] === args) entry[SPLAT] = isField ? splatField(entry) : message.args;
  else if (SPLAT in info) entry[SPLAT] = walk.root(info[SPLAT], undefined);
  if (entry[0] !== undefined || SPLAT in info) maskSpeltOut(info, entry, walk);
  return {
    entry,
    hasNewMessage: message.isRewritten,
    isPlainData: !walk.metInstance && !isField,
    hasListedNumber: walk.metListedNumber,
    isUnsuspected: false,
  };
}

/** A walk that also hides what was found in the arguments, or by a pattern that spans several members. */
function findingRepeats(walk: Walk, info: Info, engine: Engine, inOtherData?: readonly Hidden[]): Walk {
  const inRendering = engine.policy.spansMembers ? engine.acrossMembers(info, walk.call) : undefined;
  if (!inRendering && !inOtherData?.length) return walk;
  return walk.with({ repeats: repeatsInData({ inRendering, inOtherData }, info) });
}

function maskByShape(info: Info, walk: Walk, engine: Engine): Copy {
  if (hasOnlyMetadata(info, engine.policy.paths))
    return maskWithMetadata(info, findingRepeats(walk, info, engine), engine);
  if (argumentsOf(info).length) return maskWithList(info, walk, engine);
  return maskWithoutArguments(info, findingRepeats(walk, info, engine), engine);
}

/** With `rendersOriginal`, a Logback pattern will write the line from `info`. */
export function maskFields(
  info: Info,
  { engine, call, ledger, earlierOutputs }: Job,
  rendersOriginal: boolean,
): MaskedFields {
  const start = ledger.checkpoint();
  const allowance = allowanceAfter(ownValue(info, MESSAGE), ownValue(info, 'message'), rendersOriginal);
  const walk = engine.walk(call, {
    audience: 'logs',
    snapshot: true,
    ledger,
    outputs: earlierOutputs,
    allowance,
  });
  const { entry, hasNewMessage, isPlainData, hasListedNumber, isUnsuspected } = maskByShape(
    info,
    walk,
    engine,
  );
  const secrets = ledger.secrets(start);
  const records = ledger.recordsSince(start);
  copySymbols(info, entry, walk, engine.policy.allowList && engine.policy.argumentPaths);
  return {
    entry,
    isMasked: true,
    secrets,
    records,
    hasNewMessage,
    isPlainData,
    hasListedNumber,
    isUnsuspected,
  };
}
