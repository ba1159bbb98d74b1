// Compiles lib/ into dist/, and writes schema.json.
//
// Node takes about half a millisecond to load a file, so what every policy needs is bundled into dist/index.js.
// The compiled files of those modules then only point into the bundle: all entry points have to share one set of
// class marks, registered masks and error classes. What is loaded on demand stays in files of its own.
const { execFileSync } = require('node:child_process');
const { chmodSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join, posix, relative, sep } = require('node:path');
const { build } = require('esbuild');
const { writeSchema } = require('./schema');

const root = join(__dirname, '..');
const MODULES = "Symbol.for('winston-mask.modules')";
const { dependencies, peerDependencies } = require('../package.json');

/** Loaded on demand, but by nearly every policy. */
const ALSO_BUNDLED =
  /^(?:support\/validate|config\/schema|strategies\/schema|detectors\/(?!registry).*)$/;

// Bundled, valibot shrinks to the few checks in use; loaded whole it would take a third of the start-up time.
const LIBRARY = 'valibot';
const licence = readFileSync(join(dirname(require.resolve(LIBRARY)), '..', 'LICENSE.md'), 'utf8');

const leaveOnDemandOut = {
  name: 'leave-on-demand-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      const name = relative(join(root, 'lib'), join(resolveDir, path)).replaceAll(sep, '/');
      return kind === 'require-call' && !ALSO_BUNDLED.test(name)
        ? { path: `./${name}.js`, external: true }
        : undefined;
    });
  },
};

const options = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  outfile: 'dist/index.js',
  minifyWhitespace: true,
  lineLimit: 160,
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== LIBRARY),
  plugins: [leaveOnDemandOut],
  banner: {
    js: `/*! Includes parts of ${LIBRARY}.\n\n${licence.replace(/[^\0-~]/g, '(c)')}*/\n'use strict';`,
  },
  logLevel: 'error',
};

async function bundle() {
  const { metafile } = await build({
    ...options,
    entryPoints: ['lib/index.ts'],
    metafile: true,
    write: false,
  });
  const modules = Object.keys(metafile.inputs)
    .filter((file) => file.startsWith('lib/') && file !== 'lib/index.ts')
    .map((file) => file.slice('lib/'.length, -'.ts'.length));
  const isLazy = (name) =>
    ALSO_BUNDLED.test(name) || name === 'support/schema-parts';
  const imports = modules.map((name, index) =>
    isLazy(name) ? '' : `import * as m${index} from './lib/${name}';`,
  );
  const table = modules.map(
    (name, index) => `'${name}': () => ${isLazy(name) ? `require('./lib/${name}')` : `m${index}`}`,
  );
  await build({
    ...options,
    stdin: {
      resolveDir: root,
      contents: `export * from './lib/index'; ${imports.join('')} moduleTable = { ${table} };`,
    },
    footer: {
      js: `var moduleTable; Object.defineProperty(module.exports, ${MODULES}, { value: moduleTable });`,
    },
  });
  // One character outside ASCII, in a regex, makes Node read and parse the whole file as wide text.
  const file = join(root, options.outfile);
  const escaped = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/[^\0-~]/g, escaped));
  for (const name of modules) {
    const index = posix.relative(posix.dirname(name), 'index.js');
    writeFileSync(
      join(root, 'dist', `${name}.js`),
      `module.exports = require('./${index}')[${MODULES}]['${name}']();\n`,
    );
  }
}

async function main() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: root, stdio: 'inherit' });
  await bundle();
  chmodSync(join(root, 'dist/cli/bin.js'), 0o755);
  writeSchema(root);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
