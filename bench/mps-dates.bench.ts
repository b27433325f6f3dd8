// `mps` and `vqe` where trading is dear or capped, on stiff problems that start on 1 January of 2001 to 2020. The
// defaults were tuned on problems that start in July, on the same shares. Every gap is to a proven optimum, and the cap
// binds in every problem.
import { quantile, range } from '../dist/core/arrays.js';
import { prepare, solve } from '../dist/index.js';
import { prices } from './data.js';
import { percent, table, time } from './print.js';

const STARTS = range(20).map((k) => `${2001 + k}-01-01`);

async function gaps(solver: string, size: string, settings: object) {
  const runs = [];
  for (const from of STARTS) {
    const market = await prices('ftse100', { from, assets: 52 });
    const problem = prepare(market, { size, preset: 'stiff', ...settings });
    const best = await solve(problem, { solver: 'exact' });
    const free = problem.turnover && (await solve(prepare(market, { size, preset: 'stiff' }), { solver: 'exact' }));
    if (best.status !== 'optimal' || (free && free.objective! >= best.objective!))
      throw new Error(`From ${from} there is no proof, or the cap does not bind`);
    const options = solver === 'vqe' ? { controls: false } : {};
    const { status, objective, seconds } = await solve(problem, { solver, options, bound: false });
    const gap = status === 'infeasible' ? Infinity : (objective! - best.objective!) / Math.abs(best.objective!);
    runs.push({ gap: gap < 1e-9 ? 0 : gap, seconds });
  }
  const sorted = runs.map(({ gap }) => gap).sort((a, b) => a - b);
  return {
    median: (sorted[9] + sorted[10]) / 2,
    worst: sorted[19],
    feasible: sorted.filter(Number.isFinite).length,
    optimal: sorted.filter((gap) => gap === 0).length,
    seconds: quantile(
      runs.map(({ seconds }) => seconds),
      0.5,
    ),
  };
}

export default async function run(): Promise<void> {
  const row = table(['Case', 'Feasible', 'Optimal', 'Median gap', 'Worst gap', 'Median time']);
  const shown = (name: string, { feasible, optimal, median, worst, seconds }: Awaited<ReturnType<typeof gaps>>) =>
    row(
      name,
      `${feasible} of 20`,
      String(optimal),
      percent(median),
      worst < Infinity ? percent(worst) : '-',
      time(seconds),
    );
  for (const size of ['L', 'XL']) {
    const found = await gaps('mps', size, { fee: 0.1 });
    shown(`\`mps\`, ${size}, 10% fees`, found)
      .target('a median of 0.3%', found.median <= 0.003)
      .target('at worst 3%', found.worst <= 0.03);
  }
  const capped = await gaps('mps', 'L', { maxTurnover: 0.4 });
  shown('`mps`, L, turnover at most 40%', capped)
    .target('all feasible', capped.feasible === 20)
    .target('a median of 1%', capped.median <= 0.01);
  shown('`vqe`, L, turnover at most 40%', await gaps('vqe', 'L', { maxTurnover: 0.4 }));
}
