// `mps` on stiff problems with many unclustered shares, high fees, several limits or little time, and on up to 200
// assets on one thread. The FTSE problems start on 2015-06-01, and "off" is the distance above the answer of `auto`. On
// QOBLIB it is to the best value known on 2026-12-20, which for 10 assets is the proven optimum.
import { prepare } from '../dist/index.js';
import { dataPath, dynamicProblem, prices, QOBLIB_ROWS, referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { scratchJson, solved } from './run.js';

const above = ({ objective, status }, best: number): number =>
  status === 'infeasible' ? Infinity : Math.abs(objective / best - 1) < 1e-9 ? 0 : (objective - best) / Math.abs(best);

const UNCLUSTERED = { clusters: 'all', screen: false, preset: 'stiff' } as const;

/** The rows of QOBLIB that are not run, with what is known of them.  */
const LEFT_OUT = [
  ['6 of 50 assets, risk 1e-3', 'about 9.5% off in a separate trial'],
  ['12 of 50 assets, risk 5e-4 and 1e-2', 'no figure'],
  ['32 of 200 and 400 assets', 'no figure'],
];

async function dynamicCases(): Promise<void> {
  const row = table(['Case', '`mps`', '`auto`', '`myopic`']);
  const compare = (
    name: string,
    path: string,
    runs: [limit: number | undefined, allowed?: number, seconds?: number][],
  ): void => {
    const best = solved(path, 'auto');
    const myopic = percent(above(solved(path, 'myopic'), best.objective));
    for (const [limit, allowed, seconds] of runs) {
      const result = solved(path, 'mps', ...(limit ? ['--time-limit', limit] : []));
      const gap = above(result, best.objective);
      const { target, noisy } = row(
        limit ? `${name}, ${limit} s limit` : name,
        `${percent(gap)} off, ${time(result.seconds)}`,
        `${best.status === 'optimal' ? 'proven optimum' : 'best found'}, ${time(best.seconds)}`,
        `${myopic} off`,
      );
      if (allowed)
        (limit ? noisy : target)(percent(allowed), gap <= allowed).noisy(`${seconds} s`, result.seconds <= seconds!);
    }
  };
  const shares = await dynamicProblem('8x53x3x15', { assets: 64, ...UNCLUSTERED });
  compare('64 shares, 53 periods', shares.path, [
    [undefined, 1e-3, 45],
    [10, 0.02, 10.2],
  ]);
  compare('xxl-stiff, linear fees', (await dynamicProblem('XXL', { preset: 'stiff', linearFees: true })).path, [
    [undefined, 3e-3, 10],
  ]);
  compare('xxl-stiff, 10% fees', (await dynamicProblem('XXL', { preset: 'stiff', fee: 0.1 })).path, [
    [undefined, 0.01, 30],
  ]);
  compare('xxl-stiff', (await referenceProblems(['xxl-stiff']))[0].path, [[0.5, 0.01, 0.52]]);
  const rule = await dynamicProblem('8x6x3x40', { assets: 64, ...UNCLUSTERED, tenFiveForty: true });
  compare('64 shares, 6 periods, 10-5-40', rule.path, [[undefined]]);
  const us = await prices('us20', { from: '1995-01-01' });
  for (const [name, options] of [
    ['20 US shares from 1995', {}],
    ['20 US shares from 1995, 5% fees', { fee: 0.05 }],
  ] as const) {
    const { spec } = prepare(us, { size: '8x36x3x15', ...UNCLUSTERED, ...options });
    compare(name, scratchJson('us.json', spec), [[undefined]]);
  }
}

function qoblibCases(): void {
  const row = table(['Rows of QOBLIB', '`mps`, beside the best known value', 'Slowest']);
  const results = (rows: typeof QOBLIB_ROWS) =>
    rows.map(({ instance, risk, target }) => {
      const result = solved(`${dataPath('qoblib')}/${instance}`, 'mps', '--risk', risk);
      return { gap: above(result, target), seconds: result.seconds };
    });
  const most = (values: { gap: number; seconds: number }[], key: 'gap' | 'seconds') =>
    Math.max(...values.map((each) => each[key]));
  const small = results(QOBLIB_ROWS.filter(({ assets }) => assets === 10));
  const optimal = small.filter(({ gap }) => gap === 0).length;
  row(
    `${small.length} of 10 assets`,
    `${optimal} optimal; at most ${percent(most(small, 'gap'))} off`,
    time(most(small, 'seconds')),
  )
    .target('all feasible', most(small, 'gap') < Infinity)
    .target('42 optimal', optimal >= 42)
    .noisy('10 s', most(small, 'seconds') <= 10);
  for (const risk of ['0', '1e-6', '1e-5', '5e-5', '1e-4']) {
    const large = results(QOBLIB_ROWS.filter((each) => each.assets === 50 && each.risk === risk));
    row(
      `${large.length} of 50 assets, risk ${risk}`,
      `at most ${percent(most(large, 'gap'))} off`,
      time(most(large, 'seconds')),
    )
      .target('1%', most(large, 'gap') <= 0.01)
      .noisy('60 s', most(large, 'seconds') <= 60);
  }
  for (const [rows, known] of LEFT_OUT) row(rows, `left out; ${known}`);
}

/** One thread, so that the controls count at every size. */
async function growthInAssets(): Promise<void> {
  const row = table(['US shares of 2024, 8 weekly periods', '`mps`', '`auto`']);
  for (const assets of [25, 50, 100, 200]) {
    const { spec } = prepare(await prices('sp500', { assets }), { size: '8x8x3x15', periodDays: 5, ...UNCLUSTERED });
    const path = scratchJson('growth.json', spec);
    const [result, best] = ['mps', 'auto'].map((solver) => solved(path, solver, '--threads', 1));
    row(String(assets), `${percent(above(result, best.objective))} off, ${time(result.seconds)}`, time(best.seconds));
  }
}

export default async function run(): Promise<void> {
  await dynamicCases();
  await growthInAssets();
  qoblibCases();
}
