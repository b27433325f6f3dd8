// Compiles src/ to dist/, and each kernel module assembly/NAME/index.ts to dist/kernels/NAME.wasm.
import { execFile } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import asc from 'assemblyscript/asc';

const flags =
  '-O3 --runtime stub --enable simd --uncheckedBehavior always --noAssert --disableWarning 112 --use abort='.split(' ');

async function compileKernels() {
  for (const name of readdirSync('assembly').filter((name) => existsSync(`assembly/${name}/index.ts`))) {
    const config = existsSync(`assembly/${name}/asconfig.json`) ? ['--config', `assembly/${name}/asconfig.json`] : [];
    const { error, stderr } = await asc.main([
      `assembly/${name}/index.ts`,
      '-o',
      `dist/kernels/${name}.wasm`,
      ...config,
      ...flags,
    ]);
    if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
  }
}

async function compileSource() {
  await promisify(execFile)(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')]);
  chmodSync('dist/cli/main.js', 0o755);
}

rmSync('dist', { recursive: true, force: true });
for (const outcome of await Promise.allSettled([compileSource(), compileKernels()])) {
  if (outcome.status === 'fulfilled') continue;
  console.error(outcome.reason.stdout || outcome.reason.message);
  process.exitCode = 1;
}
