// Turns a policy, with all that it extends, into a flat list of layers.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { ConfigError, type PolicyPath, suggest } from '../errors';
import { isObject } from '../support/objects';
import type { Document } from './documents';
import { readDocument } from './documents';
import { PRESETS, PRESET_NAMES, type Preset, type PresetName } from './presets';
import type { Policy } from './policy';
import { validatePolicy } from './schema';
import { refuseNonPolicy } from './slips';
import { isPreset, isUrl, namesFile, pathOf, policyPath } from './sources';

/** A policy, or the path or URL of a file that holds one. Nothing means the defaults. */
export type PolicySource = Policy | string | URL | undefined;

/** The keys that one object of a policy sets, and where it was written. */
export interface Layer {
  readonly policy: Policy;
  /** Names the preset or the extended file, to tell its rules from the main policy's. */
  readonly label: string;
  readonly path: PolicyPath;
  readonly document: Document | undefined;
  readonly preset?: Preset;
}

/** The files that loaded policies came from, so that later errors and `extends` can refer to them. */
const documents = new WeakMap<object, Document>();

/** Runs a step on a part of a layer, and gives its `ConfigError` the file and the place. */
export function inLayer<T>(
  { path: above, document }: Pick<Layer, 'path' | 'document'>,
  path: PolicyPath,
  step: () => T,
): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof ConfigError) || error.file) throw error;
    const whole = [...above, ...path, ...(error.details.path ?? [])];
    throw new ConfigError(error.reason, { ...error.details, path: whole, ...document?.locate(whole) });
  }
}

/** The schema describes JSON, so it is shown each URL under `extends` as a text. The policy is not changed. */
function forSchema(policy: unknown): unknown {
  if (!isObject(policy) || Array.isArray(policy)) return policy;
  const changes: PropertyDescriptorMap = {};
  const bases = [policy.extends].flat();
  if (bases.some(isUrl))
    changes.extends = { value: bases.map((base) => (isUrl(base) ? base.href : base)), enumerable: true };
  for (const key of ['env', 'levels']) {
    const sections = isObject(policy[key]) ? Object.entries(policy[key]) : [];
    const shown = sections.map(([name, section]) => [name, forSchema(section)]);
    if (shown.some(([, section], index) => section !== sections[index][1]))
      changes[key] = { value: Object.fromEntries(shown), enumerable: true };
  }
  return Object.keys(changes).length ? Object.create(policy, changes) : policy;
}

function check(policy: unknown, document: Document | undefined): Policy {
  inLayer({ path: [], document }, [], () => {
    refuseNonPolicy(policy, document?.locate([]).file);
    validatePolicy(forSchema(policy));
  });
  return policy as Policy;
}

/** Reads a JSON or YAML policy and checks its shape. */
export function readPolicy(file: string | URL): Policy {
  const document = readDocument(policyPath(file));
  const policy = check(document.value, document);
  documents.set(policy, document);
  return policy;
}

const presetLayer = (name: PresetName): Layer => ({
  policy: PRESETS[name],
  preset: PRESETS[name],
  label: name,
  path: [],
  document: undefined,
});

function baseLayers(base: string | URL, from: string | undefined, chain: readonly string[]): Layer[] {
  if (isPreset(base)) return [presetLayer(base)];
  const name = pathOf(base);
  if (!/[./\\]/.test(name))
    throw new ConfigError(`unknown preset "${name}"`, {
      fix: `${suggest(name, PRESET_NAMES)} A file needs its extension.`,
    });
  const file = from === undefined || isAbsolute(name) ? name : join(dirname(from), name);
  if (chain.includes(resolve(file)))
    throw new ConfigError(`${name} ends up extending itself`, { fix: 'remove one "extends"' });
  const policy = readPolicy(file);
  return withDefaults(
    expand({ policy, label: name, path: [], document: documents.get(policy) }, [...chain, resolve(file)]),
  );
}

function section(layer: Layer, key: 'env' | 'levels', name: string): Layer[] {
  const sections = layer.policy[key];
  return sections && Object.hasOwn(sections, name)
    ? [{ ...layer, policy: sections[name], path: [...layer.path, key, name] }]
    : [];
}

/** What the layer extends, and then the layer. */
function expand(layer: Layer, chain: readonly string[] = []): Layer[] {
  const from = layer.document?.locate([]).file;
  const bases = [layer.policy.extends ?? []].flat();
  return [
    ...bases.flatMap((name, index) =>
      inLayer(layer, ['extends', index], () => baseLayers(name, from, chain)),
    ),
    layer,
  ];
}

export const RULE_KEYS = ['patterns', 'replace', 'fields', 'paths', 'detect', 'values'] as const;

/** A policy that names no kind of rule gets the defaults. `only` is none: what it shows still needs rules. */
const withDefaults = (layers: Layer[]): Layer[] =>
  layers.some(({ policy }) => RULE_KEYS.some((key) => policy[key] !== undefined))
    ? layers
    : [presetLayer('defaults'), ...layers];

/** The layers and, after them all, their sections of that name. */
export const withSections = (layers: readonly Layer[], key: 'env' | 'levels', name: string): Layer[] => [
  ...layers,
  ...layers.flatMap((layer) => section(layer, key, name)).flatMap((found) => expand(found)),
];

export const sectionNames = (layers: readonly Layer[], key: 'env' | 'levels'): string[] => [
  ...new Set(layers.flatMap(({ policy }) => Object.keys(policy[key] ?? {}))),
];

/** The layers of a policy, before `env` and `levels` are applied. */
export function resolvePolicy(source: PolicySource): Layer[] {
  if (source === undefined) return [presetLayer('defaults')];
  const policy = namesFile(source) ? readPolicy(source) : check(source, documents.get(source));
  return withDefaults(expand({ policy, label: '', path: [], document: documents.get(policy) }));
}
