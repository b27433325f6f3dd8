// The control without training: the same circuit, measured at its starting angles.
import type { BasisState } from '../../circuit/basis.js';
import type { Random } from '../../core/random.js';
import type { Work } from '../../core/work.js';
import { SHOTS_AT_ONCE } from '../defaults.js';
import { counterOf, noisySampler } from '../training/sampler.js';
import { evenStart, scatteredStart } from '../training/starting-angles.js';
import { findingBestProbability, type Task } from '../training/task.js';
import { judgingCircuit } from './final-state.js';
import { Tally, type Sampling } from './tally.js';

/** As many shots as the trained task has, shared among as many starts. The figures of the state are the first start's. */
export function* samplingUntrained(trained: Task, random: Random, optimum?: Int32Array): Work<Sampling> {
  const { simulation, target } = trained;
  const { circuit, training } = simulation;
  const task = { ...trained, tally: new Tally(trained.tally.problem, target) };
  const sampling = yield* noisySampler(simulation, target);
  const counting = training.onCounts && (yield* counterOf(simulation, target));
  let first: Float64Array | undefined;
  for (let restart = 1; task.tally.shots < trained.tally.shots; restart++) {
    const start = training.anneal ? evenStart(circuit, random) : scatteredStart(circuit, restart, random);
    const shots = Math.ceil((trained.tally.shots - task.tally.shots) / (training.restarts - restart + 1));
    if (counting) {
      for (let left = shots; left > 0; left -= SHOTS_AT_ONCE)
        yield* task.tally.adding(yield* counting(start, Math.min(left, SHOTS_AT_ONCE), random));
    } else {
      const states: BasisState[] = [];
      yield* sampling(start, shots, random, states);
      yield* task.tally.adding(states);
    }
    first ??= start;
  }
  const summary = task.tally.summary(yield* findingBestProbability(task, first!));
  return { ...summary, final: yield* judgingCircuit(task, first!, random, optimum) };
}
