// Lists the rules that the user wrote, each as a policy of its own, so that it can be tried alone.
import type { Policy } from '../config/policy';
import { type Layer, sectionNames, withSections } from '../config/resolve';
import { type Origin, eachItem } from '../config/rules';
import { ConfigError } from '../errors';
import type { RegexSource } from '../regex/parse';
import type { MaskSpec } from '../strategies/mask-spec';

export interface OwnRule {
  /** As in explanations: `patterns[3]`, or `field seat`. */
  readonly name: string;
  /** Its place in the policy: `env.production.fields[0]`. */
  readonly place: string;
  readonly regex?: string;
  /** The rule and nothing else. Its mask is left out, since that may need a key. */
  readonly alone: Policy;
  /** False under `levels`, and under the `env` of another `NODE_ENV`. A fixture is masked without such a rule. */
  readonly isActive: boolean;
}

type Listed = Omit<OwnRule, 'isActive'> & { readonly layer: Layer; readonly mask?: MaskSpec };

const isSource = (item: unknown): item is RegexSource => typeof item === 'string' || item instanceof RegExp;

/** Presets and installed packages have tests of their own. */
const isOwn = ({ preset, label, document }: Layer): boolean =>
  !preset && !(label && /(?:^|[\\/])node_modules[\\/]/.test(document?.locate([]).file ?? ''));

const listed = (
  origin: Origin,
  name: string,
  alone: Policy,
  mask?: MaskSpec,
  regex?: RegexSource,
): Listed => ({
  name,
  place: origin.name,
  regex: regex?.toString(),
  alone,
  mask,
  layer: origin.layer,
});

/** `values` are left out, since a real secret belongs in no fixture. */
function rulesIn(layers: readonly Layer[]): Listed[] {
  const patterns = eachItem(layers, 'patterns', (item, origin) => {
    const { name = origin.name, regex, mask } = isSource(item) ? { regex: item } : item;
    return listed(origin, name, { patterns: [regex] }, mask, regex);
  });
  const replacements = eachItem(layers, 'replace', (item, origin) =>
    listed(origin, item.name ?? origin.name, { replace: [item] }, undefined, item.regex),
  );
  const fields = eachItem(layers, 'fields', (item, origin) => {
    const rule = isSource(item) ? { name: item } : item;
    const { name = [], regex, mask, caseSensitive = origin.layer.policy.caseSensitive } = rule;
    return [
      ...[name].flat().map((one) => listed(origin, `field ${one}`, { fields: [one], caseSensitive }, mask)),
      ...(regex === undefined ? [] : [listed(origin, `field ${regex}`, { fields: [{ regex }] }, mask)]),
    ];
  });
  const paths = eachItem(layers, 'paths', (item, origin) => {
    const { path, mask } = typeof item === 'string' ? { path: item } : item;
    return [path].flat().map((one) => listed(origin, `path ${one}`, { paths: [one] }, mask));
  });
  const detectors = eachItem(layers, 'detect', (item, origin) => {
    const { mask, ...rule } = typeof item === 'string' ? { type: item } : item;
    return listed(origin, rule.name ?? rule.type ?? origin.name, { detect: [rule] }, mask, rule.regex);
  });
  const only = eachItem(layers, 'only', (path) => path);
  const allowList = eachItem(layers, 'only', (_path, origin) => listed(origin, 'only', { only }));
  // A later mention of a field, a path or a detector replaces the earlier one.
  const named = [...fields.flat(), ...paths.flat(), ...detectors, ...allowList];
  return [...patterns, ...replacements, ...new Map(named.map((rule) => [rule.name, rule])).values()].filter(
    ({ layer, mask }) => isOwn(layer) && mask !== 'none',
  );
}

function withEachEnv(layers: readonly Layer[]): Layer[][] {
  return sectionNames(layers, 'env').flatMap((name) => {
    try {
      return [withSections(layers, 'env', name)];
    } catch (error) {
      // A file that production extends may exist only there. `check` has a note for that.
      if (error instanceof ConfigError) return [];
      throw error;
    }
  });
}

/** `layers` are those of the current `NODE_ENV`. */
export function ownRules(layers: readonly Layer[]): OwnRule[] {
  const variants = [layers, ...withEachEnv(layers)].flatMap((variant) => [
    variant,
    ...sectionNames(variant, 'levels').map((level) => withSections(variant, 'levels', level)),
  ]);
  const rules = new Map<string, OwnRule>();
  for (const variant of variants) {
    for (const rule of rulesIn(variant)) {
      const key = JSON.stringify([rule.name, rule.regex, rule.regex && rule.place]);
      if (!rules.has(key)) rules.set(key, { ...rule, isActive: variant === layers });
    }
  }
  return [...rules.values()];
}
