// What `check` can tell from the text of a policy. That needs no key or secret, so it covers every `env`.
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
      add(path, regexAsName(source) ?? pathAsName(source, layers));
  }
}

/** `layers` are those before `env` is applied. A rule is reported once for each variant that has it. */
export function asWritten(layers: readonly Layer[]): Remarks {
  const remarks: Remarks = { findings: [], notes: [] };
  for (const variant of levelVariants(layers)) remarkOn(variant, remarks);
  for (const name of sectionNames(layers, 'env')) {
    try {
      for (const variant of levelVariants(withSections(layers, 'env', name))) remarkOn(variant, remarks);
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
