// The one definition of a policy: its type, its validation and its JSON Schema, which takes these comments.
import * as v from 'valibot';
import { DETECTOR_NAMES } from '../detectors/registry';
import type { MaskError } from '../errors';
import type { Converter } from '../layout/event';
import {
  type DeepReadonly,
  FIX,
  callback,
  object,
  regexSource,
  wholeNumber,
  word,
} from '../support/schema-parts';
import { maskSchema } from '../strategies/schema';
import type { MaskEvent } from '../text/events';
import { type Secret, isSecret } from '../text/known/secrets';
import { PRESET_NAMES } from './presets';

const text = v.string() as v.GenericSchema<string & {}>;
const list = <Item extends v.GenericSchema>(
  item: Item,
): v.OptionalSchema<v.ArraySchema<Item, undefined>, undefined> => v.optional(v.array(item));

const pattern = object({
  /** The rule's name in reports and placeholders. For a field: the name, glob or list of them to hide. */
  name: v.optional(v.string()),
  /** A regex. A string is read as Java reads it; a RegExp keeps its JavaScript meaning. */
  regex: regexSource,
  /** What a hidden value becomes. */
  mask: v.optional(maskSchema),
});

const replaceRule = object({
  name: v.optional(v.string()),
  regex: regexSource,
  /** The new text, with Java's $1, ${name} and \$, or JavaScript's $& and $<name>. */
  replacement: v.string(),
});

const field = object({
  name: v.optional(v.union([v.array(regexSource), regexSource])),
  regex: v.optional(regexSource),
  mask: v.optional(maskSchema),
  /** Whether field names must match in case. */
  caseSensitive: v.optional(v.boolean()),
});

const path = object({
  /** One path or several: /a/b from the root, a/b at any depth, or a.b[*].c. */
  path: v.union([v.array(v.string()), v.string()]),
  mask: v.optional(maskSchema),
});

const detectorName = v.union([word(DETECTOR_NAMES), text]);

const detector = object({
  /** A built-in or registered detector. */
  type: v.optional(detectorName),
  name: v.optional(v.string()),
  regex: v.optional(regexSource),
  /** Says whether a match of `regex` is really a secret. */
  validate: v.optional(callback<(value: string) => boolean>()),
  mask: v.optional(maskSchema),
});

const secret = v.custom<Secret>(
  isSecret,
  `expected a string or a SecretString${FIX}check that the secret has been loaded`,
);

const variable = object({
  env: v.optional(
    v.pipe(v.string(), v.description('The environment variable that holds it; * is a wildcard.')),
  ),
  value: v.optional(secret),
  name: v.optional(v.string()),
  mask: v.optional(maskSchema),
});

const base = v.union([word(PRESET_NAMES), text]);

/** A winston format, such as `format.printf(render)`. */
export interface LayoutFormat {
  readonly transform: (info: never, options?: never) => unknown;
  readonly options?: unknown;
}

const layoutFormat = v.custom<LayoutFormat>(
  (given) => typeof (given as Partial<LayoutFormat> | null)?.transform === 'function',
  `expected a pattern or a winston format${FIX}write a pattern such as "%p %m%n", or call the format, as in format.simple()`,
);

const settings = {
  /** Presets and policy files to build on. Their rules come first, and this policy's settings win. */
  extends: v.optional(v.union([v.array(base), base])),
  /** Regexes that are joined into one, and whose groups are starred. */
  patterns: list(v.union([regexSource, pattern])),
  /** Logback's %replace: each rule rewrites the line in turn, after the other rules. */
  replace: v.optional(v.union([v.array(replaceRule), replaceRule])),
  /** Names whose values are hidden at any depth, and in text. Case, - and _ are ignored; * is a wildcard. */
  fields: list(v.union([regexSource, field])),
  /** Places in the data whose values are hidden. */
  paths: list(v.union([v.string(), path])),
  /** Kinds of secret to find by their shape. */
  detect: list(v.union([detectorName, detector])),
  /** Secrets that the application knows, which are hidden wherever they turn up. */
  values: list(v.union([secret, variable])),
  /** The paths whose values may be shown. Every other value is hidden. */
  only: list(v.string()),
  /** Values that detectors leave alone. */
  allow: list(regexSource),
  caseSensitive: v.optional(v.boolean()),
  /** Renders each entry with this Logback or Log4j2 pattern, and masks it. In code, any winston format will do. */
  layout: v.optional(v.union([v.string(), layoutFormat])),
  /** The syntax of the layout. */
  dialect: v.optional(word(['logback', 'log4j2'])),
  /** Your own conversion words for the layout. */
  converters: v.optional(v.record(v.string(), callback<Converter>())),
  /** "first": a match consumes its text, as in Logback. "all": each pattern also runs alone. */
  overlap: v.optional(word(['first', 'all'])),
  /** "all": the line and the fields. "line": only the final line, as in Logback. */
  scope: v.optional(word(['all', 'line'])),
  /** False turns all masking off. */
  enabled: v.optional(v.boolean()),
  /** Past these, a value is withheld. */
  limits: v.optional(
    object({
      /** The time that one log call may spend in patterns that can backtrack; 250 by default. */
      timeoutMs: v.optional(v.pipe(v.number(), v.minValue(1), v.maxValue(2 ** 31))),
      /** The longest text that is searched, in characters; 16777216 by default. */
      lineLength: v.optional(wholeNumber(1)),
      /** The deepest nesting that is walked; 100 by default. */
      depth: v.optional(v.pipe(wholeNumber(1), v.maxValue(1000))),
    }),
  ),
  /** Hears of everything that is withheld. Without it, each cause gives one process warning. */
  onError: v.optional(callback<(error: MaskError) => void>()),
  /** Hears of each value that is hidden: by which rule and where, and never what it was. */
  onMask: v.optional(callback<(event: MaskEvent) => unknown>()),
};

const byLevel = {
  /** Changes to the policy for the entries of a level. */
  levels: v.optional(v.record(v.string(), object(settings))),
};

export const policySchema = object({
  /** The JSON Schema that gives editors completion. */
  $schema: v.optional(v.string()),
  ...settings,
  ...byLevel,
  /** Changes to the policy for a value of NODE_ENV. */
  env: v.optional(v.record(v.string(), object({ ...settings, ...byLevel }))),
});

export type Policy = DeepReadonly<v.InferInput<typeof policySchema>>;
export type ReplaceRule = DeepReadonly<v.InferInput<typeof replaceRule>>;
