import { writeFileSync } from 'node:fs';
import { findFixtures, findStrays, isFolder, noFixtures, notRun, runFixture } from '../../testing/fixtures';
import { type MaskedLog, ruleNamesIn } from '../../testing/masked-log';
import { SWITCHED_OFF, showUnproven, unprovenRules } from '../../testing/unproven';
import { engineOf, loadPolicy, ownLayers } from '../policy';
import { type ExitCode, type Options, colour, count, print, printJson, warn } from '../terminal';

const LABELS = { passed: colour.green('pass'), updated: colour.yellow('wrote'), failed: colour.red('FAIL') };
const DIFF_COLOURS: Record<string, ((text: string) => string) | undefined> = {
  '-': colour.green,
  '+': colour.red,
  '@': colour.dim,
};

export function run(options: Options, folder = 'fixtures'): ExitCode {
  const { layers, engine } = loadPolicy(options);
  const pairs = findFixtures(folder);
  const logs: MaskedLog[] = [];
  const fixtures = pairs.map((fixture) => {
    const { actual, problem, diff } = runFixture(engine, fixture);
    if (actual) logs.push(actual);
    if (!problem) return { name: fixture.name, status: 'passed' as const };
    if (!options.update || actual === undefined)
      return { name: fixture.name, status: 'failed' as const, problem, diff };
    writeFileSync(fixture.twin, `${actual.masked}\n`);
    return { name: fixture.name, status: 'updated' as const };
  });
  const strays = findStrays(folder, pairs);
  const unproven = unprovenRules(layers, engine, logs);
  // For `--json`: the rules in force that the whole policy credits with no edit.
  const exercised = ruleNamesIn(logs.flatMap(({ entries }) => entries));
  const unexercised = engineOf(ownLayers(layers))
    .policy.rules.filter(
      ({ name, kind, mask }) => mask.kind !== 'none' && kind !== 'value' && !exercised.has(name),
    )
    .map(({ name }) => name);
  const failed = fixtures.filter(({ status }) => status === 'failed').length;
  const passed = fixtures.length - failed;
  const failsStrict = !!options.strict && (unproven.length + strays.length > 0 || !engine.policy.enabled);

  for (const file of strays) warn(notRun(file));
  if (options.json) printJson({ passed, failed, fixtures, unexercised, unproven, strays });
  else if (fixtures.length) {
    for (const { name, status, problem, diff } of fixtures) {
      print(`${LABELS[status]} ${problem ?? name}`);
      for (const line of diff?.split('\n') ?? []) print(`  ${DIFF_COLOURS[line[0]]?.(line) ?? line}`);
    }
    if (unproven.length && (options.strict || isFolder(folder)))
      print(colour.yellow(`\n${showUnproven(unproven, !isFolder(folder))}`));
    print(`\n${passed} passed, ${failed} failed`);
    const faults = [
      !engine.policy.enabled && SWITCHED_OFF,
      unproven.length && `${count(unproven.length, 'rule')} not exercised`,
      strays.length && `${count(strays.length, 'file')} not run`,
    ];
    if (failsStrict) print(`${LABELS.failed} --strict: ${faults.filter(Boolean).join(', ')}`);
  }
  if (fixtures.length) return failed || failsStrict ? 1 : 0;
  warn(noFixtures(folder));
  return isFolder(folder) ? 1 : 2;
}
