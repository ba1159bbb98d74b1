import { type Layer, sectionNames, withSections } from '../../config/resolve';
import { type Origin, eachItem, patternRules, replaceRules } from '../../config/rules';
import { createEngines, currentLayers } from '../../masker/engine';
import type { Regex } from '../../regex/tree/ast';
import { emit } from '../../regex/tree/emit';
import { type Problem, groupProblems } from '../lint/groups';
import { costProblems } from '../lint/safer';
import { ownLayers, policyFile } from '../policy';
import { type ExitCode, type Options, colour, count, print, printJson } from '../terminal';

type Found = readonly [Origin, Problem];

const SECRET_IN_FILE: Problem = {
  code: 'secretInPolicy',
  message: 'the policy holds the secret itself',
  fix: 'put it in a variable, and write { "env": "NAME" }',
};

const NO_RULES: Problem = {
  code: 'noRules',
  message: 'it has no rule, so it masks nothing',
  fix: 'add "extends": ["defaults"]',
};

/** Those that depend on the environment, and those inside a layout. */
const hasOtherRules = ({ policy: { values, env, layout }, preset }: Layer): boolean =>
  !!(values?.length || env || preset) || /%replace/.test(String(layout));

const spelling = ({ root, unicode }: Regex): string => emit(root, unicode).source;

function duplicates(rules: readonly (readonly [Origin, string])[]): Found[] {
  return rules.flatMap(([origin, key], index): Found[] => {
    const first = rules.findIndex(([, other]) => other === key);
    const message = `the rule is a duplicate of ${rules[first][0].name}`;
    return first < index ? [[origin, { code: 'duplicate', message, fix: 'remove one of them' }]] : [];
  });
}

function problemsIn(layers: readonly Layer[]): Found[] {
  const [patterns, replacements] = [patternRules(layers), replaceRules(layers)];
  const at = (origin: Origin, problems: Problem[]): Found[] => problems.map((problem) => [origin, problem]);
  // A later layer may name a field again, to change its mask.
  const repeated = layers.flatMap((layer) =>
    (['fields', 'paths', 'detect', 'values', 'only'] as const).flatMap((key) =>
      duplicates(eachItem([layer], key, (item, origin) => [origin, JSON.stringify(item)] as const)),
    ),
  );
  return [
    ...patterns.flatMap(({ origin, source, written }) =>
      at(origin, [...groupProblems(written), ...costProblems(source, written)]),
    ),
    ...replacements.flatMap(({ origin, source, replacement }) =>
      at(origin, costProblems(source, replacement.regex)),
    ),
    ...duplicates(patterns.map(({ origin, written }) => [origin, spelling(written)])),
    ...duplicates(replacements.map(({ origin, replacement }) => [origin, spelling(replacement.regex)])),
    ...repeated,
    ...eachItem(layers, 'values', (item, origin) =>
      at(origin, typeof item === 'string' || 'value' in item ? [SECRET_IN_FILE] : []),
    ).flat(),
  ];
}

export function run(options: Options, policy = policyFile(options)): ExitCode {
  const { base, byLevel } = createEngines(policy);
  const layers = currentLayers(policy);
  const variants = [
    layers,
    ...sectionNames(layers, 'levels').map((level) => withSections(layers, 'levels', level)),
  ];
  const all = variants
    .flatMap((variant) => problemsIn(ownLayers(variant)))
    .map(([{ name, layer, path }, problem]) => ({
      ...layer.document?.locate([...layer.path, ...path]),
      rule: name,
      ...problem,
    }));
  const masksNothing =
    [base, ...byLevel.values()].every(({ policy: { rules } }) => !rules.length) &&
    !layers.some(hasOtherRules);
  if (masksNothing) all.push({ ...layers.at(-1)!.document?.locate([]), rule: 'the policy', ...NO_RULES });
  const findings = [...new Map(all.map((finding) => [JSON.stringify(finding), finding])).values()];

  if (options.json) printJson({ findings });
  else {
    for (const { file, line, column, rule, message, fix } of findings)
      print(`${colour.bold(`${file}:${line}:${column}`)}: ${rule}: ${colour.red(message)}\n  Fix: ${fix}`);
    print(
      findings.length
        ? `\n${count(findings.length, 'finding')}`
        : colour.green(`${policy ?? 'The default policy'} is fine.`),
    );
  }
  return findings.length ? 1 : 0;
}
