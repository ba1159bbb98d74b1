// Checks the shape of a policy, and of each policy object that it extends.
import { ConfigError, type PolicyPath, within } from '../errors';
import { type Bag, isObject } from '../support/objects';
import { validatePolicy } from './schema';
import { refuseNonPolicy } from './slips';
import { isUrl } from './sources';

const SECTION_KEYS = ['env', 'levels'];

const isRecord = (value: unknown): value is Bag => isObject(value) && !Array.isArray(value);

/** The schema describes JSON, so it is shown each URL or object under `extends` as a text. The policy is not changed. */
function forSchema(policy: unknown): unknown {
  if (!isRecord(policy)) return policy;
  const changes: PropertyDescriptorMap = {};
  const bases = [policy.extends].flat();
  if (bases.some(isRecord))
    changes.extends = { value: bases.map((base) => (isRecord(base) ? '' : base)), enumerable: true };
  for (const key of SECTION_KEYS) {
    const sections = isObject(policy[key]) ? Object.entries(policy[key]) : [];
    const shown = sections.map(([name, section]) => [name, forSchema(section)]);
    if (shown.some(([, section], index) => section !== sections[index][1]))
      changes[key] = { value: Object.fromEntries(shown), enumerable: true };
  }
  return Object.keys(changes).length ? Object.create(policy, changes) : policy;
}

/** Each policy object under an `extends`, with its place. Those in the sections of `env` and `levels` count too. */
export function objectBases(policy: Bag, path: PolicyPath = []): [PolicyPath, Bag][] {
  const own = [policy.extends]
    .flat()
    .flatMap((base, index): [PolicyPath, Bag][] =>
      isRecord(base) && !isUrl(base) ? [[[...path, 'extends', index], base]] : [],
    );
  const inSections = SECTION_KEYS.flatMap((key) =>
    Object.entries(policy[key] ?? {}).flatMap(([name, section]) =>
      objectBases(section, [...path, key, name]),
    ),
  );
  return [...own, ...inSections];
}

/** `file` is the one that the policy was read from. `chain` has the objects that extend this policy. */
export function checkPolicy(policy: unknown, file?: string, chain: readonly unknown[] = []): void {
  if (chain.includes(policy))
    throw new ConfigError('this policy ends up extending itself', { fix: 'remove one "extends"' });
  refuseNonPolicy(policy, file);
  validatePolicy(forSchema(policy));
  for (const [path, base] of objectBases(policy as Bag))
    within(path, () => checkPolicy(base, undefined, [...chain, policy]));
}
