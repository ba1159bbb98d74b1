// Whether two `mask()` formats on one entry are one policy, though each has loaded it by itself.
import { isDeepStrictEqual } from 'node:util';
import type { Compiled } from './compile';
import { Engine } from './engine';

function comparing(part: (policy: Compiled) => unknown): (a: Engine, b: Engine) => boolean {
  const answers = new WeakMap<Engine, WeakMap<Engine, boolean>>();
  return (a, b) => {
    if (a === b) return true;
    if (!answers.has(a)) answers.set(a, new WeakMap());
    const ofA = answers.get(a)!;
    if (!ofA.has(b)) ofA.set(b, isDeepStrictEqual(part(a.policy), part(b.policy)));
    return ofA.get(b)!;
  };
}

/** With the same rules, neither engine masks the other's outputs again. */
export const haveSameRules = comparing((policy) => policy.rulesAsWritten());

/** With the same rules and settings, both engines find the same secrets, so one search of a line is enough. */
export const areSamePolicy = comparing((policy) => [policy.rulesAsWritten(), policy.settingsAsWritten()]);
