import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { prepare } from '../../../src/problems/prepare.js';
import { openChromium } from '../../support/chromium.js';
import { tensorfolio } from '../../support/cli.js';
import { scratchFolder } from '../../support/scratch.js';

const HOSTILE = '<script>alert(1)</script><img src=x>';

function folderWithPrices() {
  const market = syntheticMarket({ assets: 6, years: 2 });
  const { dates, prices } = market;
  const assets = market.assets.map((asset) => asset + HOSTILE);
  const rows = dates.map((date, day) => [date, ...prices.map((series) => series[day])]);
  return scratchFolder({
    'p.csv': [['Date', ...assets], ...rows].join('\n'),
    'problem.json': JSON.stringify(prepare({ ...market, assets }, { size: 'M', clusters: 'all' }).spec),
    'e.yaml': `description: ${HOSTILE}\nsizes: [XS, S]\nsolvers: [myopic, vqe]\nseeds: 2`,
  });
}

test.for([
  [
    'compare --prices p.csv --sizes XS,M --solvers exact,mps,vqe',
    ['gap-over-time', 'holdings', 'dmrg-energy', 'vqe-convergence', 'dendrogram', 'elbow', 'trends'],
  ],
  [
    'solve problem.json --solver mps',
    ['holdings', 'gap-over-time', 'dmrg-energy', 'dmrg-chain', 'dmrg-bond-dimension'],
  ],
  ['frontier p.csv --points 8', ['frontier', 'weights']],
  ['backtest p.csv', ['equity', 'weights']],
  ['run e.yaml', ['chart-gap', 'chart-seconds']],
])('the report of %s loads offline in a browser, and names stay text', async ([line, charts], context) => {
  const session = await openChromium(context);
  const cwd = folderWithPrices();
  expect(await tensorfolio([...line.split(' '), '--out', 'out'], { cwd })).toMatchObject({ status: 0 });
  const files = readdirSync(join(cwd, 'out'));
  expect(files).toEqual(expect.arrayContaining(charts.map((id) => `${id}.svg`)));
  for (const svg of files.filter((name) => name.endsWith('.svg')))
    expect(readFileSync(join(cwd, 'out', svg), 'utf8')).not.toMatch(/<script|<img|NaN|undefined/);

  const page = await (await session.newContext({ offline: true })).newPage();
  const events = [];
  for (const event of ['request', 'pageerror', 'console', 'dialog']) page.on(event, () => events.push(event));
  await page.goto(pathToFileURL(join(cwd, 'out/report.html')).href);
  expect(events).toEqual(['request']);
  expect(await page.locator('script, img').count()).toBe(0);
  expect(await page.locator('body').textContent()).toContain('<script>');
  expect(await page.locator('table').count()).toBe(files.filter((name) => name.endsWith('.tex')).length);
  expect(
    await page
      .locator('h2')
      .allTextContents()
      .then((titles) => titles.slice(0, 2)),
  ).toEqual(['Summary', 'Contents']);
  const targets = await page.locator('nav a').evaluateAll((links) => links.map(({ hash }) => hash.slice(1)));
  expect(targets).toEqual(await page.locator('.cards .card').evaluateAll((cards) => cards.map(({ id }) => id)));
  for (const figure of await page.locator('figure').all()) {
    expect((await figure.boundingBox()).height).toBeGreaterThan(80);
    expect(await figure.locator('.role-mark > *').count()).toBeGreaterThan(0);
  }
});
