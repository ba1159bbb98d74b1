// Masks a message together with its arguments, for a call such as `info('token=%s', x)` or `info('failed', error)`.
import type { Walk } from '../../data/walk';
import { repeatsInData } from '../../repeats';
import { isObject } from '../../support/objects';
import { type SpanFinder, bothFinders } from '../../text/finders';
import { type Hidden, isText } from '../../text/hidden';
import { Ledger } from '../../text/ledger';
import type { PathState } from '../../text/path-state';
import type { Info } from '../info';
import {
  type MaskPieces,
  type Message,
  TOKEN,
  asHiddenIn,
  isExemptIn,
  labelOf,
  maskAsOne,
  maskByPlace,
  wholeArguments,
  withMaskedRendering,
} from './arguments';
import { isSpreadInto } from './entry-paths';
import { withoutUnlisted } from './unlisted-arguments';

interface WithMaskedObjects extends Message {
  /** What was hidden in objects that a format may have taken apart, and put anywhere in the entry. */
  readonly inLooseObjects: readonly Hidden[];
}

export interface MaskedMessage extends WithMaskedObjects {
  /** An argument that splat() had printed in the message was replaced there. */
  readonly isRewritten: boolean;
}

/** Masks the arguments that are objects. Where splat() has printed one in the message, its masked copy takes its place. */
function maskObjects(info: Info, args: readonly unknown[], walk: Walk, paths?: PathState): WithMaskedObjects {
  let text = typeof info.message === 'string' ? info.message : '';
  const inLooseObjects: (readonly Hidden[])[] = [];
  const masked = args.map((argument) => {
    if (!isObject(argument)) return argument;
    const start = walk.ledger.checkpoint();
    const copy = walk.root(argument, paths);
    if (!walk.ledger.hasRecords(start)) return copy;
    const replaced = withMaskedRendering(text, argument, copy);
    const isFields = (): boolean =>
      [info, ...Object.values(info)].some((holder) => holder !== argument && isSpreadInto(holder, argument));
    if (replaced === undefined && !isFields()) inLooseObjects.push(walk.ledger.secrets(start));
    text = replaced ?? text;
    return copy;
  });
  return { text, args: masked, inLooseObjects: inLooseObjects.flat() };
}

/** Gives the function that masks the message, or the message with its arguments filled in. */
function messageMasker(walk: Walk, args: readonly unknown[], repeats: SpanFinder | undefined): MaskPieces {
  return (pieces) => {
    try {
      const { leaves, call } = walk;
      const { hintFlags, isOrdinary } = leaves.verdict('message');
      const whole = pieces.join('');
      const isSuspect = leaves.scan(whole, 'message', call, hintFlags) !== undefined;
      if (!isSuspect && !repeats && isOrdinary) return pieces;
      const finder = bothFinders(repeats, isSuspect ? wholeArguments(args, leaves.rules.names) : undefined);
      const mask = (text: string): string =>
        walk
          .skippingOutputs()
          .with({ repeats: finder && (() => finder) })
          .visit(undefined, 'message', text) as string;
      return pieces.length === 1 ? [mask(whole)] : maskAsOne(pieces, mask);
    } catch (thrown) {
      return pieces.map((_, index) => (index ? '' : walk.withhold(thrown, undefined)));
    }
  };
}

const isMaskedAs = (original: unknown, masked: unknown, walk: Walk): boolean =>
  walk.with({ ledger: new Ledger() }).maskUnderKey('', original) === masked;

/**
 * For `info('token=%s', x)`, the message is masked with `x` filled in. That shows `x` to be a token, so the result is
 * the same template, and `****` as its argument. If splat() has already run, the message is masked as it stands, and
 * `x` is then hidden just as it was there.
 */
export function maskMessage(
  info: Info,
  given: readonly unknown[],
  walk: Walk,
  paths?: PathState,
): MaskedMessage {
  const { ledger } = walk;
  const objects = withoutUnlisted(maskObjects(info, given, walk, paths), given, walk, paths);
  const { inLooseObjects } = objects;
  const isTemplate = TOKEN.test(objects.text);
  // winston appends an Error's own message to the entry's, so the message may repeat what an object hid.
  const repeats =
    inLooseObjects.length && !isTemplate ? repeatsInData({ inOtherData: inLooseObjects }) : undefined;
  const mask = messageMasker(walk, given, repeats?.(''));

  const start = ledger.checkpoint();
  const placed = isTemplate
    ? maskByPlace(objects, mask)
    : { text: mask([objects.text])[0], args: objects.args };
  const searches = ledger.secrets(start).filter(isText);

  // Each simple argument is also masked alone, since a transport can read it in the list.
  const alone = walk.skippingOutputs(start);
  const isReplaced = searches.some(({ edits }) => edits[0]?.rule.kind === 'replace');
  let { text } = placed;
  const args = placed.args.map((argument, index) => {
    if (isObject(argument) || typeof argument === 'function' || paths?.unlisted) return argument;
    const inMessage = asHiddenIn(objects.text, searches, argument);
    if (!Object.is(inMessage, argument) || isExemptIn(searches, argument)) return inMessage;
    const label = isTemplate ? '' : labelOf(index ? given[index - 1] : objects.text);
    // A replacement that was made in the message is not made again in what it left of the argument.
    const isDone =
      isReplaced &&
      !Object.is(argument, objects.args[index]) &&
      isMaskedAs(objects.args[index], argument, walk);
    const result = isDone ? argument : alone.maskUnderKey(label, argument);
    if (!isTemplate && !Object.is(result, argument))
      text = withMaskedRendering(text, argument, result) ?? text;
    return result;
  });
  // Each changed argument gets a record of its own, since an earlier json() may have printed it under the key `splat`.
  const rule = searches[0]?.edits[0]?.rule;
  args.forEach((result, index) => {
    if (rule && !Object.is(result, objects.args[index])) ledger.addValue('splat', rule, given[index], result);
  });
  // A later search must not take the %s of `password=%s` for the password.
  if (isTemplate && walk.leaves.isSuspect(text)) ledger.protect(text);
  const isRewritten = typeof info.message === 'string' && objects.text !== info.message;
  return { text, args, inLooseObjects, isRewritten };
}
