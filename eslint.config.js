import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import imports from './scripts/import-rules.mjs';

export default tseslint.config(
  { ignores: ['dist/', 'runs/', 'reference/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    // The library never prints, never exits and reads no global state.
    files: ['src/**'],
    ignores: ['src/cli/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'env', 'argv', 'stdout', 'stderr'].map((property) => ({ object: 'process', property })),
        { object: 'Math', property: 'random', message: 'Take a seeded Random.' },
      ],
    },
  },
  // AssemblyScript has 64-bit integer literals.
  { files: ['assembly/**'], rules: { 'no-loss-of-precision': 'off' } },
  {
    files: ['src/**'],
    plugins: { imports },
    rules: { 'imports/layers': 'error', 'imports/circles': 'error', 'imports/portable': 'error' },
  },
  {
    files: ['src/**'],
    ignores: ['src/node/**', 'src/cli/**'],
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'setImmediate', 'global', 'require'] },
  },
);
