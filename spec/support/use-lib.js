// Makes require() of each entry point give its source in lib/, here and in child processes. TEST_ON=dist turns that off.
const { existsSync } = require('node:fs');
const Module = require('node:module');
const { join } = require('node:path');
const manifest = require('../../package.json');

const root = join(__dirname, '..', '..');

function resolveToLib() {
  const sources = new Map();
  for (const [path, { default: built }] of Object.entries(manifest.exports))
    if (built)
      sources.set(manifest.name + path.slice(1), join(root, built.replace(/dist(.*)js$/, 'lib$1ts')));

  // A child may run in another folder, where tsx would not find the compiler's options.
  process.env.TSX_TSCONFIG_PATH = join(root, 'tsconfig.json');
  require('tsx/cjs');
  delete process.env.TSX_TSCONFIG_PATH;

  // Node 20 has no public hook for require().
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, ...rest) =>
    resolve.call(Module, sources.get(request) ?? request, ...rest);
}

function passToChildren() {
  const option = `--require ${JSON.stringify(__filename)}`;
  const { NODE_OPTIONS = '' } = process.env;
  if (!NODE_OPTIONS.includes(option)) process.env.NODE_OPTIONS = `${NODE_OPTIONS} ${option}`.trim();
}

const target = process.env.TEST_ON || 'lib';
if (target === 'lib') {
  resolveToLib();
  passToChildren();
} else if (target !== 'dist') {
  throw new Error(`TEST_ON is "${target}": set it to lib or dist`);
} else if (!existsSync(join(root, manifest.main))) {
  throw new Error('TEST_ON=dist needs dist/, which is missing: run `npm run build`');
}
