// Compiles the entries of a policy's lists, each in the place where an error would be reported.
// A `fallback` is the mask of the entries that have none.
import { type FieldName, byName, byRegex } from '../data/fields';
import { type Path, parsePath } from '../data/path-syntax';
import { type DetectorRule, builtInRule, customRule } from '../detectors/detectors';
import { unlessLookAlike } from '../detectors/spare/look-alikes';
import { BUILT_IN, DETECTOR_NAMES, type DetectorName, registered } from '../detectors/registry';
import { ConfigError, showPath, suggest, within } from '../errors';
import type { Layout } from '../layout/event';
import { onDemand } from '../layout/on-demand';
import { type Pattern, Replacement } from '../patterns';
import { capturingSecrets } from '../regex/java/semantics';
import { type RegexSource, parseRegex } from '../regex/parse';
import type { Regex } from '../regex/tree/ast';
import { compileMask } from '../strategies/compile';
import { FOUR_STARS, type Mask, STARS } from '../strategies/mask';
import type { MaskSpec } from '../strategies/mask-spec';
import type { Rule, RuleKind } from '../text/span';
import { byHint } from './hints';
import type { LayoutFormat, Policy } from './policy';
import { type Layer, inLayer } from './resolve';

type ListKey = 'patterns' | 'replace' | 'fields' | 'paths' | 'detect' | 'allow' | 'values' | 'only';
type Item<Key extends ListKey> = Extract<Policy[Key], readonly unknown[]>[number];

/** Where an entry was written. */
export interface Origin {
  /** Such as `patterns[2]`. */
  readonly name: string;
  readonly layer: Layer;
  readonly path: readonly (string | number)[];
}

export function eachItem<Key extends ListKey, T>(
  layers: readonly Layer[],
  key: Key,
  compile: (item: Item<Key>, origin: Origin) => T,
): T[] {
  return layers.flatMap((layer) =>
    ([layer.policy[key] ?? []].flat() as Item<Key>[]).map((item, index) => {
      const path = [key, index];
      const name = [layer.label, showPath([...layer.path, ...path])].filter(Boolean).join(' ');
      return inLayer(layer, path, () => compile(item, { name, layer, path }));
    }),
  );
}

const isSource = (item: unknown): item is RegexSource => typeof item === 'string' || item instanceof RegExp;

function ruleOf(kind: RuleKind, name: string, spec: MaskSpec | undefined, fallback: Mask): Rule {
  if (spec === undefined) return { kind, name, mask: fallback };
  return {
    kind,
    name,
    mask: within(['mask'], () => compileMask(spec)),
  };
}

function regexOf(source: RegexSource, multiline: boolean): Regex {
  const index = typeof source === 'string' ? source.indexOf('\b') : -1;
  if (index >= 0) {
    throw new ConfigError(
      'the regex holds a backspace: \\b with one backslash is an escape of the string, and would match nothing',
      {
        fix: 'write \\\\b for a word boundary, or \\\\x08 for a real backspace',
        spot: { text: (source as string).replaceAll('\b', '\\b'), index },
      },
    );
  }
  return parseRegex(source, multiline);
}

export interface PatternRule extends Pattern {
  readonly source: RegexSource;
  /** As written, before it was made to capture what it should hide. */
  readonly written: Regex;
  readonly origin: Origin;
}

export const patternRules = (layers: readonly Layer[], fallback = STARS): PatternRule[] =>
  eachItem(layers, 'patterns', (item, origin) => {
    const { name = origin.name, regex: source, mask } = isSource(item) ? { regex: item } : item;
    if (source === '')
      throw new ConfigError('the pattern is empty, and would keep later ones from matching', {
        fix: 'remove it',
      });
    const written = within(isSource(item) ? [] : ['regex'], () => regexOf(source, true));
    return {
      source,
      written,
      origin,
      regex: capturingSecrets(written),
      rule: ruleOf('pattern', name, mask, fallback),
    };
  });

export interface ReplaceEntry {
  readonly replacement: Replacement;
  readonly source: RegexSource;
  /** The replacement as it was written. */
  readonly template: string;
  readonly origin: Origin;
}

export const replaceRules = (layers: readonly Layer[]): ReplaceEntry[] =>
  eachItem(layers, 'replace', ({ name, regex: source, replacement }, origin) => {
    const regex = within(['regex'], () => regexOf(source, false));
    return {
      source,
      template: replacement,
      origin,
      replacement: new Replacement(regex, replacement, name ?? origin.name),
    };
  });

