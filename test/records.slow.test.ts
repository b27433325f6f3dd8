import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseSolution } from '../src/formats/qoblib-solution.js';
import { selectWindow } from '../src/market/window.js';
import { readPrices } from '../src/node/read-prices.js';
import { readProblem } from '../src/node/read-problem.js';
import { prepare } from '../src/problems/prepare.js';
import { score } from '../src/catalogue/score.js';
import { needSharedData, sharedData } from './support/shared.js';

test('every kept plan is feasible, and worth what the manual says', async (context) => {
  needSharedData(context);
  const prices = await readPrices(sharedData('prices/sp500-top400-2024.csv.gz'));
  for (const file of readdirSync('records').filter((name) => name.endsWith('.sol'))) {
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
    expect(violations, file).toEqual([]);
    expect(readFileSync('records/standing.csv', 'utf8')).toContain(`${instance},${risk},${objective},`);
  }
});
