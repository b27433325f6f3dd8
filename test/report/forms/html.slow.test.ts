import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { prepare } from '../../../src/problems/prepare.js';
import { openBrowser } from '../../support/browsers.js';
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
  const session = await openBrowser('Chromium', context);
  const cwd = folderWithPrices();
  expect(await tensorfolio([...line.split(' '), '--out', 'out'], { cwd })).toMatchObject({ status: 0 });
  const files = readdirSync(join(cwd, 'out'));
  expect(files).toEqual(expect.arrayContaining(charts.map((id) => `${id}.svg`)));
  for (const svg of files.filter((name) => name.endsWith('.svg')))
    expect(readFileSync(join(cwd, 'out', svg), 'utf8')).not.toMatch(/<script|<img|NaN|undefined/);

  const page = await session.newPage();
  await page.setOfflineMode(true);
  const events = [];
  for (const event of ['request', 'pageerror', 'console', 'dialog']) page.on(event, () => events.push(event));
  await page.goto(pathToFileURL(join(cwd, 'out/report.html')).href);
  expect(events).toEqual(['request']);
  const all = (selector, key) => page.$$eval(selector, (found, name) => found.map((each) => each[name]), key);
  expect(await all('script, img', 'tagName')).toEqual([]);
  expect(String(await all('body', 'textContent'))).toContain('<script>');
  expect(await all('table', 'tagName')).toHaveLength(files.filter((name) => name.endsWith('.tex')).length);
  expect((await all('h2', 'textContent')).slice(0, 2)).toEqual(['Summary', 'Contents']);
  expect((await all('nav a', 'hash')).map((hash) => hash.slice(1))).toEqual(await all('.cards .card', 'id'));
  for (const figure of await page.$$('figure')) {
    expect((await figure.boundingBox()).height).toBeGreaterThan(80);
    expect(await figure.$('.role-mark > *')).not.toBeNull();
  }
});
