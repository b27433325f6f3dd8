// Judges one state, apart from whatever was drawn on the way to it.
import { bitsOfState, stateOfBits, type BasisState } from '../../circuit/basis.js';
import { sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { judge } from '../../problems/problem.js';
import { energy } from '../../qubo/qubo.js';
import { energyWork } from '../../simulator/defaults.js';
import { KernelEngine } from '../../simulator/kernel-engine.js';
import { visiting, type Work } from '../../core/work.js';
import type { FinalState } from '../../solver/final-state.js';
import { isSame } from '../../solver/samples.js';
import { FINAL_STATE } from '../defaults.js';
import { isNoisy } from '../options.js';
import { hasNoise, noisySampler } from '../training/sampler.js';
import { isAnnealed } from '../training/settings.js';
import type { Simulation } from '../training/simulation.js';
import { scaledCostOf } from '../training/target.js';
import type { Task } from '../training/task.js';
import { findingProbability } from './tally.js';

/** Fresh shots of a state, and what else is known of it. */
export interface Evidence {
  shots: BasisState[];
  /** The exact chances of some basis states, which were chosen without a look at the shots. */
  known?: [BasisState, number][];
  /** The exact mean energy. */
  energy?: number;
}

export const freshShots = ({ device, training }: Simulation): number =>
  device ? training.deviceShots : isNoisy(training) ? FINAL_STATE.noisyShots : FINAL_STATE.shots;

/** Each figure adds the known states' exact share to the shots' estimate for all the others, and so has no bias. */
export function* judging({ tally, target }: Pick<Task, 'tally' | 'target'>, evidence: Evidence): Work<FinalState> {
  const { shots, known = [] } = evidence;
  const isExact = sum(known.map(([, chance]) => chance)) > 1 - FINAL_STATE.rounding;
  // Keyed by text, since a Map hashes only the lowest bits of a bigint.
  const entries = new Map(
    known.map(([state, chance]) => [state.toString(32), { state, chance, isKnown: true, isDrawn: false }]),
  );
  for (const state of shots) {
    const key = state.toString(32);
    const entry = entries.get(key) ?? entries.set(key, { state, chance: 0, isKnown: false, isDrawn: true }).get(key)!;
    entry.isDrawn = true;
    if (!entry.isKnown) entry.chance += 1 / shots.length;
  }
  const feasible: { objective: number; chance: number; isDrawn: boolean }[] = [];
  let estimate = 0;
  yield* visiting(entries.values(), energyWork(target.qubo), ({ state, chance, isDrawn }) => {
    const bits = bitsOfState(state, target.qubo.size);
    const { objective, excess } = judge(tally.problem, target.decode(bits));
    if (excess === 0 && chance > 0) feasible.push({ objective, chance, isDrawn });
    if (evidence.energy === undefined) estimate += chance * energy(target.qubo, bits);
  });
  feasible.sort((a, b) => a.objective - b.objective);
  const chanceOf = (some: typeof feasible): number => Math.min(1, sum(some.map(({ chance }) => chance)));
  const lowest = feasible[0]?.objective;
  return {
    energy: evidence.energy ?? estimate,
    feasible: chanceOf(feasible),
    optimum: null,
    objective: feasible.find(({ isDrawn }) => isDrawn)?.objective ?? null,
    shots: shots.length,
    isExact,
    best: feasible[0]
      ? { objective: lowest, chance: chanceOf(feasible.filter(({ objective }) => isSame(objective, lowest))) }
      : null,
  };
}

/** The chances of the prepared state's likely strings, and of the best that are known. */
function* findingKnown({ simulation: { engine }, tally, target }: Task, optimum?: Int32Array): Work<Evidence['known']> {
  const known = new Map<string, [BasisState, number]>();
  if (engine instanceof KernelEngine) {
    const least = engine.dimension <= FINAL_STATE.mostKnown ? 0 : 1 / FINAL_STATE.mostKnown;
    yield* engine.visitingChances((chance, position) => {
      if (chance <= least) return;
      const state = BigInt(engine.basisState(position));
      known.set(state.toString(32), [state, chance]);
    });
  }
  const best = tally.feasible
    .filter(({ objective }) => isSame(objective, tally.best!.objective))
    .slice(0, FINAL_STATE.mostBest);
  for (const state of [...best.map((each) => each.state), ...(optimum ? [stateOfBits(target.bitsOf(optimum))] : [])])
    known.set(state.toString(32), [state, yield* findingProbability(engine, state)]);
  return [...known.values()];
}

/** Judges a task's circuit at some angles, after its training. `optimum` is an answer whose chance is wanted exactly. */
export function* judgingCircuit(
  task: Task,
  parameters: Float64Array,
  random: Random,
  optimum?: Int32Array,
): Work<FinalState> {
  const { simulation, target } = task;
  const { engine, training } = simulation;
  const shots: BasisState[] = [];
  yield* (yield* noisySampler(simulation, target))(parameters, freshShots(simulation), random, shots);
  if (hasNoise(simulation)) return yield* judging(task, { shots });
  const known = yield* findingKnown(task, optimum);
  // With TensorFlow.js a user's loss takes the place of the mean.
  if (training.loss && training.engine === 'tfjs') return yield* judging(task, { shots, known });
  // An anneal on counts has had no use for the engine's cost.
  if (training.onCounts) {
    yield* engine.settingCost(yield* scaledCostOf(target));
    yield* engine.preparing(parameters);
  }
  const mean = yield* engine.averaging(1);
  return yield* judging(task, {
    shots,
    known,
    energy: isAnnealed(engine, training) ? mean : (yield* target.scaling()).unscale(mean),
  });
}
