// tensorfolio/tensor beside TeNPy, dense matrices and the simulator, and the best plans of `exact`. The variable TENPY
// names TeNPy's source folder. Both DMRGs run on one core without symmetries, and stop at the first sweep that is
// accurate enough. TeNPy runs two-site sweeps, on the quickest of three schedules.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { simulate } from '../dist/circuit.js';
import { dot, range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { dmrg, Mpo, toCircuit } from '../dist/tensor.js';
import * as operators from '../test/support/operators.js';
import { referenceProblems } from './data.js';
import { table, time, times } from './print.js';
import { solved } from './run.js';

const TENPY = fileURLToPath(new URL('tenpy-chain.py', import.meta.url));

/** The quickest of the three schedules that were tried for TeNPy. Each of its sweeps goes there and back. */
const TENPY_BONDS = [8, 16, 32, 48, 64];

/** The first energy is a closed form. The others are TeNPy's, at bond dimension 64. */
const CHAINS = [
  { name: 'Ising, 100 sites', sites: 100, terms: operators.ising(100), energy: operators.isingEnergy(100) },
  { name: 'Heisenberg, 100 sites', sites: 100, terms: operators.heisenberg(100), energy: -44.12773989 },
  { name: 'XYZ of range 3, 60 sites', sites: 60, terms: operators.xyz(60), energy: -68.3814205 },
];

async function besideTenpy(): Promise<void> {
  const row = table(['Chain, to a relative 1e-7', '`dmrg`', 'TeNPy', 'Ratio']);
  for (const { name, sites, terms, energy } of CHAINS) {
    const [goal, reached, began] = [energy * (1 - 1e-7), new AbortController(), performance.now()];
    const observer = (sweep): void => void (sweep.energy <= goal && reached.abort());
    const ours = await dmrg(Mpo.fromTerms(sites, terms), { observer, signal: reached.signal });
    const seconds = (performance.now() - began) / 1000;
    const isRight = Math.abs(ours.energy / energy - 1) <= 1e-7;
    if (!process.env.TENPY) {
      row(name, time(seconds), "skipped: set TENPY to TeNPy's source folder").target('1e-7', isRight);
      continue;
    }
    const env = { PATH: process.env.PATH, PYTHONPATH: process.env.TENPY, OMP_NUM_THREADS: '1' };
    const input = JSON.stringify({ sites, terms, goal, bonds: TENPY_BONDS });
    const theirs = JSON.parse(execFileSync('python3', [TENPY], { input, encoding: 'utf8', env }));
    row(name, time(seconds), `${time(theirs.seconds)}, by ${theirs.version}`, times(theirs.seconds / seconds))
      .target('1e-7 on both sides', isRight && theirs.energies.at(-1) <= goal)
      .noisy('ten times as fast', theirs.seconds >= 10 * seconds);
  }
}

async function checks(): Promise<void> {
  const row = table(['Check', 'Measured']);
  let [error, right, hidden] = [0, 0, 0];
  for (const seed of range(200)) {
    const sites = 1 + (seed % 10);
    const terms = operators.randomOperator(sites, new Random(1000 + seed));
    const [mpo, dense] = [Mpo.fromTerms(sites, terms), operators.denseMatrix(sites, terms)];
    error = Math.max(error, operators.largestDifference(dense, operators.contracted(mpo)));
    const { energy, variance } = await dmrg(mpo);
    if (operators.liesAbove(dense, energy - 1e-8) && !operators.liesAbove(dense, energy + 1e-8)) right++;
    else if (variance < 1e-12) hidden++;
  }
  row(
    '200 random operators of 1 to 10 sites',
    `MPOs within ${error.toExponential(0)}; ${right} ground energies to 1e-8`,
  )
    .target('exact MPOs', error < 1e-12)
    .target('190 energies', right >= 190)
    .target('no miss without variance', hidden === 0);

  const { state } = await dmrg(Mpo.fromTerms(14, operators.heisenberg(14)));
  for (const [bondDimension, layers] of [
    [2, 1],
    [64, 1],
    [64, 2],
    [64, 4],
  ]) {
    const wanted = state.truncate({ bondDimension });
    const { circuit, angles, fidelity } = toCircuit(wanted, { layers });
    const simulated = dot(operators.amplitudesOf(wanted), operators.amplitudesOf(simulate(circuit, angles))) ** 2;
    const checked = row(
      `\`toCircuit\`, Heisenberg on 14 sites, bond dimension ${bondDimension}, layers ${layers}`,
      `fidelity ${fidelity.toFixed(6)}`,
    );
    checked.target("the simulator's", Math.abs(fidelity - simulated) < 1e-10);
    if (bondDimension === 2) checked.target('exact', simulated > 1 - 1e-10);
  }

  for (const { name, path, gap } of await referenceProblems(['xl-stiff', 'xxl', 'xxl-stiff'])) {
    const { details, wall } = solved(path, 'exact', '--set', 'alternatives=1000');
    const allowed = name === 'xl-stiff' ? 5 : 30;
    row(`The 1,000 best plans of ${name}`, time(wall))
      .target('1,000, from the optimum on', details.alternatives.length === 1000 && gap(details.alternatives[0]) === 0)
      .noisy(`${allowed} s`, wall <= allowed);
  }
}

export default async function run(): Promise<void> {
  await besideTenpy();
  await checks();
}
