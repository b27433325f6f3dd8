import { checkAngles, type Circuit } from '../../circuit/circuit.js';
import type { Landscape, Reached, Tuning } from './optimisers.js';
import { Stopped } from './work-runner.js';

/** What an optimiser of your own is given, once for each restart. Each call of `loss` or `gradient` runs and measures the circuit. */
export interface OptimiserTask {
  start: number[];
  loss(angles: ArrayLike<number>): Promise<number>;
  /** The loss's exact derivative by each angle. Training on shots has none. */
  gradient(angles: ArrayLike<number>): Promise<number[]>;
  /** The options of these names, with their defaults filled in. */
  iterations: number;
  learningRate: number;
  /** A seeded number between 0 and 1. */
  random(): number;
}

/** It gives its last angles, or nothing to take the best that it tried. A stop reaches it as an error, which it must let pass. */
export type OwnOptimiser = (task: OptimiserTask) => Promise<ArrayLike<number> | void>;

/** Runs a user's optimiser from one start. `tried` sees each evaluation. Gives the angles that it returned, if any, evaluated. */
export async function runOwnOptimiser(
  optimiser: OwnOptimiser,
  circuit: Circuit,
  landscape: Landscape,
  start: Float64Array,
  { iterations, learningRate, random, interrupted }: Tuning,
  tried: (reached: Reached) => void,
): Promise<Reached | undefined> {
  // Calls that are made at once, as by Promise.all, must take turns with the engine.
  let turn: Promise<unknown> = Promise.resolve();
  const evaluate = async <Found extends { value: number }>(
    angles: ArrayLike<number>,
    find: (point: Float64Array) => Promise<Found>,
  ): Promise<Found & Reached> => {
    checkAngles(circuit, angles, "the optimiser's angles");
    const point = Float64Array.from(angles);
    const inTurn = turn.then(async () => {
      const reached = { ...(await find(point)), point };
      tried(reached);
      if (await interrupted?.()) throw new Stopped();
      return reached;
    });
    turn = inTurn;
    return inTurn;
  };
  const valueAt = (angles: ArrayLike<number>): Promise<Reached> =>
    evaluate(angles, async (point) => ({ value: await landscape.value(point) }));
  const last = await optimiser({
    start: [...start],
    loss: async (angles) => (await valueAt(angles)).value,
    gradient: async (angles) => [...(await evaluate(angles, landscape.slope)).gradient],
    iterations,
    learningRate,
    random: () => random.uniform(),
  });
  await turn;
  return last === undefined ? undefined : valueAt(last);
}
