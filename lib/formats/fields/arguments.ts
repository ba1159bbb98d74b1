// The arguments of a call, and the message that splat() has put them in or will.
import { format } from 'node:util';
import { stringify } from '../../stringify/stringify';
import { isObject } from '../../support/objects';
import { Colours } from '../../text/colours';
import { nameBefore } from '../../text/context';
import type { SpanFinder } from '../../text/find';
import type { HiddenText } from '../../text/hidden';
import { Needles } from '../../text/needles';
import { editsWithin, write } from '../../text/writer';

export const TOKEN = /(%[scdjifoO%])/;
/** It has the form of a colour code, so the rules do not see it, and it keeps its place as the text changes. */
const SEAM = '\x1b[:;:;:m';

/** Masks a text, passing over what the call has written. */
export type MaskText = (text: string) => string;

export interface Message {
  readonly text: string;
  readonly args: readonly unknown[];
}

/** Masks the pieces as one text. What hides several of them takes the place of the first. */
function maskPieces(pieces: readonly string[], mask: MaskText): string[] {
  const masked = mask(pieces.map((piece) => piece.replaceAll(SEAM, '')).join(SEAM)).split(SEAM);
  // A text that was withheld has no seams.
  return pieces.map((_, index) => masked[index] ?? '');
}

function render(token: string, argument: unknown): string {
  try {
    // JSON.stringify would never finish with some data, and nothing may be about to print it.
    if (token === '%j') stringify(argument);
    return format(token, argument);
  } catch {
    return '';
  }
}

/** Masks the arguments by their place in the template, as the one after `password=%s`. The tokens stay. */
export function maskByPlace({ text, args }: Message, mask: MaskText): Message {
  const template = text.split(TOKEN);
  let count = 0;
  const slots = template.map((piece, index) =>
    index % 2 && piece !== '%%' && count < args.length ? count++ : -1,
  );
  const filled = template.map((piece, index) =>
    slots[index] < 0 ? piece : render(piece, args[slots[index]]),
  );
  const masked = [...args];
  let pieces = maskPieces(filled, mask).map((piece, index) => {
    if (piece === filled[index]) return template[index];
    // A mask's text must not become a token.
    if (slots[index] < 0) return piece.replace(/%(?=[scdjifoO%]|$)/g, '%%');
    // What is left of the argument is text. %j and %o add their quotes again, and %d would make NaN of it.
    const unquoted = piece.slice(1, -1);
    const keepsToken = render(template[index], unquoted) === piece;
    masked[slots[index]] = keepsToken ? unquoted : piece;
    return keepsToken ? template[index] : '%s';
  });
  // A token such as the %c of caf%c3%a9 may be none, and with no splat() the template is printed as it is.
  if (
    slots.some((slot, index) => slot >= 0 && /^\w/.test(pieces[index + 1]) && /\S$/.test(pieces[index - 1]))
  )
    pieces = maskPieces(pieces, mask).map((piece, index) => (slots[index] < 0 ? piece : pieces[index]));
  return { text: pieces.join(''), args: masked };
}

/** The message with an object's rendering replaced by that of its masked copy, or nothing if it holds none. */
export function withMaskedRendering(message: string, argument: unknown, masked: unknown): string | undefined {
  const tokens = isObject(argument) ? ['%j', '%O', '%o', '%s'] : ['%s'];
  const renderings = tokens.map((token) => render(token, argument));
  let result: string | undefined;
  renderings.forEach((rendering, index) => {
    if (rendering && renderings.indexOf(rendering) === index && (result ?? message).includes(rendering))
      result = (result ?? message).split(rendering).join(render(tokens[index], masked));
  });
  return result;
}

/** A simple argument that splat() has used, with what was hidden of it in the message. */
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
      // In a template, the text around it has to be the template's own and not another argument's.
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
  const text = Colours.of(before, false)?.plain ?? before;
  return /^[\w-]{1,64}$/.test(text) ? text : nameBefore(text, text.length);
}

/** Text cannot tell where a value with spaces in it ends. If the value is an argument, it ends with that. */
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
