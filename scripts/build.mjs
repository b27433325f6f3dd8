// Compiles src/ to dist/, and each kernel module assembly/NAME/index.ts to dist/kernels/NAME.wasm.
// The playground, src/web/, is bundled into dist/page/.
// npm calls this several times in one install, so a part whose inputs have not changed is left as it is.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { embedKernels } from './embed-kernels.mjs';

const SETTINGS = [
  'scripts/build.mjs',
  'scripts/build-page.mjs',
  'tsconfig.json',
  'tsconfig.build.json',
  'package.json',
  'package-lock.json',
].filter(existsSync);
const KERNEL_FLAGS =
  '-O3 --runtime stub --enable simd --uncheckedBehavior always --noAssert --disableWarning 112 --use abort='.split(' ');

async function compileKernels() {
  const { default: asc } = await import('assemblyscript/asc');
  rmSync('dist/kernels', { recursive: true, force: true });
  for (const name of readdirSync('assembly').filter((name) => existsSync(`assembly/${name}/index.ts`))) {
    const config = existsSync(`assembly/${name}/asconfig.json`) ? ['--config', `assembly/${name}/asconfig.json`] : [];
    const files = [`assembly/${name}/index.ts`, '-o', `dist/kernels/${name}.wasm`];
    const { error, stderr } = await asc.main([...files, ...config, ...KERNEL_FLAGS]);
    if (error) throw new Error(`${error.message}\n${stderr.toString()}`);
  }
}

/** Types are checked by `npm run typecheck`, not at every install. */
async function compileSource() {
  const stale = existsSync('dist') ? readdirSync('dist').filter((name) => !['kernels', 'page'].includes(name)) : [];
  for (const name of stale) rmSync(join('dist', name), { recursive: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [tsc, '--project', 'tsconfig.build.json', '--noCheck']);
  chmodSync('dist/cli/main.js', 0o755);
  checkEntryPoints();
}

/** Threads are started by path, which the type checker cannot follow. */
function checkEntryPoints() {
  for (const name of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    for (const [, path] of readFileSync(join('src', name), 'utf8').matchAll(/builtFile\(\s*'([^']+\.js)'/g)) {
      if (!existsSync(join('dist', path))) throw new Error(`src/${name} starts ${path}, which the build did not write`);
    }
  }
}

async function unlessCurrent(folders, stamp, compile) {
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...sources.sort()].filter((path) => statSync(path).isFile()))
    hash.update(file).update(readFileSync(file));
  const inputs = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs) return;
  await compile();
  writeFileSync(stamp, inputs);
}

const parts = [
  unlessCurrent(['src'], 'dist/.inputs', compileSource),
  unlessCurrent(['assembly'], 'dist/kernels/.inputs', compileKernels).then(() =>
    unlessCurrent(['src', 'assembly'], 'dist/page/.inputs', async () => (await import('./build-page.mjs')).buildPage()),
  ),
];
for (const outcome of await Promise.allSettled(parts)) {
  if (outcome.status === 'fulfilled') continue;
  console.error(outcome.reason.stdout || outcome.reason.message);
  process.exitCode = 1;
}
if (!process.exitCode) embedKernels();
