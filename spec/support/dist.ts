// For the tests of the package, the command and the docs, which run what is built.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files';

/** The environment of a child process that loads dist/. */
export const onDist = { ...process.env, TEST_ON: 'dist' };

let isChecked = false;

/** Fails if dist/ is missing, and says once if it is older than lib/. */
export function needDist() {
  if (isChecked) return;
  // The build writes the types last.
  const built = join(root, 'dist/index.d.ts');
  if (!existsSync(built)) throw new Error('This test needs dist/, which is missing: run `npm run build`');
  isChecked = true;
  const changedAt = (...parts) => statSync(join(...parts)).mtimeMs;
  const sources = readdirSync(join(root, 'lib'), { recursive: true });
  if (sources.some((name) => changedAt(root, 'lib', name) > changedAt(built)))
    console.warn('\nSome of these tests run dist/, which is older than lib/: run `npm run build`');
}
