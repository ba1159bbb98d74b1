// Turns a policy, with all that it extends, into a flat list of layers.
import { resolve } from 'node:path';
import { ConfigError, type PolicyPath } from '../errors';
import { baseFile } from './bases';
import { checkPolicy, objectBases } from './check';
import type { Document } from './documents';
import { readDocument } from './documents';
import { PRESETS, type Preset, type PresetName } from './presets';
import type { Policy } from './policy';
import { isPreset, namesFile, pathOf, policyPath } from './sources';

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

function check(policy: unknown, document: Document | undefined): Policy {
  inLayer({ path: [], document }, [], () => checkPolicy(policy, document?.locate([]).file));
  return policy as Policy;
}

/** Reads a JSON or YAML policy and checks its shape. */
export function readPolicy(file: string | URL): Policy {
  const document = readDocument(policyPath(file));
  const policy = check(document.value, document);
  for (const [path] of objectBases(policy)) {
    throw new ConfigError('only a policy in code can extend an object', {
      ...document.locate(path),
      path,
      fix: 'name a preset, a file or a package, or move these keys into the policy itself',
    });
  }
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

/** A base in a file or a package. `chain` has the files that extend it. */
function fileLayers(base: string | URL, from: string | undefined, chain: readonly string[]): Layer[] {
  const [name, file] = [pathOf(base), baseFile(base, from)];
  if (chain.includes(resolve(file)))
    throw new ConfigError(`${name} ends up extending itself`, { fix: 'remove one "extends"' });
  const policy = readPolicy(file);
  return expand({ policy, label: name, path: [], document: documents.get(policy) }, [
    ...chain,
    resolve(file),
  ]);
}

/** Its rules are named by their place, as in `extends[0].fields[1]`, or by their file if `loadConfig()` read it. */
function objectLayer(policy: Policy, { label, path }: Layer, index: number): Layer {
  const document = documents.get(policy);
  return document
    ? { policy, label: document.locate([]).file, path: [], document }
    : { policy, label, path: [...path, 'extends', index], document };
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
    ...bases.flatMap((base, index) => {
      if (isPreset(base)) return presetLayer(base);
      return withDefaults(
        namesFile(base)
          ? inLayer(layer, ['extends', index], () => fileLayers(base, from, chain))
          : expand(objectLayer(base, layer, index), chain),
      );
    }),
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
