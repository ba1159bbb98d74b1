// The tests for "looks random": whether a text was generated, as keys are, or written, as names, paths and words are.
// Each is named for its use. The more the words around a value say, the less its test asks, so they are not interchangeable.
import { endOf } from '../support/matching';

const MIN_LENGTH = 16;
/** No more than this is read. */
const SAMPLE = 256;

const PREFIXED_UUID = /^(?:[a-z]{1,16}[_-])?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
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

/** Base64 has `/`, `+`, `-` or `_` in it by chance, as in `gT4mQ7x/wd52r8-Lk`, so its pieces are judged together. */
function isCutBase64(text: string): boolean {
  if (!/^[\w+/-]+={0,2}$/.test(text)) return false;
  const count = (regex: RegExp): number => text.match(regex)?.length ?? 0;
  const cuts = count(/[+/_-]/g);
  if (cuts === 0 || 5 * cuts > text.length || count(/[A-Z]/g) < 3 || count(/[a-z]/g) < 3) return false;
  // A name has words, and changes from lower case to a capital, or from a digit to a letter, only between them.
  const inWords =
    text.match(/[A-Z]?[a-z]{3,}|[A-Z]{4,}(?![a-z])/g)?.filter((piece) => WORD.test(piece)) ?? [];
  return (
    2 * inWords.join('').length <= text.length && 6 * count(/[a-z](?=[A-Z])|\d(?=[A-Za-z])/g) >= text.length
  );
}

/** The general test, for a value under a name that may be a secret's. Hex and UUIDs pass. */
export function looksLikeKey(value: unknown): boolean {
  if (typeof value !== 'string' || value.length < MIN_LENGTH) return false;
  const text = value.length > SAMPLE ? value.slice(0, SAMPLE) : value;
  if (NOT_A_KEY.test(text)) return false;
  const runs = text.match(/[A-Za-z\d]+/g) ?? [];
  const generated = runs.reduce((sum, run) => sum + (isGenerated(run) ? run.length : 0), 0);
  return PREFIXED_UUID.test(text) || (generated >= 14 && 2 * generated >= text.length) || isCutBase64(text);
}

/** Ids and digests are mostly in hex, so a key in both cases is a surer thing. */
export const looksLikeMixedKey = (value: unknown): boolean =>
  looksLikeKey(value) &&
  /^(?=(?:[^A-Z]*[A-Z]){3})(?:[^a-z]*[a-z]){3}/.test((value as string).slice(0, SAMPLE));

/** For a name that says little, such as a bare `key` or `session`. */
export const isLongMixedKey = (value: unknown): boolean =>
  looksLikeMixedKey(value) && (value as string).length >= 20;

// After a word for a credential, as in "using key …".

const MAY_START_KEY = /[\w+/.~%!#$^@-]{0,20}?(?:\d[A-Za-z]|[A-Za-z]\d|[a-z][A-Z]{2})/y;

/** A quick first test: a digit among letters, or a case that keeps changing. */
export const mayStartKey = (text: string, start: number): boolean => endOf(MAY_START_KEY, text, start) >= 0;

/** A path or a name that ends in an id, such as `service/v1/…`. */
const STARTS_WITH_WORD = /^[A-Z]?[a-z]{3,}\d?[/:]|^[A-Z]?[a-z]{6,}[._-]/;
const CAMEL_CASE = /[a-z]{4}[A-Z][a-z]{4}.*[A-Z][a-z]{4}/;

export const readsAsName = (value: string): boolean => STARTS_WITH_WORD.test(value) || CAMEL_CASE.test(value);

/** One long run, or groups as in a UUID or a licence key. Paths, dates and the names of pods have neither. */
const RUN_OR_GROUPS =
  /^(?:[A-Za-z\d]{1,10}[_.~-]){0,3}[A-Za-z\d+]{14}|^(?:[A-Za-z\d]{4,8}[-.]){3}[A-Za-z\d]{4}/;

export const isKeyAfterWord = (value: string): boolean =>
  (RUN_OR_GROUPS.test(value) || isCutBase64(value)) && looksLikeKey(value);

/** Such as `Xk4mPq9vLw`: too short for `looksLikeKey`, but no `Winter2024` or `Uint8Array`. */
export const isShortKey = (value: string): boolean =>
  value.length <= 24 &&
  /^(?=.*[a-z])(?=.*[A-Z])(?=.*\d(?![A-Z][a-z]{3})[A-Za-z])(?!.*[a-z]{5})[^./_:-]+$/.test(value);

/** With nothing between the word and the value, the value has to differ at once from the rest of a name. */
export const isGluedKey = (value: string): boolean =>
  /^(?![A-Z]?[a-z]{3}|[A-Z]{5})[A-Za-z\d]{24}/.test(value) && looksLikeKey(value);

/** In the same name as the word, a shorter run is a suffix, as in `token-7d9f8b6c5d-x2k4p`. */
export const isAttachedKey = (value: string): boolean =>
  /^(?:\w{1,10}[_-]){0,2}(?:[A-Za-z\d]{20}|(?=[a-z\d]*[A-Z])[A-Za-z\d]{16})/.test(value) &&
  looksLikeKey(value);

export const isUuid = (value: string): boolean => /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value);

// After "Bearer" or "Basic".

/** As in "Bearer authentication" and "Basic auth/login". */
export const readsAsWords = (value: string): boolean =>
  /^(?:[A-Z]?[a-z]{1,15}|[A-Z]{2,15}|OAuth2?)(?:[-_./](?:[A-Z]?[a-z]{1,15}|[A-Z]{2,15}))*$/.test(value);

export const isBearerToken = (value: string): boolean =>
  value.length >= 6 && (value.length > 40 || !readsAsWords(value));

// In a URL.

/** Unlike `deploy`, `ann42` or `AnnLee2`, it has a symbol, or digits among its letters. */
export const isUnlikeUserName = (user: string): boolean =>
  /^(?=.*[a-z])(?=.*[A-Z]).*\d[A-Za-z]|^(?:[a-z]*\d+(?=[a-z])){3}|^\w.*[!$*^]/.test(user);

/** The value of `?code=` or `?ticket=`, which may have words in it, as `ST-1856-aB3dE5fG7h-cas01` does. */
export const isCodeInQuery = (value: string): boolean =>
  looksLikeKey(value) || /^(?=.*\d)(?=.*[a-z])[\w.%/~-]{20,}$/.test(value.slice(0, SAMPLE));

/** A segment of a link's path that is one long run. An id would have a prefix or be a UUID. */
export const isKeyInLink = (segment: string): boolean =>
  /^[A-Za-z\d]{20}/.test(segment) && looksLikeKey(segment);

/** In the path of a hook, which may hold the hook's id too: a number, hex, a ULID, or a run with a prefix. */
export const isKeyInHookPath = (segment: string): boolean =>
  /^(?=.*[g-z])[A-Za-z\d]+$/.test(segment) && looksLikeKey(segment);

// After the BEGIN line of a private key.

/** Whether a run of base64 characters is key material rather than a word of the text after it. */
export const isKeyMaterial = (run: string): boolean =>
  run.length >= 16 || !/^(?:[A-Z]?[a-z]*|[A-Z]+|\d+)$/.test(run);
