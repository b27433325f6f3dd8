// Runs the tests of the command line's readers, and keeps every file that they read.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{market/read,table,formats}/*.test.ts'],
    exclude: ['**/*.slow.test.ts'],
    setupFiles: ['test/support/setup.ts', 'test/web/forms/keep.ts'],
    maxWorkers: 1,
    isolate: false,
    testTimeout: 300_000,
  },
});
