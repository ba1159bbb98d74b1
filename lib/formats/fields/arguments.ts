// The arguments of a call, and their places in the message. splat() may fill them in before the mask, after it or never.
import { format, inspect } from 'node:util';
import { stringify } from '../../stringify/stringify';
import { isError, isObject } from '../../support/objects';
import { withoutColours } from '../../text/colours';
import { nameBefore } from '../../text/context';
import type { SpanFinder } from '../../text/finders';
import type { HiddenText } from '../../text/hidden';
import { Needles } from '../../text/needles';
import { editsWithin, write } from '../../text/writer';

export const TOKEN = /(%[scdjifoO%])/;
/** Marks an argument's edges. It looks like a colour code, so text/colours.ts takes it out for the rules and puts it back. */
const SEAM = '\x1b[:;:;:m';

/** A mask such as { text: '%s' } must not add a token to a template. */
export const withoutNewTokens = (text: string): string => text.replace(/%(?=[scdjifoO%]|$)/g, '%%');

/** Masks the pieces of a text as one, and skips what the policy has already written into it. */
export type MaskPieces = (pieces: readonly string[]) => readonly string[];

export interface Message {
  readonly text: string;
  readonly args: readonly unknown[];
}

/** Masks `['token=', 'abc']` as the one text `token=abc`. A replacement that covers several pieces goes into the first. */
export function maskAsOne(pieces: readonly string[], mask: (text: string) => string): string[] {
  const masked = mask(pieces.map((piece) => piece.replaceAll(SEAM, '')).join(SEAM)).split(SEAM);
  // A text that was withheld has no seams.
  return pieces.map((_, index) => masked[index] ?? '');
}

function render(token: string, argument: unknown): string {
  if (token === '%s' && typeof argument === 'string') return argument;
  try {
    // Our writer throws on data whose JSON has no end, where the JSON.stringify behind %j would hang.
    if (token === '%j') stringify(argument);
    return format(token, argument);
  } catch {
    return '';
  }
}

/** Masks the arguments by their place in the template, as the one after `password=%s`. The tokens stay. */
export function maskByPlace({ text, args }: Message, maskPieces: MaskPieces): Message {
  const template = text.split(TOKEN);
  let count = 0;
  const slots = template.map((piece, index) =>
    index % 2 && piece !== '%%' && count < args.length ? count++ : -1,
  );
  const filled = template.map((piece, index) =>
    slots[index] < 0 ? piece : render(piece, args[slots[index]]),
  );
  const masked = [...args];
  let pieces = maskPieces(filled).map((piece, index) => {
    if (piece === filled[index]) return template[index];
    if (slots[index] < 0) return withoutNewTokens(piece);
    // What is left of the argument is text. %j and %o add their quotes again, and %d would make NaN of it.
    const unquoted = piece.slice(1, -1);
    const keepsToken = render(template[index], unquoted) === piece;
    masked[slots[index]] = keepsToken ? unquoted : piece;
    return keepsToken ? template[index] : '%s';
  });
  // The %c of `/caf%c3%a9?token=x` may be no token at all. So such a template is also masked as it stands.
  if (
    slots.some((slot, index) => slot >= 0 && /^\w/.test(pieces[index + 1]) && /\S$/.test(pieces[index - 1]))
  )
    pieces = maskPieces(pieces).map((piece, index) => (slots[index] < 0 ? piece : pieces[index]));
  return { text: pieces.join(''), args: masked };
}

/** The message with an object's rendering replaced by that of its masked copy, or nothing if it holds none. */
export function withMaskedRendering(message: string, argument: unknown, masked: unknown): string | undefined {
  // Inspecting an axios error is slow, and a message such as `upstream failed` cannot hold the result.
  const isAbsent = isError(argument) && !(inspect.custom in argument) && !/[{["\n]/.test(message);
  const tokens = isObject(argument) && !isAbsent ? ['%j', '%O', '%o', '%s'] : ['%s'];
  const renderings = tokens.map((token) => render(token, argument));
  let result: string | undefined;
  renderings.forEach((rendering, index) => {
    if (rendering && renderings.indexOf(rendering) === index && (result ?? message).includes(rendering))
      result = (result ?? message).split(rendering).join(render(tokens[index], masked));
  });
  return result;
}

/** For `info('password=%s', x)` after splat(): `x` with the same parts hidden as in the message. */
export function asHiddenIn(original: string, searches: readonly HiddenText[], argument: unknown): unknown {
  let text = String(argument);
  if (!original.includes(text)) return argument;
  for (const { text: message, edits } of searches) {
    for (
      let at = text ? message.indexOf(text) : -1;
      at !== -1;
      at = message.indexOf(text, at + text.length)
    ) {
      const within = editsWithin(edits, at, at + text.length);
      // In `info('%s pin=%s', 12, 12)` the edit belongs to the second argument, which maskByPlace has seen to.
      if (
        !within.length ||
        (TOKEN.test(original) && !original.includes(message.slice(Math.max(0, at - 1), at + text.length)))
      )
        continue;
      text = write(text, within);
      break;
    }
  }
  return text === String(argument) ? argument : text;
}

/** The name that a text gives to the argument after it, as in `info('password:', value)`, or `''`. */
export function labelOf(before: unknown): string {
  if (typeof before !== 'string') return '';
  const text = withoutColours(before);
  return /^[\w-]{1,64}$/.test(text) ? text : nameBefore(text, text.length);
}

/** In the text of `info('password=%s', 'two words')` the value seems to end at the space. This extends it to the argument's end. */
export function wholeArguments(
  args: readonly unknown[],
  names: SpanFinder | undefined,
): SpanFinder | undefined {
  const texts = args.filter(
    (argument): argument is string => typeof argument === 'string' && /\W/.test(argument),
  );
  if (!names || !texts.length) return undefined;
  return {
    find(text) {
      const ends = new Map<number, number>();
      for (const { start, end } of new Needles(texts).find(text))
        ends.set(start, Math.max(end, ends.get(start) ?? 0));
      return names
        .find(text)
        ?.filter(({ start, end }) => end < (ends.get(start) ?? 0))
        .map((span) => Object.assign(span, { end: ends.get(span.start) }));
    },
  };
}

/** Whether the argument stood after an exempt name, as in `info('user=%s', name)`. */
export const isExemptIn = (searches: readonly HiddenText[], argument: unknown): boolean =>
  searches.some(({ edits }) =>
    edits.some(({ rule, text }) => rule.mask.kind === 'none' && text === String(argument)),
  );
