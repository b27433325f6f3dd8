// A fixed loss as a function of the angles. Every evaluation is measured.
import { bitsOfState, type BasisState } from '../../circuit/basis.js';
import { mean } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Random } from '../../core/random.js';
import { energy, type Qubo } from '../../qubo/qubo.js';
import type { BuiltInEngine } from '../../simulator/built-in-engine.js';
import { energyWork } from '../../simulator/defaults.js';
import { KernelEngine } from '../../simulator/kernel-engine.js';
import { metricAt } from '../../simulator/metric.js';
import { finish, visiting, type Work } from '../../core/work.js';
import { LAST_SHOTS } from '../defaults.js';
import { usesShots } from '../options.js';
import type { Landscape } from './optimisers.js';
import { callLoss, differentiatingVector, judgingVector } from './own-loss.js';
import { noisySampler } from './sampler.js';
import type { Training, TrainingHooks } from './settings.js';
import { evaluations } from './shot-budget.js';
import type { Simulation } from './simulation.js';
import { scaledCostOf, type Target } from './target.js';

/** Ends an optimiser that asks for more shots than are left, as only a user's own can. */
export class BudgetSpent extends Error {}

export interface MeasuredLandscape extends Landscape {
  /** The mean cost at a point that was evaluated, or else at the last one that was. */
  meanAt(point: Float64Array): number;
}

function* findingEnergies(cost: Qubo, states: BasisState[]): Work<Float64Array> {
  const energies = new Float64Array(states.length);
  yield* visiting(
    states.keys(),
    energyWork(cost),
    (k) => (energies[k] = energy(cost, bitsOfState(states[k], cost.size))),
  );
  return energies.sort();
}

/** The user's loss, or the mean of the lowest `alpha`, of some shots' sorted energies. */
const lossOfShots = (energies: Float64Array, { loss, alpha }: Training): number =>
  loss
    ? callLoss(
        loss,
        energies.map(() => 1 / energies.length),
        energies,
      ).value
    : mean(energies.subarray(0, Math.ceil(alpha * energies.length)));

const noGradient = (): Promise<never> =>
  Promise.reject(
    new InputError({
      path: 'optimiser',
      cause: 'it asked for a gradient, which neither shots nor a truncated state give',
      fix: 'Use only its loss, or train on the exact state',
    }),
  );

export async function landscapeOf(
  simulation: Simulation,
  target: Target,
  random: Random,
  { runner, scoring, device }: TrainingHooks,
): Promise<MeasuredLandscape> {
  const { engine, training } = simulation;
  const { alpha, shots, loss } = training;
  const cost = await runner.essential(scaledCostOf(target));
  const means = new WeakMap<Float64Array, number>();
  let lastMean = NaN;
  const keep = (point: Float64Array, average: number): void => void means.set(point, (lastMean = average));
  const meanAt = (point: Float64Array): number => means.get(point) ?? lastMean;
  function* judgingShots(point: Float64Array, states: BasisState[]): Work<number> {
    const energies = yield* findingEnergies(cost, states);
    keep(point, mean(energies));
    return lossOfShots(energies, training);
  }
  // On a device no optimiser may pass the bill that was shown for it.
  const billed = device ? training.restarts * evaluations(training, training.iterations) * shots : Infinity;
  let left = Math.min(billed, (training.shotBudget ?? Infinity) - training.deviceShots);
  const spend = (): void => {
    if ((left -= shots) < 0) throw new BudgetSpent();
  };
  if (device) {
    const value = async (point: Float64Array): Promise<number> => {
      // These shots were paid for, so no stop keeps them from being scored.
      spend();
      const states = (await device([point], shots))[0].states();
      if (scoring) finish(scoring(states));
      return finish(judgingShots(point, states));
    };
    return { value, slope: noGradient, metric: noGradient, meanAt };
  }

  await runner.essential(engine.settingCost(cost));
  const sampling = await runner.essential(noisySampler(simulation, target));
  function* measuring(point: Float64Array): Work<BasisState[]> {
    const states: BasisState[] = [];
    try {
      yield* sampling(point, shots, random, states);
    } catch (error) {
      if (scoring && states.length > 0) finish(scoring(states.slice(0, LAST_SHOTS)));
      throw error;
    }
    if (scoring) yield* scoring(states);
    return states;
  }
  let measured = 0;
  const measure = (point: Float64Array): Promise<BasisState[]> =>
    measured++ === 0 ? runner.essential(measuring(point)) : runner.optional(measuring(point));
  if (usesShots(training)) {
    const value = async (point: Float64Array): Promise<number> => {
      spend();
      return runner.optional(judgingShots(point, await measure(point)));
    };
    return { value, slope: noGradient, metric: noGradient, meanAt };
  }

  const vector = loss && engine instanceof KernelEngine ? engine : undefined;
  /** Measures the state at a point, and then finds its loss in the given way. */
  async function exactly<Found extends { value: number }>(point: Float64Array, finding: Work<Found>): Promise<Found> {
    const states = await measure(point);
    // With TensorFlow.js a user's loss takes the place of the mean, which only the shots then give.
    if (loss && !vector) keep(point, mean(await runner.optional(findingEnergies(cost, states))));
    else if (loss || alpha < 1) keep(point, await runner.optional(engine.averaging(1)));
    const found = await runner.optional(finding);
    if (!loss && alpha === 1) keep(point, found.value);
    return found;
  }
  function* averaging(): Work<{ value: number }> {
    return vector ? yield* judgingVector(vector, loss!) : { value: yield* engine.averaging(alpha) };
  }
  return {
    value: async (point) => (await exactly(point, averaging())).value,
    slope: engine.truncated
      ? noGradient
      : (point) => exactly(point, vector ? differentiatingVector(vector, loss!, point) : engine.differentiating(alpha)),
    async metric(point) {
      const multiplying = await runner.optional(metricAt(engine as BuiltInEngine, point, 1));
      return (direction) => runner.optional(multiplying(direction));
    },
    meanAt,
  };
}
