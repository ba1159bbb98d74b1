import * as v from 'valibot';
import { type DeepReadonly, callback, object, regexSource, wholeNumber, word } from '../support/schema-parts';
import type { MaskFunction } from './mask';

const MASK_NAMES = [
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

// Any other string is a position or a registered function; listing the names gives editors completion.
const named = v.union([word(MASK_NAMES), v.string() as v.GenericSchema<string & {}>]);

const options = object({
  /** The character that replaces each hidden one. */
  char: v.optional(v.string()),
  /** Fixed text in place of the value. */
  text: v.optional(v.string()),
  /** How many characters stay visible at the start. */
  keepStart: v.optional(wholeNumber(0)),
  /** How many characters stay visible at the end. */
  keepEnd: v.optional(wholeNumber(0)),
  /** The range to hide, counted from 1: "4,7", "@>(4,7)" before a marker, "@<(1,3)" after it. */
  position: v.optional(v.string()),
  regex: v.optional(regexSource),
  /** The group of `regex` to star, by number or name. */
  group: v.optional(v.union([wholeNumber(0), v.string()])),
  replacement: v.optional(v.string()),
  /** A short keyed HMAC of the value. */
  hash: v.optional(
    object({
      /** The environment variable that holds the key. */
      keyEnv: v.string(),
      /** How many hex digits to show; 16 by default. */
      length: v.optional(v.pipe(wholeNumber(8), v.maxValue(64))),
    }),
  ),
  /** A token that the holder of the key can turn back into the value. */
  token: v.optional(object({ keyEnv: v.string() })),
  /** A named mask or a function, for use with `if`. */
  use: v.optional(v.union([named, callback<MaskFunction>()])),
  /** Applies only to values that match this regex, or are a "phone", "email" or "identity". */
  if: v.optional(regexSource),
});

const one = [named, callback<MaskFunction>(), options] as const;

export type MaskOptions = DeepReadonly<v.InferInput<typeof options>>;
type OneMask = v.InferInput<typeof named> | MaskFunction | MaskOptions;

/** What a hidden value becomes: a name, options, a function, or a list of which the first that fits applies. */
export type MaskSpec = OneMask | readonly OneMask[];

// Named, since a policy's type would otherwise be too deep for the compiler of a program that uses it.
export const maskSchema: v.GenericSchema<MaskSpec> = v.union([v.array(v.union(one)), ...one]);
