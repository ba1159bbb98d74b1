import type { Place } from '../../config/documents';
import { PRESETS } from '../../config/presets';
import { type Layer, resolvePolicy } from '../../config/resolve';
import { type Origin, eachItem, patternRules, replaceRules } from '../../config/rules';
import { namesFile } from '../../config/sources';
import { createEngines, currentLayers } from '../../masker/engine';
import type { Regex } from '../../regex/tree/ast';
import { emit } from '../../regex/tree/emit';
import { type Found, asWritten, levelVariants } from '../lint/as-written';
import { type Problem, groupProblems } from '../lint/groups';
import { costProblems } from '../lint/safer';
import { findPolicy, ownLayers, policyIn } from '../policy';
import { type ExitCode, type Options, colour, count, print, printJson } from '../terminal';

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

const NO_POLICY: Problem = {
  code: 'noPolicy',
  message: 'there is no masking.json or masking.yml here, so no policy of yours was checked',
  fix: 'name the file, as in winston-mask check config/masking.json, or make one with winston-mask init',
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

/** A rule under `env` or `levels` adds to the defaults, so only a rule beside them gives this note. */
function withoutDefaults(layers: readonly Layer[]): Problem | undefined {
  if (layers.some(({ preset }) => preset === PRESETS.defaults)) return undefined;
  const { policy } = layers.findLast(({ label, path }) => !label && !path.length)!;
  const bases = ['defaults', ...[policy.extends ?? []].flat()].map((base) =>
    namesFile(base) ? JSON.stringify(base) : '{ ... }',
  );
  return {
    code: 'noDefaults',
    message: 'it names its own rules, so the default rules are left out',
    fix: `to have them too, write "extends": [${bases.join(', ')}]`,
  };
}

type Reported = Problem & Partial<Place> & { readonly rule?: string };

/** With its place in the file, and once, however many variants of the policy have it. */
function reported(found: readonly Found[]): Reported[] {
  const all = found.map(([{ name, layer, path }, problem]) => ({
    ...layer.document?.locate([...layer.path, ...path]),
    rule: name,
    ...problem,
  }));
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}

function show({ file, line, column, rule, fix }: Reported, message: string): void {
  const place = file && colour.bold(`${file}:${line}:${column}`);
  print(`${[place, rule, message].filter(Boolean).join(': ')}\n  Fix: ${fix}`);
}

export function run(options: Options, policy = findPolicy(options)): ExitCode {
  const source = policyIn(policy, options);
  const { base, byLevel } = createEngines(source);
  const layers = currentLayers(source);
  const plainLayers = resolvePolicy(source);
  const written = asWritten(plainLayers);
  const found = [
    ...written.findings,
    ...levelVariants(layers).flatMap((variant) => problemsIn(ownLayers(variant))),
  ];
  const whole: Origin = { name: 'the policy', layer: plainLayers.at(-1)!, path: [] };
  const masksNothing =
    [base, ...byLevel.values()].every(({ policy: { rules } }) => !rules.length) &&
    !layers.some(hasOtherRules);
  const noDefaults = withoutDefaults(layers);
  if (masksNothing) found.push([whole, NO_RULES]);
  else if (noDefaults) written.notes.push([whole, noDefaults]);
  const findings = reported(found);
  const notes = policy === undefined ? [NO_POLICY] : reported(written.notes);

  if (options.json) printJson({ findings, notes });
  else {
    for (const finding of findings) show(finding, colour.red(finding.message));
    for (const note of notes) show(note, `${colour.yellow('note')}: ${note.message}`);
    if (findings.length) print(`\n${count(findings.length, 'finding')}`);
    else if (notes.length) print(`\n${count(notes.length, 'note')}`);
    else print(colour.green(`${policy} is fine.`));
  }
  return findings.length ? 1 : 0;
}
