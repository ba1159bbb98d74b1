import * as v from 'valibot';
import { type EntriesOf, callback, object, regexSource, wholeNumber, word } from '../support/schema-parts';
import type { MaskFunction } from './mask';
import { MASK_NAMES, type MaskOptions, type MaskSpec } from './mask-spec';

// Any other string is a position or a registered function; listing the names gives editors completion.
const named = v.union([word(MASK_NAMES), v.string()]);

const options = object({
  char: v.optional(v.string()),
  text: v.optional(v.string()),
  keepStart: v.optional(wholeNumber(0)),
  keepEnd: v.optional(wholeNumber(0)),
  position: v.optional(v.string()),
  regex: v.optional(regexSource),
  group: v.optional(v.union([wholeNumber(0), v.string()])),
  replacement: v.optional(v.string()),
  hash: v.optional(
    object({
      keyEnv: v.string(),
      length: v.optional(v.pipe(wholeNumber(8), v.maxValue(64))),
    }),
  ),
  token: v.optional(object({ keyEnv: v.string() })),
  use: v.optional(v.union([named, callback<MaskFunction>()])),
  if: v.optional(regexSource),
} satisfies EntriesOf<MaskOptions>);

const one = [named, callback<MaskFunction>(), options] as const;

export const maskSchema: v.GenericSchema<MaskSpec> = v.union([v.array(v.union(one)), ...one]);
