const { availableParallelism } = require('node:os');
const { namedSpecs } = require('./scripts/named-specs');

const args = process.argv.slice(2);
const named = namedSpecs(args);
const isOneFile = named.length === 1 && /^[^*]*\.ts$/.test(named[0]);
// In parallel, fail-zero judges each file alone, so it would fail every file in which a filter matches nothing.
const isFiltered = args.some((arg) => /^(?:-[gf]|--f?grep\b)/.test(arg));

module.exports = {
  require: ['./spec/support/use-lib.js', 'tsx/cjs', './spec/support/expected-warnings.ts'],
  // mocha adds this to the files on the command line.
  spec: named.length ? [] : ['spec'],
  recursive: true,
  extension: ['.spec.ts'],
  parallel: !isOneFile && !isFiltered,
  // mocha's default leaves a core idle, which is one of two on a small machine.
  jobs: Math.min(availableParallelism(), 8),
  reporter: 'dot',
  timeout: 60000,
  'forbid-only': true,
  'fail-zero': true,
};
