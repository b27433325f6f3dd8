import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { prepare } from '../src/experiment/prepare.js';
import { parseSolution } from '../src/experiment/qoblib-solution.js';
import { readProblem } from '../src/experiment/read-problem.js';
import { score } from '../src/experiment/score.js';
import { readPrices } from '../src/market/read-prices.js';
import { selectWindow } from '../src/market/window.js';
import { needSharedData, sharedData } from './support/shared.js';

test('every kept plan is feasible, and worth what the manual says', async (context) => {
  needSharedData(context);
  const [page, files] = [readFileSync('docs/records.md', 'utf8'), readdirSync('records')];
  const prices = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  expect(files.length).toBe(page.match(/\.sol\) \|/g).length);
  for (const file of files) {
    const [, instance, assets, periods, risk] = /^(po_a(\d+)_t(\d+)_\w+)_q(.+)\.sol$/.exec(file);
    const problem =
      assets === '050'
        ? await readProblem(sharedData(`qoblib/${instance}`), { risk: Number(risk) })
        : prepare(selectWindow(prices, { assets: prices.assets.slice(0, Number(assets)) }), {
            model: 'frictions',
            form: 'qoblib',
            risk: Number(risk),
            periods: Number(periods),
            start: '2024-03-28',
          });
    const { objective, violations } = await score(
      problem,
      parseSolution(readFileSync(`records/${file}`, 'utf8'), file, problem),
      { bound: false },
    );
    const [published, ours] = page
      .split(`${file}) |`)[1]
      .split('|')
      .slice(1, 3)
      .map((cell) => Number(cell.replaceAll(',', '')));
    expect([objective, violations], file).toEqual([ours, []]);
    expect(ours).toBeLessThan(published);
  }
});