const listedNames = (layers: readonly Layer[], timeoutMs: number, fallback: Mask): FieldName[] =>
  eachItem(layers, 'fields', (item, { layer }) => {
    const {
      name = [],
      regex,
      mask,
      caseSensitive = layer.policy.caseSensitive ?? false,
    } = isSource(item) ? { name: item } : item;
    const names = [name].flat();
    if (!names.length && regex === undefined)
      throw new ConfigError('the field rule names nothing', { fix: 'give it a "name" or a "regex"' });
    const shared = ruleOf('field', '', mask, fallback);
    const rule = (source: RegexSource): Rule => ({
      ...shared,
      name: `field ${String(source)}`,
      isPreset: !!layer.preset,
    });
    return [
      ...names.map((one) =>
        typeof one === 'string'
          ? { ...byName(one, caseSensitive, rule(one)), testFor: layer.preset && unlessLookAlike }
          : byRegex(regexOf(one, false), timeoutMs, rule(one)),
      ),
      ...(regex === undefined
        ? []
        : [within(['regex'], () => byRegex(regexOf(regex, false), timeoutMs, rule(regex)))]),
    ];
  }).flat();

export const fieldRules = (
  layers: readonly Layer[],
  timeoutMs: number,
  fallback = FOUR_STARS,
): FieldName[] => [
  ...listedNames(layers, timeoutMs, fallback),
  ...[...new Set(layers.flatMap(({ preset }) => preset?.hints ?? []))].map((hint) => byHint(hint, fallback)),
];

export const pathRules = (layers: readonly Layer[], fallback = FOUR_STARS): { path: Path; rule: Rule }[] =>
  eachItem(layers, 'paths', (item) => {
    const { path, mask } = typeof item === 'string' ? { path: item } : item;
    const shared = ruleOf('path', '', mask, fallback);
    return [path].flat().map((one) => ({ path: parsePath(one), rule: { ...shared, name: `path ${one}` } }));
  }).flat();

/** Nothing if the policy has no allow-list. An empty one allows nothing. */
export function allowedPaths(layers: readonly Layer[]): Path[] | undefined {
  if (layers.every(({ policy }) => policy.only === undefined)) return undefined;
  return eachItem(layers, 'only', (path) => parsePath(path));
}

/** The last mention of a detector decides its mask, and `none` takes it out. */
export function detectorRules(
  layers: readonly Layer[],
  fallback = STARS,
): { detector: DetectorRule; rule: Rule }[] {
  const all = eachItem(layers, 'detect', (item, origin) => {
    const {
      type,
      name = type ?? origin.name,
      regex,
      validate,
      mask,
    } = typeof item === 'string' ? { type: item } : item;
    if ((type === undefined) === (regex === undefined) || (validate && regex === undefined)) {
      throw new ConfigError('a detector has either a "type", or a "regex" with an optional "validate"', {
        fix: 'give one of the two',
      });
    }
    const rule = ruleOf('detector', name, mask, fallback);
    if (type !== undefined && Object.hasOwn(BUILT_IN, type) && (!registered.has(type) || origin.layer.preset))
      return { rule, detector: builtInRule(BUILT_IN[type as DetectorName], rule) };
    const custom = regex === undefined ? registered.get(type!) : { regex, validate };
    if (!custom)
      throw new ConfigError(`unknown detector "${type}"`, {
        fix: suggest(type!, [...DETECTOR_NAMES, ...registered.keys()]),
      });
    return { rule, detector: customRule(regexOf(custom.regex, true), custom.validate, rule) };
  });
  return [...new Map(all.map((entry) => [entry.rule.name, entry])).values()].filter(
    ({ rule }) => rule.mask.kind !== 'none',
  );
}

export function allowRule(layers: readonly Layer[]): ((value: string) => boolean) | undefined {
  const items = eachItem(layers, 'allow', (item) => item);
  const values = new Set(items.filter((item) => typeof item === 'string'));
  const regexes = items.filter((item) => item instanceof RegExp);
  return items.length
    ? (value) => values.has(value) || regexes.some((regex) => value.search(regex) >= 0)
    : undefined;
}

export function layoutRule(
  layers: readonly Layer[],
  replacements: readonly ReplaceEntry[] = [],
): Layout | LayoutFormat | undefined {
  const layer = layers.findLast(({ policy }) => policy.layout !== undefined);
  const layout = layer?.policy.layout;
  if (typeof layout !== 'string') return layout;
  const dialect = layers.findLast(({ policy }) => policy.dialect)?.policy.dialect;
  const converters = Object.assign({}, ...layers.map(({ policy }) => policy.converters));
  const { compileLayout } = onDemand.layouts();
  return inLayer(layer!, ['layout'], () => compileLayout(layout, dialect, converters, replacements));
}
