// Annealed training. A shallow circuit on the full penalty freezes at once into the nearest plan that meets the limits.
// So the penalty starts weak, while a transverse field or an entropy term keeps the state spread, and they trade places.
import type { BasisState } from '../../circuit/basis.js';
import { dot, mean, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { registerBits } from '../../qubo/qubo.js';
import type { Blend } from '../../simulator/parts/piece.js';
import type { ProductEngine } from '../../simulator/parts/product-engine.js';
import type { Work } from '../../simulator/work.js';
import { ANNEAL, ANNEAL_UNDER_CAP } from '../defaults.js';
import { adamSteps } from './optimisers.js';
import { Pace } from './pace.js';
import type { Training, TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import { evenStart } from './starting-angles.js';
import type { Target } from './target.js';
import { stopEarly, unlessStopped } from './work-runner.js';

const between = (first: number, last: number, share: number): number => first * (last / first) ** Math.min(1, share);

/** The first penalty, as a multiple of the derived one. Where that is far above the objective's own scale, it is lower. */
function firstPenalty({ penalties, penaltyScale, unit, barrier }: Target): number {
  if (barrier) return ANNEAL.firstPenaltyOverBarriers;
  const derived = mean(penalties.map(({ weight }) => weight)) / penaltyScale || 0;
  return Math.min(ANNEAL.mostFirstPenalty, (ANNEAL.mostFirstPenaltyEnergy * unit) / derived);
}

function blendAt(progress: number, target: Target, training: Training): Blend {
  const usualEnd = target.cappedPeriods ? ANNEAL_UNDER_CAP.penaltyEnd / target.cappedPeriods : ANNEAL.penaltyEnd;
  const { penaltyStart = firstPenalty(target), penaltyEnd = usualEnd, field, temperature } = training;
  const { settling, lastRise, lastRiseShare, lastField, lastTemperature } = ANNEAL;
  if (progress >= settling) {
    const penalty = penaltyEnd * between(1, lastRise, (progress - settling) / lastRiseShare / (1 - settling));
    return { penalty, field: 0, temperature: 0 };
  }
  const share = progress / settling;
  return {
    penalty: between(penaltyStart, penaltyEnd, share),
    field: field * Math.max(target.unit, target.barrier ?? 0) * between(1, lastField, share),
    temperature: temperature * target.unit * between(1, lastTemperature, share),
  };
}

/**
 * Gives the function that raises each limit's price, a Lagrange multiplier, in proportion to its mean miss. That keeps
 * the means on the limits while the penalty is weak. The prices act as a bias on each bit.
 */
function pricing({ qubo, misses, unit, cappedPeriods }: Target): (means: Float64Array, biases: Float64Array) => void {
  const { priceStep } = cappedPeriods ? ANNEAL_UNDER_CAP : ANNEAL;
  const bitsOf = registerBits(qubo);
  const forms = misses.map(({ constant, terms }) => {
    const bits = terms.flatMap(([register]) => bitsOf[register]);
    const factors = terms.flatMap(([register, factor]) => bitsOf[register].map((bit) => factor * qubo.weight[bit]));
    return { constant, bits, factors, step: (priceStep * unit) / Math.sqrt(dot(factors, factors)) };
  });
  return (means, biases) => {
    for (const { constant, bits, factors, step } of forms) {
      let miss = constant;
      for (let k = 0; k < bits.length; k++) miss += factors[k] * means[bits[k]];
      for (let k = 0; k < bits.length; k++) biases[bits[k]] += step * miss * factors[k];
    }
  };
}

interface Ended {
  point: Float64Array;
  /** Infinity if the anneal was stopped before it could be worked out. */
  energy: number;
  hurried: boolean;
}

/** One anneal. If time is short it takes longer strides, so that it still ends with settled angles. */
async function annealOnce(
  { circuit, engine, training }: Simulation<ProductEngine>,
  target: Target,
  random: Random,
  { clock, runner, scoring, iterated }: TrainingHooks,
  restart: number,
): Promise<Ended> {
  const { iterations, learningRate, measuredFrom, shots } = training;
  const { settling, settlingSlowdown, squareDecay, tilt, measurements } = ANNEAL;
  const [pace, reprice] = [new Pace(iterations, clock), pricing(target)];
  const descend = adamSteps(circuit.parameters.length, squareDecay);
  const prices = new Float64Array(circuit.qubits);
  // An anneal forgets its starting angles, so restarts would all end alike without biases that fade with the field.
  const tilts = target.qubo.weight.map((weight) => (restart > 1 ? tilt * weight * random.normal() : 0));
  const marks = range(measurements - 1).map((k) => measuredFrom + ((1 - measuredFrom) * k) / (measurements - 1));
  let point = evenStart(circuit, random);

  function* measuring(): Work {
    if (!scoring) return;
    const states: BasisState[] = [];
    yield* engine.sampling(shots, random, states);
    yield* scoring(states);
  }
  /** Takes one step. Gives the loss before it, and the mean of that step's blend, which is the loss without the biases. */
  function* stepping(progress: number): Work<{ loss: number; energy: number }> {
    yield* engine.preparing(point);
    // A hurried anneal spends its time on steps, and is measured only at its end.
    for (; marks[0] <= progress && !pace.hurried; marks.shift()) yield* measuring();
    const gradient = new Float64Array(point.length);
    const blend = blendAt(progress, target, training);
    const biases = prices.map((price, bit) => price + blend.field * (tilts[bit] ?? 0));
    const [loss, means] = [yield* engine.blending(blend, biases, gradient), yield* engine.findingMeans()];
    if (progress < settling) reprice(means, prices);
    for (let k = 0; k < gradient.length; k++) gradient[k] /= target.unit;
    point = descend(point, gradient, progress < settling ? learningRate : learningRate / settlingSlowdown);
    return { loss, energy: loss - dot(biases, means) };
  }
  function* ending(): Work<number> {
    yield* engine.preparing(point);
    yield* measuring();
    return yield* engine.averaging();
  }

  for (let iteration = 1; pace.progress < 1; iteration++, pace.advance()) {
    const step = await unlessStopped(runner.optional(stepping(pace.progress)));
    if (!step) break;
    iterated?.({ restart, iteration, ...step });
    if (await clock.shouldStop()) break;
  }
  const energy = await unlessStopped(runner.essential(ending()));
  return { point, energy: energy ?? Infinity, hurried: pace.progress < 1 || pace.hurried || energy === undefined };
}

/** Anneals from each restart that there is time for, and gives the last angles with the lowest energy. */
export async function anneal(
  simulation: Simulation<ProductEngine>,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const [{ clock, runner }, { engine, training }] = [hooks, simulation];
  await runner.essential(engine.settingCost(target.qubo, target.objective));
  let best: Ended | undefined;
  for (let restart = 1; ; restart++) {
    const began = clock.seconds;
    const ended = await annealOnce(simulation, target, random, hooks, restart);
    if (!best || ended.energy < best.energy) best = ended;
    const isLast = restart === training.restarts;
    if (ended.hurried || (!isLast && clock.secondsLeft <= clock.seconds - began)) stopEarly(clock);
    if (isLast || clock.stopped !== 'done') return best.point;
  }
}
