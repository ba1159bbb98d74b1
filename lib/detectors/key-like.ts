// Whether a text looks generated, as keys do, or written, as names, paths and words do.
const MIN_LENGTH = 16;
/** No more than this is read. */
const SAMPLE = 256;

const UUID = /^(?:[a-z]{1,16}[_-])?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const NOT_A_KEY = /[^\w+/=.,~:%|!*$@#^&-]|:\/\/|^arn:|^0x[\da-fA-F]{40}$|\.[a-z][a-z\d]{1,4}$/;
const PIECE = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const WORD = /^(?=.*[aeiouyAEIOUY])(?:[A-Z][a-z]{1,15}|[a-z]{3,15}|[A-Z]{3,15})$/;

function isGenerated(run: string): boolean {
  if (/^(?=.*\d)(?=.*[a-f])[\da-f]{12,}$/i.test(run)) return true;
  const pieces = run.match(PIECE)!;
  const inWords = pieces.reduce((sum, piece) => sum + (WORD.test(piece) ? piece.length : 0), 0);
  // By chance, letters with digits between them often have a vowel too.
  const isChopped = pieces.filter((piece) => piece < 'A').length >= 3;
  return pieces.length >= (run.length >= 20 ? 2 : 3) && (isChopped || inWords < 0.75 * run.length);
}

export function looksLikeKey(value: unknown): boolean {
  if (typeof value !== 'string' || value.length < MIN_LENGTH) return false;
  const text = value.length > SAMPLE ? value.slice(0, SAMPLE) : value;
  if (NOT_A_KEY.test(text)) return false;
  const runs = text.match(/[A-Za-z\d]+/g) ?? [];
  const generated = runs.reduce((sum, run) => sum + (isGenerated(run) ? run.length : 0), 0);
  return UUID.test(text) || (generated >= 14 && 2 * generated >= text.length);
}

/** Ids and digests are mostly in hex, so a key in both cases is a surer thing. */
export const looksLikeMixedKey = (value: unknown): boolean =>
  looksLikeKey(value) &&
  /^(?=(?:[^A-Z]*[A-Z]){3})(?:[^a-z]*[a-z]){3}/.test((value as string).slice(0, SAMPLE));
