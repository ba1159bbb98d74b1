// Masks a message together with the arguments that are not just fields of the entry.
import type { Walk } from '../../data/walk';
import { repeatsInData } from '../../repeats';
import { isObject } from '../../support/objects';
import { bothFinders } from '../../text/find';
import { type Hidden, isText } from '../../text/hidden';
import type { PathState } from '../../text/path-state';
import type { Info } from '../info';
import {
  type Message,
  TOKEN,
  asHiddenIn,
  isExemptIn,
  labelOf,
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

/** Masks the objects. Where splat() has written one into the message, its masked copy takes its place. */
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

export function maskMessage(
  info: Info,
  given: readonly unknown[],
  walk: Walk,
  paths?: PathState,
): MaskedMessage {
  const { ledger } = walk;
  const objects = withoutUnlisted(maskObjects(info, given, walk, paths), given, walk, paths);
  const isTemplate = TOKEN.test(objects.text);
  const repeats =
    objects.inLooseObjects.length && !isTemplate
      ? repeatsInData({ inOtherData: objects.inLooseObjects })?.('')
      : undefined;
  const mask = (text: string): string => {
    try {
      const isSuspect = walk.leaves.flagsOf(text, Infinity) !== 0;
      const finder = bothFinders(
        repeats,
        isSuspect ? wholeArguments(given, walk.leaves.rules.names) : undefined,
      );
      return walk
        .skippingOutputs(0)
        .with({ repeats: finder && (() => finder) })
        .visit(undefined, 'message', text) as string;
    } catch (thrown) {
      return walk.withhold(thrown, undefined);
    }
  };

  const start = ledger.checkpoint();
  const placed = isTemplate ? maskByPlace(objects, mask) : { text: mask(objects.text), args: objects.args };
  const searches = ledger.secrets(start).filter(isText);
  const alone = walk.skippingOutputs(start);
  let { text } = placed;
  const args = placed.args.map((argument, index) => {
    if (isObject(argument) || typeof argument === 'function' || paths?.unlisted) return argument;
    const inMessage = asHiddenIn(objects.text, searches, argument);
    if (!Object.is(inMessage, argument) || isExemptIn(searches, argument)) return inMessage;
    const label = isTemplate ? '' : labelOf(index ? given[index - 1] : objects.text);
    const result = alone.labelled(label, argument);
    if (!isTemplate && !Object.is(result, argument))
      text = withMaskedRendering(text, argument, result) ?? text;
    return result;
  });
  // The line may show an argument apart from the message, as json() shows the key `splat`.
  const rule = searches[0]?.edits[0]?.rule;
  args.forEach((result, index) => {
    const value = objects.args[index];
    if (rule && !Object.is(result, value)) ledger.addValue('splat', rule, given[index], result);
  });
  // A later search must not take the token in password=%s for a value.
  if (isTemplate && walk.leaves.flagsOf(text, Infinity)) ledger.protect(text);
  return {
    text,
    args,
    inLooseObjects: objects.inLooseObjects,
    isRewritten: typeof info.message === 'string' && objects.text !== info.message,
  };
}
