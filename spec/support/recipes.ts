import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { read, root } from './files';

// As with require(), a file runs once: the recipe for Nest wraps methods when it is loaded.
const loaded = new Map();

/** The exports of the block that a page of the manual saves under a file name. */
export function recipe(page, file) {
  const code = read(join(root, 'docs'), page).split(`\`\`\`js\n// ${file}\n`)[1].split('```')[0];
  if (loaded.has(code)) return loaded.get(code);
  const exported = {};
  compileFunction(code, ['exports', 'require'])(exported, createRequire(join(root, 'docs', file)));
  loaded.set(code, exported);
  return exported;
}
