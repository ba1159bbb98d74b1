// Writes schema.json from the policy's definition, with the comments on its keys as descriptions.
// The defaults, the examples and the meaning of each choice come from schema-notes.js.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { toJsonSchema } = require('@valibot/to-json-schema');
const { policySchema } = require('../lib/config/schema');
const { maskSchema } = require('../lib/strategies/schema');
const { CHOICES, DEFAULTS, EXAMPLES, POLICY_EXAMPLES } = require('./schema-notes');

const root = join(__dirname, '..');
const SOURCES = ['lib/strategies/mask-spec.ts', 'lib/config/policy.ts'];
const isEmpty = (schema) => Object.keys(schema).length === 0;

/** Drops the functions and RegExps that JSON cannot hold, which the converter leaves as empty schemas. */
function forJson(schema, comments) {
  if (Array.isArray(schema)) return schema.map((inner) => forJson(inner, comments));
  if (typeof schema !== 'object') return schema;
  const result = Object.fromEntries(
    Object.entries(schema).map(([key, inner]) => [key, forJson(inner, comments)]),
  );
  if (schema.anyOf) result.anyOf = result.anyOf.filter((option) => !isEmpty(option));
  for (const [key, property] of Object.entries(schema.type === 'object' ? (result.properties ?? {}) : {})) {
    if (isEmpty(property) || key === 'converters') delete result.properties[key];
    else result.properties[key] = { description: comments.get(key), ...property };
  }
  return result;
}

function describeChoices(words) {
  const meanings = CHOICES.find((choices) => words.every((word) => Object.hasOwn(choices, word)));
  if (!meanings) throw new Error(`scripts/schema-notes.js has to describe each of: ${words.join(', ')}`);
  return words.map((word) => meanings[word]);
}

/** Adds the notes. Under `levels` and `env` a key that is left out keeps the policy's value, so it has no default. */
function annotate(schema, owner, isOverride = false) {
  if (schema.enum) schema.enumDescriptions = describeChoices(schema.enum);
  for (const inner of [...(schema.anyOf ?? []), schema.items ?? []].flat())
    annotate(inner, owner, isOverride);
  if (schema.additionalProperties) annotate(schema.additionalProperties, 'policy', true);
  for (const [key, property] of Object.entries(schema.properties ?? {})) {
    if (!isOverride) property.default = DEFAULTS[`${owner}.${key}`];
    property.examples = EXAMPLES[`${owner}.${key}`];
    annotate(property, key, isOverride);
  }
}

const source = SOURCES.map((file) => readFileSync(join(root, file), 'utf8')).join('');
const comments = new Map(
  [...source.matchAll(/\/\*\* (.*) \*\/\s+(?:readonly )?([\w$]+)\??:/g)].map(([, text, key]) => [key, text]),
);
const schema = toJsonSchema(policySchema, { errorMode: 'ignore', definitions: { mask: maskSchema } });
const titled = {
  title: 'winston-mask policy',
  allowComments: true,
  allowTrailingCommas: true,
  examples: POLICY_EXAMPLES,
  ...forJson(schema, comments),
};
annotate(titled, 'policy');
annotate(titled.$defs.mask, 'mask');
writeFileSync(join(root, 'schema.json'), `${JSON.stringify(titled, null, 2)}\n`);
