import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// A folder imports only from the rows above its own. Solver families share a row, so none imports another.
const layers = [
  ['core'],
  ['market'],
  ['cluster'],
  ['strategies'],
  ['model'],
  ['qubo'],
  ['circuit'],
  ['solver'],
  ['classical', 'mps', 'vqe', 'hybrid'],
  ['experiment'],
  ['report'],
  ['cli'],
];

const importOrder = layers.flatMap((row, level) =>
  row.map((folder) => {
    const barred = layers
      .slice(level)
      .flat()
      .filter((other) => other !== folder);
    const regex = `^(\\.\\./)+(${[...barred.map((name) => `${name}/`), 'index\\.js'].join('|')})`;
    const message = `src/${folder} may import only from the layers before it: see docs/architecture.md.`;
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
    };
  }),
);

export default tseslint.config(
  { ignores: ['dist/', 'runs/'] },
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
  importOrder,
);
