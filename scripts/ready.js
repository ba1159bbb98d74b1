// Lets the demo, the tests and the benchmark run alone in a fresh clone.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
// Installing builds too, through the prepare script.
const command = existsSync(join(root, 'node_modules', 'typescript'))
  ? 'npm run --silent build'
  : 'npm ci --include=dev --no-audit --no-fund';
execSync(command, { cwd: root, stdio: 'inherit' });
