// The control without entanglement. A product state that conserves the limits is a single plan, and no sweep can move it.
// So in the budget form this control runs on qubits, where a product state can. At bond dimension 1 a sweep has a closed
// form: in the mean field h of the others, a qubit has H = h·x − Γ·X, whose ground state has P(1) = ½ − h / (2√(h² + 4Γ²)).
import type { Random } from '../core/random.js';
import { isBetter, judge } from '../problems/problem.js';
import { registerValues, type Qubo } from '../qubo/qubo.js';
import { rowSum } from '../qubo/sparse.js';
import { encoderInTime } from '../solver/encode-in-time.js';
import type { Annealed, Annealing } from './anneal.js';
import { declinesDmrg, leastCouplings } from './declines.js';
import { MOST_CONTROL_COUPLINGS, PRODUCT_SWEEP_FACTOR } from './defaults.js';
import { mpsOptions } from './options.js';
import { schedule } from './schedule.js';
import { completeSettings } from './settings.js';

const ON_QUBITS = mpsOptions.parse({ form: 'qubit' });

export const hasProductControl = ({ problem, chain }: Annealing): boolean =>
  problem.kind === 'qubo' ||
  chain.qubo !== undefined ||
  (leastCouplings(problem) <= MOST_CONTROL_COUPLINGS && declinesDmrg(problem, ON_QUBITS) === undefined);

/** What setting bit i adds to the mean energy, when the bits are 1 with these chances and the registers have these means. */
function fieldOn(qubo: Qubo, i: number, chances: Float64Array, means: Float64Array): number {
  const [r, weight] = [qubo.register[i], qubo.weight[i]];
  const inRegister = qubo.squares[r] * (2 * (means[r] - weight * chances[i]) + weight);
  return qubo.linear[i] + rowSum(qubo.pairs, i, chances) + weight * (inRegister + rowSum(qubo.blocks, r, means));
}

/** One pass over a product state, under the driver Γ and a share `ramp` of the penalties. The QUBOs share their registers. */
export function productSweep(
  [plain, penalised]: Qubo[],
  chances: Float64Array,
  { driver, ramp, isBackwards }: { driver: number; ramp: number; isBackwards: boolean },
): void {
  const means = Float64Array.from(registerValues(plain, chances));
  for (let step = 0; step < chances.length; step++) {
    const i = isBackwards ? chances.length - 1 - step : step;
    const rest = ramp < 1 ? (1 - ramp) * fieldOn(plain, i, chances, means) : 0;
    const field = rest + ramp * fieldOn(penalised, i, chances, means);
    const chance = field === 0 ? 0.5 : 0.5 - field / (2 * Math.sqrt(field ** 2 + 4 * driver ** 2));
    means[plain.register[i]] += plain.weight[i] * (chance - chances[i]);
    chances[i] = chance;
  }
}

/** The qubit form's anneal on a product state, for a budget form whose own has so many sweeps. */
export async function productAnneal(
  { problem, chain, run }: Annealing,
  mainSweeps: number,
  random: Random,
): Promise<Annealed | undefined> {
  const began = run.seconds;
  const encode = encoderInTime(problem, run);
  const [plain, penalised] = [await encode(0), await encode()];
  if (!plain || !penalised) return undefined;
  const { qubo, decode } = penalised;
  const effort = { bondDimension: 1, sweeps: PRODUCT_SWEEP_FACTOR * mainSweeps };
  const chances = Float64Array.from(qubo.linear, () => random.uniform());
  const bits = new Uint8Array(qubo.size);
  let best: Annealed['best'] | undefined;
  for (const { index, driver, ramp } of schedule(completeSettings(problem, chain, ON_QUBITS), effort)) {
    if (await run.shouldStop()) return undefined;
    productSweep([plain.qubo, qubo], chances, { driver: driver * chain.unit, ramp, isBackwards: index % 2 === 1 });
    // It is read out as often as the main anneal is.
    if ((index + 1) % PRODUCT_SWEEP_FACTOR > 0) continue;
    chances.forEach((chance, i) => (bits[i] = Number(chance > 0.5)));
    const answer = decode(bits);
    const verdict = judge(problem, answer);
    if (!best || isBetter(verdict, best)) best = { ...verdict, answer };
  }
  const whole = { end: 'finished', shortened: false, saturated: false, pace: 0 } as const;
  return { ...effort, ...whole, best: best!, seconds: run.seconds - began, form: 'qubit' };
}
