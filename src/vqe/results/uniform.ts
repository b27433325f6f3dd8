// The control without a circuit: even draws from the states that the circuit can reach, under the same noise.
import type { BasisState } from '../../circuit/basis.js';
import { hasCostLayer } from '../../circuit/circuit.js';
import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { BuiltInEngine, type Support } from '../../simulator/built-in-engine.js';
import { openingBuiltIn } from '../../simulator/choose-engine.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { findingFlipChances, flipped } from '../../simulator/noise.js';
import { visiting, type Work } from '../../simulator/work.js';
import { FINAL_STATE } from '../defaults.js';
import { isNoisy } from '../options.js';
import { scaledCostOf } from '../training/sampler.js';
import { quarterTurn } from '../training/starting-angles.js';
import type { Task } from '../training/task.js';
import { freshShots, judging } from './final-state.js';
import { Tally, type Sampling } from './tally.js';

/**
 * The states that have any amplitude at random angles, which are almost surely all that any angles reach. So they do not
 * depend on the gates in which the circuit is written. This overwrites the engine's state.
 */
function* findingReach({ simulation, target }: Task, random: Random): Work<Support> {
  const { circuit } = simulation;
  // Single precision cannot tell a small amplitude from rounding.
  const cost = hasCostLayer(circuit) ? yield* scaledCostOf(target) : undefined;
  const engine =
    simulation.engine instanceof BuiltInEngine ? simulation.engine : yield* openingBuiltIn(circuit, { cost });
  if (cost && engine !== simulation.engine) yield* engine.settingCost(cost);
  yield* engine.preparing(circuit.parameters.map(() => quarterTurn(random)));
  return yield* engine.findingSupport();
}

export interface UniformSource {
  support: Support;
  drawing(shots: number): Work<BasisState[]>;
}

export function* openingUniform(task: Task, random: Random): Work<UniformSource> {
  const { circuit, training } = task.simulation;
  const support = yield* findingReach(task, random);
  const layers = training.depolarising > 0 && hasCostLayer(circuit) ? yield* scaledCostOf(task.target) : undefined;
  const chances = isNoisy(training) ? yield* findingFlipChances(circuit, layers, training) : [];
  return {
    support,
    *drawing(shots) {
      const states: BasisState[] = [];
      yield* visiting(range(shots), circuit.qubits * NANOSECONDS.bit, () =>
        states.push(flipped(support.draw(random), chances, random)),
      );
      return states;
    },
  };
}

/** As many shots as the task's tally has, and the figures of the even state itself. */
export function* samplingUniform(task: Task, { support, drawing }: UniformSource): Work<Sampling> {
  const { simulation, target, tally } = task;
  const own = new Tally(tally.problem, target);
  yield* own.adding(yield* drawing(tally.shots));
  const isListed = support.states <= FINAL_STATE.mostKnown && !isNoisy(simulation.training);
  const known = isListed
    ? support.list?.().map((state): [BasisState, number] => [state, 1 / support.states])
    : undefined;
  const final = yield* judging(task, { shots: yield* drawing(freshShots(simulation.training)), known });
  return { ...own.summary(1 / support.states), final };
}
