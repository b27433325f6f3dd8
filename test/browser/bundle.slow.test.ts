// `tensorfolio/browser` as a user gets it: from the packed tarball, through a bundler with no configuration.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { build as viteBuild } from 'vite';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { openBrowser } from '../support/browsers.js';
import { scratchFolder } from '../support/scratch.js';

/** A use of every kernel's family and of each module that loads late. Its text is run in the page as well. */
const WORK = `async ({ prepare, syntheticMarket, solve, fromQubo, compare, frontier, planToday, InputError }) => {
  const market = syntheticMarket({ assets: 8, years: 2 });
  const problem = prepare(market, { size: 'XS' });
  const figures = {};
  for (const solver of ['mps', 'vqe', 'annealing', 'exact', 'pooled-search', 'exhaustive'])
    figures[solver] = (await solve(problem, { solver, threads: 1 })).objective;
  const ansatz = { qasm: 'input float a; qubit[6] q; h q; ry(a) q[0];' };
  figures.qasm = (await solve(problem, { solver: 'vqe', options: { ansatz } })).objective;
  figures.qubo = (await solve(fromQubo({ linear: [-1, -1, 2], quadratic: [[0, 1, 3], [1, 2, -4]] }))).objective;
  figures.compare = (await compare(market, { sizes: ['S'], solvers: ['mps'], threads: 1 })).cells[1].result.objective;
  figures.frontier = (await frontier(market, { points: 2 })).points[0].variance;
  figures.plan = (await planToday(market, { model: { size: '3x2x1x2' } })).plan.objective;
  figures.refusal = await solve(problem, { solvr: 'mps' }).catch((error) => Number(error instanceof InputError));
  return figures;
}`;

/** A project that has the tarball installed, beside its dependencies and nothing else. */
function project() {
  const folder = scratchFolder({
    'package.json': '{ "type": "module" }',
    'index.html': '<!doctype html><meta charset="utf-8"><script type="module" src="./main.js"></script>',
    'main.js': `import * as library from 'tensorfolio/browser';
      globalThis.names = Object.keys(library);
      globalThis.figures = (${WORK})(library);`,
    'typed.ts': `import { fromQubo, solve } from 'tensorfolio/browser';
      const { details } = await solve(fromQubo({ linear: [1] }), { solver: 'mps', options: { sweeps: 2 } });
      // @ts-expect-error: the types are real ones.
      export const wrong: string = details.bondDimensions;`,
  });
  const installed = join(folder, 'node_modules/tensorfolio');
  mkdirSync(installed, { recursive: true });
  const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder]);
  execFileSync('tar', ['-xzf', join(folder, `tensorfolio-${version}.tgz`), '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  }
  return folder;
}

const esbuild = (options) => async (folder, out) => {
  const { warnings } = await build({ entryPoints: [join(folder, 'main.js')], bundle: true, outdir: out, ...options });
  expect(warnings).toEqual([]);
};

const BUNDLERS = {
  esbuild: esbuild({}),
  'esbuild, split and minified': esbuild({ format: 'esm', splitting: true, minify: true }),
  vite: (root, outDir) => viteBuild({ root, configFile: false, logLevel: 'error', build: { outDir } }),
};

test('the tarball is typed without Node, and its bundles give in Chromium what the library gives in Node', async (context) => {
  const browser = await openBrowser('Chromium', context);
  const folder = project();
  const flags = '--strict --noEmit --module preserve --target es2022 --lib es2023,dom --skipLibCheck typed.ts';
  const tsc = resolve('node_modules/typescript/bin/tsc');
  expect(spawnSync(process.execPath, [tsc, ...flags.split(' ')], { cwd: folder, encoding: 'utf8' }).stdout).toBe('');

  const inNode = await new Function(`return ${WORK}`)()(library);
  expect(inNode).toMatchObject({ qubo: -3, refusal: 1 });
  let out;
  const server = createServer(({ url }, response) => {
    const file = [join(out, url), join(folder, basename(url))].find(existsSync);
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(file ? 200 : 404, { 'content-type': type }).end(file && readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  context.onTestFinished(() => void server.close());

  for (const [k, [name, bundle]] of Object.entries(BUNDLERS).entries()) {
    await bundle(folder, (out = join(folder, `out-${k}`)));
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    const { names, figures } = await page.evaluate(async () => ({
      names: globalThis.names,
      figures: await globalThis.figures,
    }));
    expect(errors, name).toEqual([]);
    expect(names.sort(), name).toEqual(Object.keys(await import('../../dist/browser/index.js')).sort());
    // Engines may round a logarithm differently in its last digit.
    for (const [key, value] of Object.entries(inNode)) expect(figures[key], `${name}: ${key}`).toBeCloseTo(value, 10);
    await page.close();
  }
});

test('a program that imports both entry points keeps the host of Node, in either order', () => {
  for (const order of ['index.js browser/index.js', 'browser/index.js index.js']) {
    const imports = order.split(' ').map((file) => `import './dist/${file}';`);
    const check = `import { host } from './dist/core/host.js'; import { nodeHost } from './dist/node/host.js';
      console.log(host() === nodeHost);`;
    const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', imports.join('') + check]);
    expect(String(printed).trim()).toBe('true');
  }
});
