// How a policy names a mask. The comments on the keys also go into schema.json.
import type { Optional, Word } from '../support/optional';
import type { MaskFunction } from './mask';

export const MASK_NAMES = [
  'stars',
  'phone',
  'email',
  'idCard',
  'bankCard',
  'name',
  'address',
  'remove',
  'null',
  'typed',
  'none',
] as const;

/** Any other string is a position or a registered function. */
type MaskName = Word<(typeof MASK_NAMES)[number]>;

export type MaskOptions = Optional<{
  /** The character that replaces each hidden one. */
  char: string;
  /** Fixed text in place of the value. */
  text: string;
  /** How many characters stay visible at the start. */
  keepStart: number;
  /** How many characters stay visible at the end. */
  keepEnd: number;
  /** The range to hide, counted from 1: "4,7", "@>(4,7)" before a marker, "@<(1,3)" after it. */
  position: string;
  regex: string | RegExp;
  /** The group of `regex` to star, by number or name. */
  group: number | string;
  replacement: string;
  /** A short keyed HMAC of the value. */
  hash: {
    /** The environment variable that holds the key. */
    keyEnv: string;
    /** How many hex digits to show; 16 by default. */
    length?: number | undefined;
  };
  /** A token that the holder of the key can turn back into the value. */
  token: { keyEnv: string };
  /** A named mask or a function, for use with `if`. */
  use: MaskName | MaskFunction;
  /** Applies only to values that match this regex, or are a "phone", "email" or "identity". */
  if: string | RegExp;
}>;

type OneMask = MaskName | MaskFunction | MaskOptions;

/** What a hidden value becomes: a name, options, a function, or a list of which the first that fits applies. */
export type MaskSpec = OneMask | readonly OneMask[];
