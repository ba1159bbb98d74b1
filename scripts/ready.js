// Lets the demo, the tests and the benchmark run alone in a fresh clone.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const isInstalled = existsSync(join(root, 'node_modules', 'typescript'));

function getReady() {
  // Installing builds too, through the prepare script.
  const command = isInstalled ? 'npm run --silent build' : 'npm ci --include=dev --no-audit --no-fund';
  console.log(isInstalled ? 'Building…' : 'Installing and building, which takes about a minute…');

  // The output is shown only on failure. On Node 20, npm warns of two packages for the tests that ask for Node 22.
  const { status, stdout, stderr } = spawnSync(command, { cwd: root, shell: true, encoding: 'utf8' });
  if (status !== 0) {
    console.error(stdout + stderr);
    process.exit(1);
  }
}

if (require.main === module) getReady();
module.exports = { getReady, isInstalled };
