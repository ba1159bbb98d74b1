import { ConfigError, suggest, within } from '../errors';
import { HIDDEN, type Mask, type MaskFunction, NONE, REMOVED, STARS, fill, partial, whole } from './mask';
import type { MaskOptions, MaskSpec } from './mask-spec';
import { onDemand } from './on-demand';
import { CUSTOMARY, POSITION, keepEnds, position } from './ranges';
import * as byRegex from './by-regex';

const BUILT_IN = new Map<string, Mask>(
  Object.entries({
    stars: STARS,
    ...CUSTOMARY,
    remove: whole(() => REMOVED),
    null: whole(() => null),
    typed: {
      ...whole((value) =>
        typeof value === 'string'
          ? HIDDEN
          : typeof value === 'number' || typeof value === 'bigint'
            ? 0
            : null,
      ),
      keepsType: true,
    },
    none: NONE,
  }),
);

const registered = new Map<string, MaskFunction>();

/**
 * Gives a function a name that JSON policies can use as a `mask`. Call it before the policy is loaded.
 *
 * @example
 * import { createMasker, registerMask } from 'winston-mask';
 *
 * registerMask('length', (value) => `<${String(value).length} characters>`);
 * const masker = createMasker({ extends: ['defaults'], fields: [{ name: 'note', mask: 'length' }] });
 * console.log(masker.value({ note: 'hello' }));
 * // => { note: '<5 characters>' }
 */
export function registerMask(name: string, mask: MaskFunction): void {
  if (BUILT_IN.has(name))
    throw new ConfigError(`"${name}" is a built-in mask`, { fix: 'choose another name' });
  if (typeof mask !== 'function')
    throw new ConfigError(`the mask "${name}" is not a function`, { fix: 'pass (value) => shown' });
  registered.set(name, mask);
}

const custom = (mask: MaskFunction): Mask => ({
  kind: 'custom',
  char: undefined,
  apply: (value, site) => mask(site.otherRules ? site.otherRules.masked(value) : value, site.context()),
});

function byName(name: string): Mask {
  const found = BUILT_IN.get(name) ?? (registered.has(name) ? custom(registered.get(name)!) : undefined);
  if (found) return found;
  if (POSITION.test(name)) return position(name);
  const others = `For fixed text write { "text": ${JSON.stringify(name)} }; for a function, call registerMask() first`;
  throw new ConfigError(`unknown mask "${name}"`, {
    fix: `${suggest(name, [...BUILT_IN.keys(), ...registered.keys()])} (${others})`,
  });
}

interface Form {
  /** The keys that choose this form, then those that may go with them. */
  readonly keys: readonly (keyof MaskOptions)[];
  readonly with?: readonly (keyof MaskOptions)[];
  build(options: Required<MaskOptions>): Mask;
}

const FORMS: readonly Form[] = [
  { keys: ['use'], build: ({ use }) => compileMask(use) },
  { keys: ['text'], build: ({ text }) => ({ ...whole(() => text), text }) },
  { keys: ['hash'], build: ({ hash }) => onDemand.hash().hash(hash) },
  {
    keys: ['token'],
    build: ({ token }) => onDemand.token().tokenMask(token.keyEnv),
  },
  { keys: ['position'], with: ['char'], build: (options) => position(options.position, options.char) },
  {
    keys: ['keepStart', 'keepEnd'],
    with: ['char'],
    build: ({ keepStart = 0, keepEnd = 0, char }) =>
      partial((text) => keepEnds(text, keepStart, keepEnd, char)),
  },
  {
    keys: ['regex'],
    with: ['group', 'replacement', 'char'],
    build({ regex, group, replacement, char }) {
      if (replacement === undefined) return byRegex.starGroup(regex, group, char);
      if (group === undefined && char === undefined) return byRegex.rewrite(regex, replacement);
      throw new ConfigError('"replacement" does not go with "group" or "char"', { fix: 'keep one of them' });
    },
  },
  { keys: ['char'], build: ({ char }) => fill(char) },
];

function byOptions({ if: _condition, ...options }: MaskOptions): Mask {
  const given = (Object.keys(options) as (keyof typeof options)[]).filter(
    (key) => options[key] !== undefined,
  );
  const form = FORMS.find(({ keys }) => given.some((key) => keys.includes(key)));
  if (!form) {
    throw new ConfigError('the mask does not say what to do', {
      fix: `give one of ${FORMS.flatMap(({ keys }) => keys).join(', ')}`,
    });
  }
  const stray = given.find((key) => !form.keys.includes(key) && !form.with?.includes(key));
  if (stray)
    throw new ConfigError(`"${stray}" does not go with "${form.keys[0]}"`, {
      fix: 'keep one of them',
      path: [stray],
    });
  if (options.char !== undefined && !/^[^"\\\p{Cc}\p{Cs}]$/u.test(options.char)) {
    throw new ConfigError('"char" must be one visible character, and no quote or backslash', {
      fix: 'use "text" for more',
      path: ['char'],
    });
  }
  return form.build(options as Required<MaskOptions>);
}

type OneSpec = Exclude<MaskSpec, readonly unknown[]>;

const compileOne = (spec: OneSpec): Mask =>
  typeof spec === 'string' ? byName(spec) : typeof spec === 'function' ? custom(spec) : byOptions(spec);

function firstThatFits(specs: readonly OneSpec[]): Mask {
  const choices = specs.map((spec, index) =>
    within([index], () => {
      const test = typeof spec === 'object' ? spec.if : undefined;
      return {
        mask: compileOne(spec),
        fits: test === undefined ? undefined : within(['if'], () => byRegex.condition(test)),
      };
    }),
  );
  const one: Mask['apply'] = (value, site) => {
    const text = typeof value === 'object' ? undefined : String(value);
    const chosen = choices.find(({ fits }) => !fits || (text !== undefined && fits(text, site)));
    return (chosen?.mask ?? STARS).apply(value, site);
  };
  return {
    kind: choices.some(({ mask }) => mask.kind === 'custom') ? 'custom' : 'partial',
    char: undefined,
    apply: (value, site) =>
      Array.isArray(value)
        ? value.map((item) => one(item, site)).filter((item) => item !== REMOVED)
        : one(value, site),
  };
}

export function compileMask(spec: MaskSpec): Mask {
  if (Array.isArray(spec)) return firstThatFits(spec);
  const one = spec as OneSpec;
  return typeof one === 'object' && one.if !== undefined ? firstThatFits([one]) : compileOne(one);
}
