import js from '@eslint/js';
import ts from 'typescript-eslint';

// A folder may import only from the folders before it.
const LAYERS = [
  'libraries',
  'support',
  'stringify',
  'regex',
  'strategies',
  'text',
  'patterns',
  'detectors',
  'repeats',
  'data',
  'layout',
  'config',
  'masker',
  'formats',
  'logs',
  'crypto',
  'integrations',
  'testing',
  'cli',
];

const layering = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`lib/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: LAYERS.slice(index + 1).flatMap((later) => [`**/../${later}`, `**/../${later}/*`]) },
    ],
  },
}));

export default ts.config(
  { ignores: ['build/', 'dist/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      'no-control-regex': 'off',
    },
  },
  {
    files: ['lib/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layering,
  {
    files: ['lib/*/on-demand.ts', '**/*.js', 'spec/**'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: {
      globals: Object.fromEntries(
        [
          'require',
          'module',
          'exports',
          'process',
          'console',
          'Buffer',
          '__dirname',
          '__filename',
          'URL',
          'performance',
          'fetch',
          'setImmediate',
          'setTimeout',
          'setInterval',
          'clearInterval',
          'TextEncoder',
        ].map((name) => [name, 'readonly']),
      ),
    },
  },
  { files: ['spec/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
);
