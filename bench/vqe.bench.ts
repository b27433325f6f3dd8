// `vqe` on the reference problems and on five other markets, and other ways to train. Times include the controls. The
// defaults were chosen on other dates and seeds, with fees of at most 1%. A fee in a market's name replaces that 1% in
// its stiff problems.
import { gapTo, off, UNSEEN_MARKETS, unseenProblem } from './circuit-problems.js';
import { dynamicProblem, referenceProblems } from './data.js';
import { percent, table, time } from './print.js';
import { solved } from './run.js';

/** Seven assets, four periods and four bits, as in Nodar et al. */
const QUBITS_112 = '7x4x4x25';
const LARGE = ['l', 'l-stiff', 'xl', 'xl-stiff', 'xxl', 'xxl-stiff', QUBITS_112];

/** The gap and the seconds that `vqe` is held to on a problem. */
function allowed(name: string): [gap: number, seconds: number] {
  if (name === QUBITS_112) return [5e-3, 2];
  return [!LARGE.includes(name) ? 0 : name.endsWith('-stiff') ? 1e-3 : 1e-4, 10];
}

const label = (name: string): string => (name === QUBITS_112 ? '112 qubits' : name);

export default async function run(): Promise<void> {
  const wide = await dynamicProblem(QUBITS_112);
  const problems = [...(await referenceProblems()), { name: QUBITS_112, ...wide }].map(({ name, path }) => ({
    name,
    path,
    gap: gapTo(path),
  }));
  const named = (name: string) => problems.find((problem) => problem.name === name)!;

  const byDefault = table([
    'Problem',
    'Ansatz',
    'Off',
    'Last shots feasible',
    'Time',
    'Beside: no entangling gates',
    'Beside: uniform',
  ]);
  for (const { name, path, gap } of problems) {
    const { seconds, details } = solved(path, 'vqe');
    const { ansatz, sampling, unentangled, uniform } = details;
    const [most, limit] = allowed(name);
    byDefault(
      label(name),
      ansatz,
      off(gap(sampling)),
      `${Math.round(100 * sampling.lastFeasibleShare)}%`,
      time(seconds),
      off(gap(unentangled)),
      off(gap(uniform)),
    )
      .target(percent(most), gap(sampling) <= most)
      .target('a fifth feasible', sampling.lastFeasibleShare >= 0.2)
      .noisy(`${limit} s`, seconds <= limit);
  }

  const unseen = table(['Market', ...LARGE.map(label), 'Last shots feasible, at least']);
  for (const market of UNSEEN_MARKETS) {
    const [gaps, shares] = [[] as number[], [] as number[]];
    for (const name of LARGE) {
      const { path, gap } = await unseenProblem(market, name);
      const { sampling } = solved(path, 'vqe', '--set', 'controls=false').details;
      gaps.push(gap(sampling));
      shares.push(sampling.lastFeasibleShare);
    }
    const least = Math.min(...shares);
    const { target } = unseen(market, ...gaps.map(off), `${Math.round(100 * least)}%`);
    LARGE.forEach((name, k) => target(`${percent(allowed(name)[0])} on ${label(name)}`, gaps[k] <= allowed(name)[0]));
    target('a fifth feasible', least >= 0.2);
  }

  const others = table(['Case', 'Off', 'Shots feasible', 'Time', 'Engine', 'Beside']);
  for (const [name, solver, ...settings] of [
    ['s', 'vqe', 'ansatz=real-amplitudes'],
    ['xl-stiff', 'vqe', 'ansatz=real-amplitudes'],
    ['xl-stiff', 'vqe', 'ansatz=cyclic'],
    ['xl-stiff', 'vqe', 'ansatz=through-time'],
    ['xl-stiff', 'vqe', 'anneal=false', 'iterations=1000'],
    ['xl-stiff', 'vqe', 'ansatz=budget-preserving'],
    ['xl-stiff', 'vqe', 'ansatz=budget-preserving', 'temperature=0'],
    ['m', 'qaoa'],
    ['l', 'qaoa'],
    ['l-stiff', 'qaoa', 'warmStart=relaxation'],
  ]) {
    const { path, gap } = named(name);
    const { seconds, details } = solved(path, solver, ...settings.flatMap((setting) => ['--set', setting]));
    const { sampling, withoutCostLayer, uniform, engine, discardedWeight } = details;
    others(
      `\`${[solver, ...settings].join(' ')}\` on ${name}`,
      off(gap(sampling)),
      percent(sampling.feasibleShare),
      time(seconds),
      discardedWeight === undefined ? engine : `${engine}, ${discardedWeight.toExponential(0)} discarded`,
      withoutCostLayer
        ? `no cost layer: ${off(gap(withoutCostLayer))}, ${percent(withoutCostLayer.feasibleShare)} feasible`
        : `uniform: ${off(gap(uniform))}`,
    );
  }
}
