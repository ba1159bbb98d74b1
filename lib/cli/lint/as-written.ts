// What `check` can tell from the text of a policy. That needs no key or secret, so it covers every `env`.
import { policyMask } from '../../config/policy-mask';
import type { Origin } from '../../config/rules';
import { type Layer, sectionNames, withSections } from '../../config/resolve';
import { ConfigError, showPath } from '../../errors';
import { ownLayers } from '../policy';
import type { Problem } from './groups';
import { type Misspelling, doubledBackslashes, finalLineBreak, regexAsName, slashes } from './spelling';
import { type Written, writtenNames, writtenRegexes } from './written-regexes';

export type Found = readonly [Origin, Problem];

export interface Remarks {
  readonly findings: Found[];
  /** What may be meant, and so does not fail the check. */
  readonly notes: Found[];
}

const originOf = (layer: Layer, path: Written['path']): Origin => ({
  name: [layer.label, showPath([...layer.path, ...path])].filter(Boolean).join(' '),
  layer,
  path,
});

/** The layers of an entry with no level of its own, and then those of each level. */
export const levelVariants = (layers: readonly Layer[]): (readonly Layer[])[] => [
  layers,
  ...sectionNames(layers, 'levels').map((level) => withSections(layers, 'levels', level)),
];

function pathAsName(name: string, layers: readonly Layer[]): Misspelling | undefined {
  const paths = layers
    .flatMap(({ policy }) => policy.paths ?? [])
    .flatMap((item) => (typeof item === 'string' ? item : item.path));
  if (!/[^.][./][^.]/.test(name) || paths.includes(name)) return undefined;
  return {
    code: 'pathAsField',
    isSure: false,
    message: `"${name}" is one name here, so it matches a flat key and no nested one`,
    fix: `for nested data, write "paths": [${JSON.stringify(name)}]`,
  };
}

/** A space alone does not count, since `card number` may be the name of a column. */
function severalNames(name: string): Misspelling | undefined {
  const names = name
    .split(/[,;|，、\n]/)
    .map((one) => one.trim())
    .filter(Boolean);
  if (names.length < 2) return undefined;
  return {
    code: 'severalNames',
    isSure: false,
    message: `${JSON.stringify(name)} is one name here, so it matches none of its parts`,
    fix: `write each name by itself: ${names.map((one) => JSON.stringify(one)).join(', ')}`,
  };
}

const PRODUCTION = /^(?:prod|prd$|live$)/i;

/** A note for the `"enabled": false` that has the last word in these layers. */
function switchedOff(layers: readonly Layer[], env?: string): Found[] {
  const layer = layers.findLast(({ policy }) => policy.enabled !== undefined);
  if (layer?.policy.enabled !== false) return [];
  const where = env ? `where NODE_ENV is ${env}` : 'unless an "env" or a level switches it on';
  const message = `"enabled": false switches all masking off, ${where}`;
  const fix = 'remove it, or move it under "env": { "development": ... }';
  return [[originOf(layer, ['enabled']), { code: 'switchedOff', message, fix }]];
}

/** Production seldom writes these, so it is usual to leave them unmasked. */
const QUIET_LEVELS = new Set(['debug', 'silly', 'verbose', 'trace']);

function switchedOffLevels(layers: readonly Layer[]): Found[] {
  return sectionNames(layers, 'levels').flatMap((level): Found[] => {
    const sections = withSections(layers, 'levels', level).slice(layers.length);
    const layer = sections.findLast(({ policy }) => policy.enabled !== undefined);
    if (QUIET_LEVELS.has(level) || layer?.policy.enabled !== false) return [];
    const message = `"enabled": false switches masking off for the level ${level}`;
    const fix = 'remove it, or move that level under "env": { "development": ... }';
    return [[originOf(layer, ['enabled']), { code: 'switchedOff', message, fix }]];
  });
}

function remarkOn(layers: readonly Layer[], { findings, notes }: Remarks): void {
  const dialect = layers.findLast(({ policy }) => policy.dialect)?.policy.dialect;
  for (const layer of ownLayers(layers)) {
    const add = (path: Written['path'], found: Misspelling | undefined): void => {
      if (!found) return;
      const { isSure, ...problem } = found;
      (isSure ? findings : notes).push([originOf(layer, path), problem]);
    };
    for (const { source, path } of writtenRegexes(layer.policy, dialect)) {
      const isBlock = !!layer.document?.blocks?.has(source);
      const regex = isBlock ? source.trimEnd() : source;
      add(path, slashes(regex, path[0] === 'fields' && path[2] === 'regex'));
      add(path, doubledBackslashes(regex));
      if (isBlock) add(path, finalLineBreak(source));
    }
    for (const { source, path } of writtenNames(layer.policy))
      add(path, regexAsName(source) ?? severalNames(source) ?? pathAsName(source, layers));
  }
}

/** `layers` are those before `env` is applied. A rule is reported once for each variant that has it. */
export function asWritten(layers: readonly Layer[]): Remarks {
  const remarks: Remarks = { findings: [], notes: [...switchedOff(layers), ...switchedOffLevels(layers)] };
  for (const variant of levelVariants(layers)) remarkOn(variant, remarks);
  for (const name of sectionNames(layers, 'env')) {
    try {
      const inEnv = withSections(layers, 'env', name);
      for (const variant of levelVariants(inEnv)) remarkOn(variant, remarks);
      if (PRODUCTION.test(name))
        remarks.notes.push(...switchedOff(inEnv.slice(layers.length), name), ...switchedOffLevels(inEnv));
      // It throws for "none". Other masks may need a key that only that environment has.
      if (inEnv.findLast(({ policy }) => policy.mask)?.policy.mask === 'none') policyMask(inEnv);
    } catch (error) {
      // A file that production extends may exist only there.
      if (!(error instanceof ConfigError)) throw error;
      const layer = layers.findLast(({ policy }) => Object.hasOwn(policy.env ?? {}, name))!;
      const message = `it was not checked (${error.message.split('\n')[0]})`;
      const fix = `run the check where NODE_ENV is ${name}`;
      remarks.notes.push([originOf(layer, ['env', name]), { code: 'notChecked', message, fix }]);
    }
  }
  return remarks;
}
