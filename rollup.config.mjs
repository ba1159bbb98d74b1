// Bundles what tsc has compiled into build/. Entry points share chunks, and so one set of marks, masks and errors.
import { rmSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transform } from 'esbuild';
import { dts } from 'rollup-plugin-dts';
import license from 'rollup-plugin-license';

const PUBLIC = [
  'index',
  'testing/index',
  'crypto/index',
  'integrations/express',
  'integrations/fastify',
  'integrations/kysely/index',
];

// A log call cannot wait for import(), so each on-demand.ts uses require(). As inputs, its files keep their paths.
const ON_DEMAND = [
  'layout/on-demand',
  'layout/compile',
  'regex/on-demand',
  'regex/tree/native-parser',
  'strategies/on-demand',
  'strategies/hash',
  'strategies/token',
  'libraries/on-demand',
  'libraries/iban',
  'libraries/jsonc',
  'libraries/yaml',
];

const inputs = (names, extension) =>
  Object.fromEntries(names.map((name) => [name, `build/${name}${extension}`]));
// Other libraries are bundled, cut down to what is used. saxes ships no licence text that could go with it.
const external = [/^node:/, /^logform/, 'saxes', 'triple-beam', 'winston', 'express', 'fastify', 'kysely'];

// Printing the code anew drops its comments and halves its indentation, which is a sixth of its size. Names stay.
const reprint = {
  name: 'reprint',
  renderChunk: async (code) => (await transform(code, { charset: 'utf8', target: 'node20' })).code,
};

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: inputs([...PUBLIC, ...ON_DEMAND, 'cli/bin'], '.js'),
    external,
    output: {
      dir: 'dist',
      format: 'cjs',
      esModule: true,
      generatedCode: 'es2015',
      chunkFileNames: 'shared/[name].js',
      hoistTransitiveImports: false,
      manualChunks: (id) => (/node_modules[\\/]yaml[\\/]/.test(id) ? 'yaml' : undefined),
      onlyExplicitManualChunks: true,
    },
    // A library's comment can look like an annotation.
    onwarn: (warning, warn) => warning.code === 'INVALID_ANNOTATION' || warn(warning),
    plugins: [
      nodeResolve({ exportConditions: ['node'], preferBuiltins: true }),
      commonjs({ include: /node_modules/ }),
      reprint,
      license({ thirdParty: { output: 'dist/THIRD-PARTY-LICENSES.txt' } }),
    ],
  },
  {
    input: inputs(PUBLIC, '.d.ts'),
    external,
    output: { dir: 'dist', chunkFileNames: 'types/[name].ts' },
    plugins: [dts()],
  },
];
