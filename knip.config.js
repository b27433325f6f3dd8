import { readdirSync, readFileSync } from 'node:fs';

/** A command's file is imported by its name when the command runs, and is known by exporting `run`. */
const commands = readdirSync('src/cli', { recursive: true })
  .map((name) => `src/cli/${name}`)
  .filter((file) => file.endsWith('.ts') && /^export (?:async )?function run\(/m.test(readFileSync(file, 'utf8')));

// Knip finds the library, the command, the scripts and the tests by itself. These are loaded by path.
export default {
  entry: [
    ...commands,
    'src/node/threads/{worker,statevector-helper}.ts',
    'src/node/user-code/hooks.ts',
    'src/cli/interrupt-watch.ts',
    'src/web/main.tsx',
    'src/web/ui/editor.ts',
    'src/web/workers/*-worker.ts',
    'src/web/sandbox/sandbox-worker.ts',
    'assembly/*/index.ts',
    'bench/*.bench.ts',
    'bench/*-case.mjs',
    'experiments/**/*.{ts,mjs}',
    'test/fixtures/*/*.mjs',
    'test/web/forms/*.ts',
  ],
  // scripts/reference.mjs gives these to TypeDoc by name, and test/circuit/fixtures.ts requires the last.
  ignoreDependencies: ['typedoc-plugin-missing-exports', 'typedoc-plugin-zod', 'quantum-circuit'],
  // A type may be exported only because an exported function of its file takes or gives it.
  ignoreExportsUsedInFile: { interface: true, type: true },
};
