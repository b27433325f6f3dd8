// Whether the quality of `mps` jumps where one of its defaults does. src/mps/defaults.ts has the thresholds. Gaps are
// to the best plan found, on FTSE prices from 2002, 2007 and 2011.
import { mean, range } from '../dist/core/arrays.js';
import { parseProblem, prepare, solve } from '../dist/index.js';
import {
  BUDGET_FORM,
  COSTLY_TRADING,
  FEW_ASSETS,
  FEW_CHANNELS,
  VERY_COSTLY_TRADING,
  WITH_FEW_ASSETS,
} from '../dist/mps/defaults.js';
import { tradingShare } from '../dist/mps/settings.js';
import { portfolioUnit } from '../dist/qubo/energy-unit.js';
import { prices } from './data.js';
import { percent, table } from './print.js';

/** The other benchmarks start in 2015. */
const YEARS = [2002, 2007, 2011];

/** A gap that no case should pass. */
const MOST_GAP = 0.005;

interface Shape {
  assets: number;
  periods: number;
  /** The cost of trading one unit over the typical gain from moving one. The fee is chosen to give it. */
  share: number;
  bits?: number;
  linearFees?: boolean;
}

/** Unclustered FTSE shares under the stiff preset's aversion to risk. */
async function problemOf(year: number, { assets, periods, share, bits = 3, linearFees }: Shape) {
  const market = await prices('ftse100', { from: `${year}-01-01`, to: `${year + 1}-12-31`, assets });
  const size = `${assets}x${periods}x${bits}x15`;
  const { spec } = prepare(market, { size, clusters: 'all', screen: false, preset: 'stiff', linearFees });
  const withCost = (cost: number) =>
    parseProblem({ ...spec, tradeCost: { [linearFees ? 'linear' : 'quadratic']: cost } });
  let cost = 0.01;
  for (let round = 0; round < 20; round++) {
    const problem = withCost(cost);
    cost *= share / tradingShare(problem, portfolioUnit(problem));
  }
  return withCost(cost);
}

/** For each set of options, the gap in each year above the best plan that it, the others or `pooled-search` found. */
async function gaps(shapes: Shape[], optionSets: object[] = [{}]): Promise<number[][]> {
  const found = optionSets.map((): number[] => []);
  for (const shape of shapes) {
    for (const year of YEARS) {
      const problem = await problemOf(year, shape);
      const objectives = [];
      for (const options of optionSets)
        objectives.push((await solve(problem, { solver: 'mps', options, bound: false })).objective);
      const best = Math.min((await solve(problem, { solver: 'pooled-search', bound: false })).objective, ...objectives);
      objectives.forEach((objective, k) =>
        found[k].push(objective - best < 1e-12 ? 0 : (objective - best) / Math.abs(best)),
      );
    }
  }
  return found;
}

const summary = (values: number[]): string => `${percent(mean(values))}, ${percent(Math.max(...values))}`;
const held = (row: { target(wanted: string, met: boolean): void }, values: number[]): void =>
  row.target(`at most ${percent(MOST_GAP)} off`, Math.max(...values) <= MOST_GAP);

/** Under cheap trading the default is the short anneal up to `FEW_ASSETS`, and the long one from there. Both are run. */
async function byAssets(): Promise<void> {
  const sweeps = [WITH_FEW_ASSETS.sweeps, BUDGET_FORM.sweeps];
  const row = table(['Assets', ...sweeps.map((count) => `${count} sweeps: mean and worst gap`), 'Default']);
  for (const assets of [4, 6, 8, 9, 12, 20, 40]) {
    const shapes = [0.02, 0.05].map((share) => ({ assets, periods: 10, share }));
    const both = await gaps(
      shapes,
      sweeps.map((count) => ({ sweeps: count })),
    );
    const chosen = Number(assets > FEW_ASSETS);
    held(row(String(assets), ...both.map(summary), String(sweeps[chosen])), both[chosen]);
  }
}

/** The same problems, with fees a little under and a little over each threshold. */
async function byFees(): Promise<void> {
  const shares = [COSTLY_TRADING, VERY_COSTLY_TRADING].flatMap((share) => [0.98 * share, 1.02 * share]);
  const row = table(['Assets', ...shares.map((share) => `Trading share ${share.toFixed(3)}`)]);
  for (const assets of [4, 9, 20, 40]) {
    const found = [];
    for (const share of shares) found.push(...(await gaps([{ assets, periods: 10, share }])));
    held(row(String(assets), ...found.map(summary)), found.flat());
  }
}

/** Under linear fees an asset of four bits has 16 channels, so one more asset passes `FEW_CHANNELS`. */
async function byChannels(): Promise<void> {
  const row = table(['Assets, under linear fees', 'Second anneal', 'Mean and worst gap']);
  const most = Math.floor((FEW_CHANNELS - 1) / 16);
  for (const assets of range(2).map((k) => most + k)) {
    const [found] = await gaps([{ assets, periods: 6, share: 0.2, bits: 4, linearFees: true }]);
    held(row(String(assets), assets <= most ? 'yes' : 'no', summary(found)), found);
  }
}

export default async function run(): Promise<void> {
  await byAssets();
  await byFees();
  await byChannels();
}
