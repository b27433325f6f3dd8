import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { prepare, readPrices, solve, syntheticMarket } from '../../src/index.js';
import { openBrowser } from '../support/browsers.js';

const SOLVERS = ['exact', 'mps', 'vqe', 'pooled-search'];
const PRICES = 'test/fixtures/0.1.0/prices.csv';

/** Every file above node/, in one script. A browser bundle fails if any of them, or of their packages, needs Node. */
async function bundle() {
  const files = readdirSync('src', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts') && !/^(node|cli|web|browser)\/|^(index|circuit|tensor)\.ts$/.test(file));
  const contents = `
    ${files.map((file) => `import './${file}';`).join('\n')}
    export { useWebHost } from './web/workers/use-web-host.ts';
    export { pricesIn } from './market/read/prices.ts';
    export { syntheticMarket } from './market/synthetic.ts';
    export { prepare } from './problems/prepare.ts';
    export { solve } from './catalogue/solve.ts';`;
  const options = { bundle: true, platform: 'browser', format: 'esm', write: false } as const;
  return (await build({ stdin: { contents, resolveDir: 'src' }, ...options })).outputFiles[0].text;
}

test('in Chromium the library reads prices, prepares XS, and gets the objectives that it gets in Node', async (context) => {
  const page = await (await openBrowser('Chromium', context)).newPage();
  const served = {
    '/': [
      'text/html',
      `<meta charset="utf-8"><script type="module">import * as all from './library.js'; globalThis.library = all;</script>`,
    ],
    '/library.js': ['text/javascript', await bundle()],
    '/prices.csv': ['text/csv', readFileSync(PRICES)],
  };
  for (const file of readdirSync('dist/kernels'))
    served[`/${file}`] = ['application/wasm', readFileSync(`dist/kernels/${file}`)];
  const server = createServer(({ url }, response) => {
    const [type, body] = served[url] ?? ['text/plain', ''];
    response.writeHead(body ? 200 : 404, { 'content-type': type }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  context.onTestFinished(() => void server.close());

  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const inBrowser = await page.evaluate(async (solvers) => {
    const { useWebHost, pricesIn, syntheticMarket, prepare, solve } = globalThis.library;
    await useWebHost();
    const bytes = async () => new Uint8Array(await (await fetch('prices.csv')).arrayBuffer());
    const problem = prepare(syntheticMarket(), { size: 'XS' });
    const results = [];
    for (const solver of solvers) results.push(await solve(problem, { solver }));
    const table = await pricesIn([{ path: 'prices.csv', bytes }], 'prices.csv', {});
    return { results, prices: { ...table, prices: table.prices.map((series) => [...series]) } };
  }, SOLVERS);

  const table = await readPrices(PRICES);
  expect(inBrowser.prices).toEqual({ ...table, prices: table.prices.map((series) => [...series]) });
  const problem = prepare(syntheticMarket(), { size: 'XS' });
  for (const [k, solver] of SOLVERS.entries()) {
    const { objective, holdings } = await solve(problem, { solver });
    expect(inBrowser.results[k]).toMatchObject({ solver, holdings });
    // Engines may round a logarithm differently in its last digit.
    expect(inBrowser.results[k].objective).toBeCloseTo(objective, 13);
  }
});
