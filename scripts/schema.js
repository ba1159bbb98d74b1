// Writes schema.json from the policy's definition, with the comments on its keys as descriptions.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { toJsonSchema } = require('@valibot/to-json-schema');
const { policySchema } = require('../lib/config/schema');
const { maskSchema } = require('../lib/strategies/schema');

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

const source = SOURCES.map((file) => readFileSync(join(root, file), 'utf8')).join('');
const comments = new Map(
  [...source.matchAll(/\/\*\* (.*) \*\/\s+(?:readonly )?([\w$]+)\??:/g)].map(([, text, key]) => [key, text]),
);
const schema = toJsonSchema(policySchema, { errorMode: 'ignore', definitions: { mask: maskSchema } });
const titled = {
  title: 'winston-mask policy',
  allowComments: true,
  allowTrailingCommas: true,
  ...forJson(schema, comments),
};
writeFileSync(join(root, 'schema.json'), `${JSON.stringify(titled, null, 2)}\n`);
