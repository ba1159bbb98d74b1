import { execSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json';
import { folderWith, root } from './files';

/**
 * Packs the built package, and gives the tarball's path. It packs a copy without scripts: npm 10 runs `prepare` despite
 * `--ignore-scripts`, and a build would take dist/ away from every other process that is using the checkout.
 */
export function packTarball() {
  const cwd = folderWith({ 'package.json': { ...manifest, scripts: {} } });
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(root, name), join(cwd, name), { recursive: true });
  return join(cwd, execSync('npm pack --silent', { cwd, encoding: 'utf8' }).trim());
}
