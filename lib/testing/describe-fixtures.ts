import { existsSync } from 'node:fs';
import type { PolicySource } from '../config/resolve';
import { pathOf } from '../config/sources';
import { refuseUnknownKeys } from '../errors';
import { createEngines, currentLayers } from '../masker/engine';
import { warnOnce } from '../support/warn';
import { findFixtures, findStrays, isFolder, noFixtures, notRun, runFixture } from './fixtures';
import { maskLog } from './masked-log';
import { SWITCHED_OFF, showUnproven, unprovenRules } from './unproven';

type Declare = (title: string, body: () => void) => unknown;

export interface TestRunner {
  readonly describe: Declare;
  readonly it: Declare;
}

export interface FixtureOptions extends Partial<TestRunner> {
  /** Also fail for a rule of yours that no fixture exercises, and for a file that looks like half of a pair. */
  readonly strict?: boolean;
}

function currentRunner(): TestRunner {
  const globals = globalThis as Partial<TestRunner> & { __vitest_index__?: TestRunner };
  if (globals.describe && globals.it) return globals as TestRunner;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only for those who run under it
  if (!process.env.VITEST) return require('node:test') as TestRunner;
  if (globals.__vitest_index__) return globals.__vitest_index__;
  throw new Error(
    "describeFixtures cannot find Vitest's functions: pass { describe, it } as its third argument",
  );
}

/**
 * Declares one test for each `name.log` and `name.masked.log` in a folder, under mocha, Jest, Vitest or
 * node:test.
 *
 * @example
 * import { describeFixtures } from 'winston-mask/testing';
 *
 * // Masks fixtures/app.log, and compares the result with fixtures/app.masked.log.
 * describeFixtures('fixtures', 'masking.json');
 */
export function describeFixtures(
  location: string | URL,
  policy?: PolicySource,
  options: FixtureOptions = {},
): void {
  // With `describe`, the options may be a runner's whole module.
  if (!options.describe) refuseUnknownKeys(options, ['strict', 'describe', 'it']);
  const { describe = currentRunner().describe, it = currentRunner().it, strict } = options;
  const { base } = createEngines(policy);
  const layers = strict ? currentLayers(policy) : [];
  const folder = pathOf(location);
  const fixtures = findFixtures(folder);
  describe(`fixtures in ${folder}`, () => {
    if (!fixtures.length) {
      it('has a fixture pair', () => {
        throw new Error(noFixtures(folder));
      });
    }
    for (const file of findStrays(folder, fixtures)) {
      if (!strict) warnOnce('strayFixture', `winston-mask: ${notRun(file)}`);
      else
        it(`runs ${file}`, () => {
          throw new Error(notRun(file));
        });
    }
    for (const fixture of fixtures) {
      it(`masks ${fixture.name}`, () => {
        const { problem, diff, actual, expected } = runFixture(base, fixture);
        if (!problem) return;
        // The diff is in the message, so that every reporter shows it, and once.
        throw Object.assign(new Error(diff ? `${problem}\n${diff}` : problem), {
          actual: actual?.masked,
          expected,
          showDiff: false,
        });
      });
    }
    if (!strict || !fixtures.length) return;
    it('exercises every rule', () => {
      if (!base.policy.enabled) throw new Error(SWITCHED_OFF);
      // The logs are masked again, since a runner may filter out the tests above.
      const logs = fixtures.filter(({ log }) => existsSync(log)).map(({ log }) => maskLog(base, log));
      const unproven = unprovenRules(layers, base, logs);
      if (unproven.length) throw new Error(showUnproven(unproven, !isFolder(folder)));
    });
  });
}
