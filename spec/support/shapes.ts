import fc from 'fast-check';

/** Invented texts that match a regex, the same on every run. */
export const samplesOf = (shape, count) =>
  fc.sample(fc.noBias(fc.stringMatching(new RegExp(`^(?:${shape})$`))), { seed: 1, numRuns: count });
