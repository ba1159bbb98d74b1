// `npm test`. It is not a pretest script, because that cannot see the arguments: named specs run with no build.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { namedSpecs } = require('./named-specs');
const { getReady, isInstalled } = require('./ready');

const args = process.argv.slice(2);
if (!isInstalled || !namedSpecs(args).length || process.env.TEST_ON === 'dist') getReady();

const mocha = join(__dirname, '../node_modules/mocha/bin/mocha.js');
process.exitCode = spawnSync(process.execPath, [mocha, ...args], { stdio: 'inherit' }).status ?? 1;
