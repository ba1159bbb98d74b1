import { statSync, writeFileSync } from 'node:fs';
import { findFixtures, noFixtures, runFixture } from '../../testing/fixtures';
import { engineOf, loadPolicy, ownLayers } from '../policy';
import { type ExitCode, type Options, colour, print, printJson, warn } from '../terminal';

const LABELS = { passed: colour.green('pass'), updated: colour.yellow('wrote'), failed: colour.red('FAIL') };
const DIFF_COLOURS: Record<string, ((text: string) => string) | undefined> = {
  '-': colour.green,
  '+': colour.red,
  '@': colour.dim,
};

export function run(options: Options, folder = 'fixtures'): ExitCode {
  const { layers, engine } = loadPolicy(options);
  const exercised = new Set<string>();
  const fixtures = findFixtures(folder).map((fixture) => {
    const { actual, problem, diff } = runFixture(engine, fixture, (rule) => exercised.add(rule));
    if (!problem) return { name: fixture.name, status: 'passed' as const };
    if (!options.update || actual === undefined)
      return { name: fixture.name, status: 'failed' as const, problem, diff };
    writeFileSync(fixture.twin, `${actual}\n`);
    return { name: fixture.name, status: 'updated' as const };
  });
  // The presets have tests of their own, and a real secret belongs in no fixture.
  const unexercised = engineOf(ownLayers(layers))
    .policy.rules.filter(
      ({ name, kind, mask }) => mask.kind !== 'none' && kind !== 'value' && !exercised.has(name),
    )
    .map(({ name }) => name);
  const failed = fixtures.filter(({ status }) => status === 'failed').length;
  const passed = fixtures.length - failed;

  if (options.json) printJson({ passed, failed, fixtures, unexercised });
  else if (fixtures.length) {
    for (const { name, status, problem, diff } of fixtures) {
      print(`${LABELS[status]} ${problem ?? name}`);
      for (const line of diff?.split('\n') ?? []) print(`  ${DIFF_COLOURS[line[0]]?.(line) ?? line}`);
    }
    if (unexercised.length && statSync(folder).isDirectory())
      print(colour.yellow(`\nNo fixture exercises: ${unexercised.join(', ')}`));
    print(`\n${passed} passed, ${failed} failed`);
  }
  if (fixtures.length) return failed ? 1 : 0;
  warn(noFixtures(folder));
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? 1 : 2;
}
