// The control without a circuit: even draws from the states that the circuit can reach, under the same noise.
import type { BasisState } from '../../circuit/basis.js';
import { Shots } from '../../circuit/shots.js';
import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { BuiltInEngine, type Support } from '../../simulator/built-in-engine.js';
import { openingBuiltIn } from '../../simulator/choose-engine.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { flipped } from '../../simulator/noise.js';
import { visiting, type Work } from '../../core/work.js';
import { FINAL_STATE, SHOTS_AT_ONCE } from '../defaults.js';
import { findingFlipChances, hasNoise } from '../training/sampler.js';
import { quarterTurn } from '../training/starting-angles.js';
import { layerCostOf } from '../training/target.js';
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
  const cost = yield* layerCostOf(circuit, target);
  const engine =
    simulation.engine instanceof BuiltInEngine ? simulation.engine : yield* openingBuiltIn(circuit, { cost });
  if (cost && engine !== simulation.engine) yield* engine.settingCost(cost);
  yield* engine.preparing(circuit.parameters.map(() => quarterTurn(random)));
  return yield* engine.findingSupport();
}

export interface UniformSource {
  support: Support;
  random: Random;
  drawing(shots: number): Work<BasisState[]>;
}

export function* openingUniform(task: Task, random: Random): Work<UniformSource> {
  const { circuit } = task.simulation;
  const support = yield* findingReach(task, random);
  const chances = yield* findingFlipChances(task.simulation, task.target);
  return {
    support,
    random,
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
export function* samplingUniform(task: Task, { support, random, drawing }: UniformSource): Work<Sampling> {
  const { simulation, target, tally } = task;
  const own = new Tally(tally.problem, target);
  // Flips leave even bit strings as they are, so the million shots of an anneal on counts can be drawn packed.
  const isPacked = support.isFull && simulation.training.onCounts;
  while (own.shots < tally.shots) {
    const count = Math.min(tally.shots - own.shots, simulation.training.onCounts ? SHOTS_AT_ONCE : Infinity);
    yield* own.adding(isPacked ? Shots.uniform(simulation.circuit.qubits, count, random) : yield* drawing(count));
  }
  const isListed = support.states <= FINAL_STATE.mostKnown && !hasNoise(simulation);
  const known = isListed
    ? support.list?.().map((state): [BasisState, number] => [state, 1 / support.states])
    : undefined;
  const final = yield* judging(task, { shots: yield* drawing(freshShots(simulation)), known });
  return { ...own.summary(1 / support.states), final };
}
