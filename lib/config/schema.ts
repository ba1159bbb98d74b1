// Checks a policy, and is the source of schema.json.
import * as v from 'valibot';
import { DETECTOR_NAMES } from '../detectors/registry';
import { type MaskError, within } from '../errors';
import type { Converter } from '../layout/event';
import {
  type EntriesOf,
  FIX,
  callback,
  object,
  regexSource,
  wholeNumber,
  word,
} from '../support/schema-parts';
import { validate } from '../support/validate';
import { maskSchema } from '../strategies/schema';
import type { MaskEvent } from '../text/events';
import { type Secret, isSecret } from '../text/known/secrets';
import type { LayoutFormat, Policy } from './policy';
import { PRESET_NAMES } from './presets';

const list = <Item extends v.GenericSchema>(
  item: Item,
): v.OptionalSchema<v.ArraySchema<Item, undefined>, undefined> => v.optional(v.array(item));

const pattern = object({
  name: v.optional(v.string()),
  regex: regexSource,
  mask: v.optional(maskSchema),
});

const replaceRule = object({
  name: v.optional(v.string()),
  regex: regexSource,
  replacement: v.string(),
});

const field = object({
  name: v.optional(v.union([v.array(regexSource), regexSource])),
  regex: v.optional(regexSource),
  mask: v.optional(maskSchema),
  caseSensitive: v.optional(v.boolean()),
});

const path = object({
  path: v.union([v.array(v.string()), v.string()]),
  mask: v.optional(maskSchema),
});

const detectorName = v.union([word(DETECTOR_NAMES), v.string()]);

const detector = object({
  type: v.optional(detectorName),
  name: v.optional(v.string()),
  regex: v.optional(regexSource),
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

const base = v.union([word(PRESET_NAMES), v.string()]);

const layoutFormat = v.custom<LayoutFormat>(
  (given) => typeof (given as Partial<LayoutFormat> | null)?.transform === 'function',
  `expected a pattern or a winston format${FIX}write a pattern such as "%p %m%n", or call the format, as in format.simple()`,
);

const converter = callback<Converter>();

const settings = {
  extends: v.optional(v.union([v.array(base), base])),
  patterns: list(v.union([regexSource, pattern])),
  replace: v.optional(v.union([v.array(replaceRule), replaceRule])),
  fields: list(v.union([regexSource, field])),
  paths: list(v.union([v.string(), path])),
  detect: list(v.union([detectorName, detector])),
  values: list(v.union([secret, variable])),
  only: list(v.string()),
  mask: v.optional(maskSchema),
  allow: list(regexSource),
  caseSensitive: v.optional(v.boolean()),
  layout: v.optional(v.union([v.string(), layoutFormat])),
  dialect: v.optional(word(['logback', 'log4j2'])),
  converters: v.optional(v.record(v.string(), converter)),
  overlap: v.optional(word(['first', 'all'])),
  scope: v.optional(word(['all', 'line'])),
  enabled: v.optional(v.boolean()),
  limits: v.optional(
    object({
      timeoutMs: v.optional(v.pipe(v.number(), v.minValue(1), v.maxValue(2 ** 31))),
      lineLength: v.optional(wholeNumber(1)),
      depth: v.optional(v.pipe(wholeNumber(1), v.maxValue(1000))),
    }),
  ),
  onError: v.optional(callback<(error: MaskError) => void>()),
  onMask: v.optional(callback<(event: MaskEvent) => unknown>()),
};

const levelSection = object(settings);

const byLevel = {
  levels: v.optional(v.record(v.string(), levelSection)),
};

const envSection = object({ ...settings, ...byLevel });

export const policySchema = object({
  $schema: v.optional(v.string()),
  ...settings,
  ...byLevel,
  env: v.optional(v.record(v.string(), envSection)),
} satisfies EntriesOf<Policy>);

/** The keys of a policy under which the user chooses the names, and the schema of what each name holds. */
const RECORDS = { env: envSection, levels: levelSection, converters: converter };
/** Valibot's `record` does not look at what these names hold. */
const SKIPPED_NAMES = ['__proto__', 'prototype', 'constructor'];

function validateSkippedNames(section: object): void {
  for (const [key, schema] of Object.entries(RECORDS))
    for (const [name, value] of Object.entries<object>(Reflect.get(section, key) ?? {}))
      within([key, name], () => {
        if (SKIPPED_NAMES.includes(name)) validate(schema, value);
        if (schema !== converter) validateSkippedNames(value);
      });
}

export function validatePolicy(policy: unknown): void {
  validate(policySchema, policy);
  validateSkippedNames(policy as object);
}
