import type { PolicySource } from '../config/resolve';
import { createEngines } from '../masker/engine';
import { findFixtures, noFixtures, runFixture } from './fixtures';

type Declare = (title: string, body: () => void) => unknown;

/** Declares one mocha test for each `name.log` and `name.masked.log` in a folder. */
export function describeFixtures(folder: string, policy?: PolicySource): void {
  const { describe, it } = globalThis as { describe?: Declare; it?: Declare };
  if (!describe || !it)
    throw new Error('describeFixtures needs the globals describe and it: run it with mocha');
  const { base } = createEngines(policy);
  const fixtures = findFixtures(folder);
  describe(`fixtures in ${folder}`, () => {
    if (!fixtures.length) {
      it('has a fixture pair', () => {
        throw new Error(noFixtures(folder));
      });
    }
    for (const fixture of fixtures) {
      it(`masks ${fixture.name}`, () => {
        const { problem, diff, actual, expected } = runFixture(base, fixture);
        if (!problem) return;
        // The diff is in the message, so that every reporter shows it, and once.
        throw Object.assign(new Error(diff ? `${problem}\n${diff}` : problem), {
          actual,
          expected,
          showDiff: false,
        });
      });
    }
  });
}
