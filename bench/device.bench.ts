// Training on noisy shots, on problems that the defaults were not chosen on, and the simulated device beside Qiskit
// Aer. The variable FEZ_CALIBRATION names ibm_fez's calibration, and IBEX_PRICES the prices of IBM's published problem.
// Aer's exact chances come from a noise model that is built apart from ours, and both are timed on one core.
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { nativeQasm } from '../dist/circuit/device/native-qasm.js';
import { simulatedDevice } from '../dist/circuit/device/simulated.js';
import { transpile } from '../dist/circuit/device/transpile.js';
import { range } from '../dist/core/arrays.js';
import { Random } from '../dist/core/random.js';
import { prepare, readPrices, solve, syntheticMarket } from '../dist/index.js';
import { samplingDevice } from '../dist/simulator/shots/on-device.js';
import { finish } from '../dist/core/work.js';
import { circuitFor } from '../dist/vqe/circuits/choice.js';
import { AER_PATH, askAer, deviations } from '../test/support/aer-noise.js';
import { sharedData } from '../test/support/shared.js';
import { prices } from './data.js';
import { percent, Skipped, table, time, times } from './print.js';
import { fastest } from './run.js';

const FEZ = process.env.FEZ_CALIBRATION ?? sharedData('ibm/props_fez.json.gz');

/** The published run took 21 million shots. */
const TWENTIETH = 1_050_000;

const median = (values: number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

const shown = (gap: number): string => (gap < Infinity ? percent(gap) : 'none feasible');

/** The gaps of the final circuits' fresh shots, and of those without entangling gates. Each problem has another seed. */
async function trained(problems, shotBudget: number) {
  const runs = [];
  for (const [k, problem] of problems.entries()) {
    const best = await solve(problem, { solver: 'exact' });
    if (best.status !== 'optimal') throw new Error('No optimum was proven');
    const options = { backend: `sim:${FEZ}`, train: 'device', shotBudget } as const;
    const { details, seconds } = await solve(problem, { solver: 'vqe', options, seed: k + 1, bound: false });
    const [gap, unentangled] = [details.trained, details.unentangled.final].map(({ objective }) => {
      const own = objective === null ? Infinity : (objective - best.objective) / Math.abs(best.objective);
      return own < 1e-9 ? 0 : own;
    });
    runs.push({ gap, unentangled, seconds });
  }
  const all = (key: string): number[] => runs.map((each) => each[key]);
  return {
    gap: median(all('gap')),
    worst: Math.max(...all('gap')),
    unentangled: median(all('unentangled')),
    wins: runs.filter(({ gap, unentangled }) => gap < unentangled).length,
    losses: runs.filter(({ gap, unentangled }) => gap > unentangled).length,
    feasible: all('gap').filter(Number.isFinite).length,
    seconds: Math.max(...all('seconds')),
  };
}

async function training(): Promise<void> {
  const row = table([
    'Problem',
    'Feasible',
    'Median gap',
    'Worst gap',
    'No entangling gates',
    'Wins, losses',
    'Longest',
  ]);
  const add = (name: string, found: Awaited<ReturnType<typeof trained>>) =>
    row(
      name,
      `${found.feasible} of 10`,
      ...[found.gap, found.worst, found.unentangled].map(shown),
      `${found.wins}, ${found.losses}`,
      time(found.seconds),
    );
  const markets = await Promise.all(range(10).map((k) => prices('us20', { from: `${1992 + 3 * k}-01-01` })));
  for (const [name, size, preset, most] of [
    ["112 qubits, the paper's settings", '7x4x4x25', 'paper', 0.005],
    ['112 qubits, stiff', '7x4x4x25', 'stiff', 0.01],
    ['140 qubits, stiff', '7x5x4x25', 'stiff', 0.02],
  ] as const) {
    const found = await trained(
      markets.map((market) => prepare(market, { size, preset })),
      1e6,
    );
    add(name, found)
      .target(percent(most), found.gap < most)
      .target('9 feasible', found.feasible >= 9)
      .noisy('20 s', found.seconds <= 20);
  }
  const name = "IBM's 56-qubit problem, ten seeds";
  if (!process.env.IBEX_PRICES) return void row(name, 'skipped: set IBEX_PRICES to qpo_tutorial_ibex.csv');
  const published = prepare(await readPrices(process.env.IBEX_PRICES), {
    ...{ size: '7x4x2x5', clusters: 'all', periodDays: 30, window: 'period' },
    ...{ fromCash: true, riskAversion: 1000, fee: 0.01 },
  });
  const found = await trained(new Array(10).fill(published), TWENTIETH);
  add(name, found).target('2%', found.gap <= 0.02);
}

async function besideAer(): Promise<void> {
  const row = table(['Circuit', 'tensorfolio', 'Aer']);
  if (!AER_PATH) return void row('skipped: run .ci/install-peers qiskit-aer');
  const [{ device }, random] = [await simulatedDevice(`sim:${FEZ}`), new Random(1)];
  const bytes = readFileSync(FEZ);
  const properties = JSON.parse((FEZ.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString());
  const bind = async (size: string, ansatz: string) => {
    const circuit = await circuitFor(prepare(syntheticMarket(), { size }), { ansatz, depth: 1 }, device);
    const bound = { circuit, probe: Float64Array.from(circuit.parameters, () => 0.6 * random.normal()) };
    return { bound, asked: { qasm: nativeQasm(transpile(bound, device), bound.probe), properties } };
  };
  for (const [size, ansatz] of [
    ['5x2x1x2', 'lines'],
    ['4x2x1x2', 'staircase'],
    ['4x2x1x2', 'efficient-su2'],
    ['3x2x1x2', 'cyclic'],
    ['3x2x1x2', 'budget-preserving'],
  ]) {
    const { bound, asked } = await bind(size, ansatz);
    const score = deviations(finish(samplingDevice(bound, device, 1e6, random)).states(), askAer([asked]).answers[0]);
    row(
      `\`${ansatz}\`, ${bound.circuit.qubits} qubits`,
      `χ² of a million shots: ${score.toFixed(1)} standard deviations`,
      'exact chances',
    ).target('within 4', Math.abs(score) < 4);
  }
  const { bound, asked } = await bind('7x4x4x25', 'lines');
  const ours = 200_000 / (await fastest(() => finish(samplingDevice(bound, device, 200_000, random)), 3));
  const { version, answers } = askAer([{ ...asked, shots: 500 }]);
  const theirs = 500 / answers[0];
  const rate = (shots: number): string => `${Number(shots.toPrecision(2)).toLocaleString('en-US')} shots a second`;
  row('`lines`, 112 qubits', `${rate(ours)}, ${times(ours / theirs)}`, `${rate(theirs)}, by ${version}`).noisy(
    'a thousand times as many',
    ours >= 1000 * theirs,
  );
}

export default async function run(): Promise<void> {
  if (!existsSync(FEZ))
    throw new Skipped("set FEZ_CALIBRATION to props_fez.json, from qiskit-ibm-runtime's fake_provider/backends/fez");
  await training();
  await besideAer();
}
