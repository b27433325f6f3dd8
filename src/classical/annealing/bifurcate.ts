// One read of simulated bifurcation. assembly/flips/bifurcation.ts has its equations.
import { geometric, largestMagnitude, range } from '../../core/arrays.js';
import { portfolioUnit, quboUnit } from '../../qubo/energy-unit.js';
import { searchPenaltyScale } from '../../qubo/penalties.js';
import { registerValues, type Qubo } from '../../qubo/qubo.js';
import type { Sparse } from '../../qubo/sparse.js';
import { BIFURCATION, OFFERS, RESCUES } from './defaults.js';
import { Flips } from './flips.js';
import { Pace, type Read, type ReadOutcome } from './read.js';

export interface Bifurcation {
  form?: 'discrete' | 'ballistic';
  timeStep?: number;
  coupling: number;
  penaltyStart: number;
  penaltyEnd: number;
}

/** The most that one bit's couplings add up to in size, which bounds the eigenvalues of the QUBO's matrix. */
function stiffness(qubo: Qubo): number {
  const { pairs, blocks, register, weight, squares } = qubo;
  const spans = registerValues(qubo, weight.map(Math.sign));
  const rowSize = ({ start, column, value }: Sparse, row: number, factor: (column: number) => number): number => {
    let total = 0;
    for (let k = start[row]; k < start[row + 1]; k++) total += Math.abs(value[k]) * factor(column[k]);
    return total;
  };
  const pulls = spans.map((span, r) => 2 * Math.abs(squares[r]) * span + rowSize(blocks, r, (other) => spans[other]));
  return largestMagnitude(
    range(qubo.size).map((i) => rowSize(pairs, i, () => 1) + Math.abs(weight[i]) * pulls[register[i]]),
  );
}

/** The detuning falls from 1 to 0, which drives each particle to a wall. */
export async function bifurcationRead(read: Read<Bifurcation>): Promise<ReadOutcome> {
  const { problem, run, options } = read;
  const { qubo, decode } = read.encoding;
  const isBare = problem.kind === 'qubo';
  const turn = (read.number - 1) % BIFURCATION.discreteSteps.length;
  const ballistic = (options.form ?? BIFURCATION.forms[problem.kind][turn]) === 'ballistic';
  const scale = isBare ? 1 : searchPenaltyScale(problem);
  // Goto's c0 is half the reciprocal of a typical force, and a force is half the energy of a flip.
  const coupling = options.coupling / (isBare ? quboUnit(qubo) : portfolioUnit(problem));
  const timeStepFor = (current: Qubo): number =>
    options.timeStep ??
    (ballistic
      ? Math.min(1, BIFURCATION.ballisticStep / Math.sqrt(1 + (coupling * stiffness(current)) / 4))
      : BIFURCATION.discreteSteps[turn]);
  const flips = new Flips(qubo, 1, read.random);
  const pace = new Pace(read, qubo.size);
  let timeStep = timeStepFor(qubo);
  /** Changes the penalty, and says whether there was time to. */
  const penalise = async (multiple: number): Promise<boolean> => {
    const penalised = await read.encode(scale * multiple);
    if (!penalised) return false;
    flips.use(penalised.qubo);
    timeStep = timeStepFor(penalised.qubo);
    return true;
  };
  flips.call.scatterParticles();
  for (let progress = 0, stage = -1, offered = 0, lowest = Infinity; progress < 1 && !(await run.shouldStop());) {
    const due = Math.floor(progress * BIFURCATION.penaltyStages);
    const multiple = geometric(options.penaltyStart, options.penaltyEnd, due, BIFURCATION.penaltyStages);
    if (!isBare && due > stage && !(await penalise(multiple))) break;
    stage = due;
    pace.sweep((steps) => flips.call.bifurcate(1 - progress, coupling, timeStep, steps, Number(ballistic)));
    ({ progress } = pace);
    const energy = flips.energy(0);
    const isDue = progress * OFFERS >= offered + 1;
    if (isBare ? energy < lowest && (progress > BIFURCATION.late || isDue) : isDue) {
      run.offer(decode(flips.bits(0)));
      lowest = energy;
    }
    if (!isDue) continue;
    offered = Math.floor(progress * OFFERS);
    run.report({ read: read.number, sweep: pace.sweeps, energy });
  }
  const sample = flips.bits(0);
  // A period can come to rest just outside a limit. Detuning again frees its weakly held bits, while a high penalty holds
  // the feasible periods in place.
  for (
    let k = 0;
    run.offer(decode(flips.bits(0))).excess > 0 && ballistic && k < RESCUES.most && !(await run.shouldStop());
    k++
  ) {
    if (k === 0 && !(await penalise(BIFURCATION.rescuePenalty * options.penaltyEnd))) break;
    for (const detuning of [2 ** (k / RESCUES.toDouble), 0])
      await pace.sweepFor(BIFURCATION.rescueSteps, (steps) =>
        flips.call.bifurcate(detuning, coupling, timeStep / 2, steps, 1),
      );
  }
  return pace.outcome(sample);
}
