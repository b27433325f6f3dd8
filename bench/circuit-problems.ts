// Problems for the circuit solvers' benchmarks, from markets, dates and fees on which no setting was chosen.
import { prepare, syntheticMarket } from '../dist/index.js';
import { prices } from './data.js';
import { percent } from './print.js';
import { scratchJson, solved } from './run.js';

/** Each market, with its fee under the stiff preset where that is not the preset's own. */
const MARKETS = {
  'FTSE 2010-17': { table: () => prices('ftse100', { from: '2010-01-01', to: '2017-12-31' }) },
  'US 2015-22': { table: () => prices('us20', { from: '2015-01-01', to: '2022-12-28' }) },
  'US 2008-14, 0.5% fee': { table: () => prices('us20', { from: '2008-01-01', to: '2014-12-31' }), fee: 0.005 },
  'FTSE 2013-20, 2% fee': { table: () => prices('ftse100', { from: '2013-01-01', to: '2020-12-31' }), fee: 0.02 },
  'synthetic seed 11': { table: async () => syntheticMarket({ seed: 11 }) },
};

export const UNSEEN_MARKETS = Object.keys(MARKETS);

/** A problem's file, and the distance of an objective above its proven optimum. `name` is as "xl" or "xl-stiff". */
export async function unseenProblem(market: string, name: string) {
  const [size, preset] = name.split('-') as [string, 'stiff'?];
  const { table, fee } = MARKETS[market];
  const path = scratchJson('unseen.json', prepare(await table(), { size, preset, fee: preset && fee }).spec);
  return { path, gap: gapTo(path) };
}

/** Solves a problem file with proof, and gives the function from a result to its gap: Infinity if it is infeasible. */
export function gapTo(path: string): (result: { objective: number | null }) => number {
  const { objective: optimum, status } = solved(path, 'exact');
  if (status !== 'optimal') throw new Error(`exact did not prove the optimum of ${path}`);
  return ({ objective }) =>
    objective === null ? Infinity : objective - optimum < 1e-9 ? 0 : (objective - optimum) / Math.abs(optimum);
}

export const off = (gap: number): string => (gap === Infinity ? 'infeasible' : percent(gap));
