import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

test('the build fails when a worker entry point is missing, and names the file that starts it', () => {
  const cwd = scratchFolder({
    'tsconfig.build.json': JSON.stringify({
      compilerOptions: { rootDir: 'src', outDir: 'dist', lib: ['ES5'], types: [] },
      include: ['src'],
    }),
    'src/cli/main.ts': "[builtFile('threads/present.js'), builtFile('threads/absent.js')];",
    'src/threads/present.ts': '',
    'assembly/empty/index.ts': '',
  });
  expect(spawnSync(process.execPath, [resolve('scripts/build.mjs')], { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^src\/cli\/main.ts starts threads\/absent.js, which the build did not write$/m),
  });
});
