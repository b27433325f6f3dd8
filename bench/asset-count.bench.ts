// 64 FTSE shares under four sector limits, from an invented account of 18, on dates that no default was tuned on. Our
// figures are the worst of five seeds, on two threads. SCIP has one thread and continuous weights, so our grid of basis
// points is allowed 0.1 bp. The variable SCIP names its program.
import { range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { planToday } from '../dist/index.js';
import { prices } from './data.js';
import { table, time } from './print.js';
import { mandateLp, runScip, scipVersion } from './scip.js';

const [SECONDS, SCIP_SECONDS, SEEDS, THREADS] = [10, 60, 5, 2];

/** Figures are basis points of the objective. Weights in whole basis points may cost this much over continuous ones. */
const GRID = 0.1;

/** SCIP keeps its rows only to 1e-6, so its figures are uncertain by about this much. */
const SCIP_TOLERANCE = 0.005;

const CASES = [
  { to: '2019-11-29', periods: 1, maxAssets: 8, minWeight: 0.05, maxTurnover: 0.8 },
  { to: '2021-03-31', periods: 1, maxAssets: 15, minWeight: 0.03, maxTurnover: 0.3 },
  { to: '2023-05-31', periods: 3, maxAssets: 8, minWeight: 0.05, maxTurnover: 0.8 },
  { to: '2022-06-30', periods: 3, maxAssets: 15, minWeight: 0.03, maxTurnover: 0.3 },
];

const SECTORS = {
  financials: { names: 'AV BARC FCIT HSBA HSX III LGEN LLOY NWG PRU SDR SMT STAN STJ', min: 0.1, max: 0.3 },
  resources: { names: 'AAL ANTO BP CRDA JMAT RIO SMDS', min: 0.05, max: 0.2 },
  staples: { names: 'ABF BATS DGE IMB RKT SBRY TSCO ULVR', max: 0.25 },
  utilities: { names: 'CNA NG SSE SVT UU', max: 0.15 },
};

/** An invented account of 18 shares, some large and many small, and limits on four sectors. */
function mandate(assets: string[]) {
  const random = new Random(18);
  const held = random.shuffle([...assets]).slice(0, 18);
  const sectors = Object.entries(SECTORS);
  return {
    weights: Object.fromEntries(held.map((asset, k) => [asset, 1 + k ** 2 / 40])),
    groups: Object.fromEntries(
      sectors.flatMap(([sector, { names }]) => names.split(' ').map((name) => [`${name}.L`, [sector]])),
    ),
    groupLimit: Object.fromEntries(
      sectors.map(([sector, limit]) => [sector, { min: 'min' in limit ? limit.min : 0, max: limit.max }]),
    ),
  };
}

const points = (value: number): string => (Number.isFinite(value) ? value.toFixed(3) : 'none');

export default async function run(): Promise<void> {
  const scip = scipVersion();
  if (!scip) console.log('\nSCIP is left out: set the variable SCIP to its program, or put scip on the PATH.');
  const row = table([
    'Most held, least weight, turnover, periods, date',
    `Our plan, ${SECONDS} s`,
    `Spread over ${SEEDS} seeds`,
    'Our bound',
    ...(scip ? [`${scip}'s plan, ${SCIP_SECONDS} s`, 'Its bound'] : []),
  ]);
  for (const { to, ...rules } of CASES) {
    const market = await prices('ftse100', { from: '2018-01-01', to });
    const model = { ...rules, ...mandate(market.assets) };
    const runs: Awaited<ReturnType<typeof planToday>>[] = [];
    for (const k of range(SEEDS))
      runs.push(await planToday(market, { model, seed: k + 1, timeLimit: SECONDS, threads: THREADS }));
    // Our figures are those of the worst seed.
    const objectives = runs.map(({ plan }) => (plan.status === 'infeasible' ? Infinity : 1e4 * plan.objective!));
    const [plan, spread] = [Math.max(...objectives), Math.max(...objectives) - Math.min(...objectives)];
    const bound = Math.min(...runs.map(({ plan }) => 1e4 * (plan.bound ?? -Infinity)));
    const peer = scip && runScip(mandateLp(runs[0].problem.spec), SCIP_SECONDS);
    const checks = row(
      `${rules.maxAssets}, ${100 * rules.minWeight}%, ${100 * rules.maxTurnover}%, ${rules.periods}, ${to}`,
      ...[plan, spread, bound].map(points),
      ...(peer
        ? [points(peer.plan), points(peer.bound) + (peer.seconds < SCIP_SECONDS ? `, in ${time(peer.seconds)}` : '')]
        : []),
    ).noisy('within 0.5 bp over the seeds', spread <= 0.5);
    if (!peer) continue;
    checks
      .noisy(`a plan within ${GRID} bp of SCIP's or better`, plan <= peer.plan + GRID)
      .noisy("a bound as tight as SCIP's", bound >= peer.bound - SCIP_TOLERANCE)
      .target('neither bound above a plan', bound <= peer.plan + GRID && peer.bound <= plan + SCIP_TOLERANCE);
  }
}
