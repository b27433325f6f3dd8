// One read of simulated bifurcation. assembly/flips/bifurcation.ts has its equations.
import { geometric, largestMagnitude, range, sum } from '../../core/arrays.js';
import { toQubo } from '../../problems/problem.js';
import { portfolioUnit, quboUnit } from '../../qubo/energy-unit.js';
import { searchPenaltyScale } from '../../qubo/penalties.js';
import { registerValues, type Qubo } from '../../qubo/qubo.js';
import type { Sparse } from '../../qubo/sparse.js';
import { Flips } from './flips.js';
import { OFFERS, Pace, type Read, type Tally } from './read.js';

export interface Bifurcation {
  form?: 'discrete' | 'ballistic';
  timeStep?: number;
  coupling: number;
  penaltyStart: number;
  penaltyEnd: number;
}

/**
 * The best form and time step depend on the problem, so reads take turns with these. Under a portfolio's stiff penalties
 * the discrete form tends to swing all the bits of a period together.
 */
const FORMS = {
  qubo: ['discrete', 'discrete', 'ballistic', 'discrete'],
  trajectory: ['ballistic', 'ballistic', 'ballistic', 'discrete'],
};
const DISCRETE_STEPS = [1, 0.5, 1.25, 0.25];

/** Each change of a portfolio's penalty builds the QUBO again. */
const PENALTY_STAGES = 12;
const [RETRIES, RETRY_STEPS] = [24, 150];

/** The most that one bit's couplings add up to in size, which bounds the eigenvalues of the QUBO's matrix. */
function stiffness(qubo: Qubo): number {
  const { pairs, blocks, register, weight, squares } = qubo;
  const spans = registerValues(qubo, weight.map(Math.sign));
  const rowSize = ({ start, column, value }: Sparse, row: number, factor: (column: number) => number): number =>
    sum(value.subarray(start[row], start[row + 1]).map((entry, k) => Math.abs(entry) * factor(column[start[row] + k])));
  const pulls = spans.map((span, r) => 2 * Math.abs(squares[r]) * span + rowSize(blocks, r, (other) => spans[other]));
  return largestMagnitude(
    range(qubo.size).map((i) => rowSize(pairs, i, () => 1) + Math.abs(weight[i]) * pulls[register[i]]),
  );
}

/** The detuning falls from 1 to 0, which drives each particle to a wall. */
export async function bifurcationRead(read: Read<Bifurcation>): Promise<Tally> {
  const { problem, run, options } = read;
  const { qubo, decode } = toQubo(problem);
  const isBare = problem.kind === 'qubo';
  const turn = (read.number - 1) % DISCRETE_STEPS.length;
  const ballistic = (options.form ?? FORMS[problem.kind][turn]) === 'ballistic';
  const scale = isBare ? 1 : searchPenaltyScale(problem);
  // Goto's c0 is half the reciprocal of a typical force, and a force is half the energy of a flip.
  const coupling = options.coupling / (isBare ? quboUnit(qubo) : portfolioUnit(problem));
  const timeStepFor = (current: Qubo): number =>
    options.timeStep ??
    (ballistic ? Math.min(1, 1.8 / Math.sqrt(1 + (coupling * stiffness(current)) / 4)) : DISCRETE_STEPS[turn]);
  const flips = new Flips(qubo, 1, read.random);
  const pace = new Pace(read, qubo.size);
  let timeStep = timeStepFor(qubo);
  const penalise = (multiple: number): void => {
    const penalised = toQubo(problem, { penaltyScale: scale * multiple }).qubo;
    flips.use(penalised);
    timeStep = timeStepFor(penalised);
  };
  flips.call.scatterParticles();
  for (let progress = 0, stage = -1, offered = 0, lowest = Infinity; progress < 1 && !(await run.shouldStop());) {
    const due = Math.floor(progress * PENALTY_STAGES);
    if (!isBare && due > stage)
      penalise(geometric(options.penaltyStart, options.penaltyEnd, (stage = due), PENALTY_STAGES));
    pace.sweep((steps) => flips.call.bifurcate(1 - progress, coupling, timeStep, steps, Number(ballistic)));
    ({ progress } = pace);
    const energy = flips.energy(0);
    const isDue = progress * OFFERS >= offered + 1;
    // The bits may never come to rest, so late in a read every new low is offered.
    if (isBare ? energy < lowest && (progress > 0.8 || isDue) : isDue) {
      run.offer(decode(flips.bits(0)));
      lowest = energy;
    }
    if (!isDue) continue;
    offered = Math.floor(progress * OFFERS);
    run.report({ read: read.number, sweep: pace.sweeps, energy });
  }
  // A period can come to rest just outside a limit. Detuning again frees its weakly held bits, while a high penalty holds
  // the feasible periods in place.
  for (
    let k = 0;
    run.offer(decode(flips.bits(0))).excess > 0 && ballistic && k < RETRIES && !(await run.shouldStop());
    k++
  ) {
    if (k === 0) penalise(4 * options.penaltyEnd);
    for (const detuning of [2 ** (k / 4), 0])
      pace.sweep((steps) => flips.call.bifurcate(detuning, coupling, timeStep / 2, steps, 1), RETRY_STEPS);
  }
  return pace;
}
