// Annealed training. A shallow circuit on the full penalty freezes at once into the nearest plan that meets the limits.
// So the penalty starts weak, while a transverse field or an entropy term keeps the state spread, and they trade places.
import { dot, mean, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { registerBits } from '../../qubo/qubo.js';
import type { Blend } from '../../simulator/parts/piece.js';
import type { ProductEngine } from '../../simulator/parts/product-engine.js';
import { Pace } from './pace.js';
import { adamSteps } from './optimisers.js';
import type { Simulation } from './simulation.js';
import { evenStart } from './starting-angles.js';
import type { Target } from './target.js';
import type { Training, TrainingHooks } from './settings.js';

/** From this progress on there is no field, and the angles settle at a tenth of the learning rate. */
const SETTLING = 0.9;
/** The field and the temperature fall to these shares of their first values. */
const [LAST_FIELD, LAST_TEMPERATURE] = [0.0003, 0.003];
/** While the angles settle, the penalty rises by this factor more. */
const LAST_RISE = 2;
/** How fast the limits' prices move, in typical energy changes. At four times this they oscillate. */
const PRICE_STEP = 0.05;
/** The size of a later restart's random bias on each unit that a bit is worth, as a share of the field. */
const TILT = 0.2;
const MEASUREMENTS = 16;

const between = (first: number, last: number, share: number): number => first * (last / first) ** Math.min(1, share);

/** The first penalty, as a multiple of the derived one. Where that is far above the objective's own scale, it is lower. */
function firstPenalty({ penalties, unit }: Target): number {
  return Math.min(0.0003, (0.01 * unit) / (mean(penalties.map(({ weight }) => weight)) || 0));
}

function blendAt(progress: number, target: Target, training: Training): Blend {
  const { penaltyStart = firstPenalty(target), penaltyEnd, field, temperature } = training;
  if (progress >= SETTLING) {
    const penalty = penaltyEnd * between(1, LAST_RISE, (2 * (progress - SETTLING)) / (1 - SETTLING));
    return { penalty, field: 0, temperature: 0 };
  }
  const share = progress / SETTLING;
  return {
    penalty: between(penaltyStart, penaltyEnd, share),
    field: field * target.unit * between(1, LAST_FIELD, share),
    temperature: temperature * target.unit * between(1, LAST_TEMPERATURE, share),
  };
}

/**
 * Gives the function that raises each limit's price, a Lagrange multiplier, in proportion to its mean miss. That keeps
 * the means on the limits while the penalty is weak. The prices act as a bias on each bit.
 */
function pricing({ qubo, misses, unit }: Target): (means: Float64Array, biases: Float64Array) => void {
  const bitsOf = registerBits(qubo);
  const forms = misses.map(({ constant, terms }) => {
    const bits = terms.flatMap(([register]) => bitsOf[register]);
    const factors = terms.flatMap(([register, factor]) => bitsOf[register].map((bit) => factor * qubo.weight[bit]));
    return { constant, bits, factors, step: (PRICE_STEP * unit) / Math.sqrt(dot(factors, factors)) };
  });
  return (means, biases) => {
    for (const { constant, bits, factors, step } of forms) {
      let miss = constant;
      for (let k = 0; k < bits.length; k++) miss += factors[k] * means[bits[k]];
      for (let k = 0; k < bits.length; k++) biases[bits[k]] += step * miss * factors[k];
    }
  };
}

/** One anneal. If time is short it takes longer strides, so that it still ends with settled angles. */
async function annealOnce(
  { circuit, engine: opened, training }: Simulation,
  target: Target,
  random: Random,
  { clock, measured, iterated }: TrainingHooks,
  restart: number,
): Promise<{ point: Float64Array; energy: number; hurried: boolean }> {
  const engine = opened as ProductEngine;
  const { iterations, learningRate, measuredFrom, shots } = training;
  const [pace, reprice] = [new Pace(iterations, clock), pricing(target)];
  const descend = adamSteps(circuit.parameters.length, 0.99);
  const prices = new Float64Array(circuit.qubits);
  // An anneal forgets its starting angles, so restarts would all end alike without biases that fade with the field.
  const tilts = target.qubo.weight.map((weight) => (restart > 1 ? TILT * weight * random.normal() : 0));
  const marks = range(MEASUREMENTS - 1).map((k) => measuredFrom + ((1 - measuredFrom) * k) / (MEASUREMENTS - 1));
  let point = evenStart(circuit, random);
  for (let iteration = 1; pace.progress < 1; iteration++, pace.advance()) {
    const { progress } = pace;
    engine.prepare(point);
    // A hurried anneal spends its time on steps, and is measured only at its end.
    while (marks[0] <= progress && !pace.hurried) {
      measured?.(engine.sample(shots, random));
      marks.shift();
    }
    const gradient = new Float64Array(point.length);
    const blend = blendAt(progress, target, training);
    const biases = prices.map((price, bit) => price + blend.field * tilts[bit]);
    const energy = engine.loss(blend, biases, gradient) - dot(biases, engine.means());
    if (progress < SETTLING) reprice(engine.means(), prices);
    for (let k = 0; k < gradient.length; k++) gradient[k] /= target.unit;
    point = descend(point, gradient, progress < SETTLING ? learningRate : learningRate / 10);
    iterated?.({ restart, iteration, energy });
    if (await clock.shouldStop()) break;
  }
  engine.prepare(point);
  measured?.(engine.sample(shots, random));
  return { point, energy: engine.expectation(), hurried: pace.hurried };
}

/** Anneals from each restart that there is time for, and gives the last angles with the lowest energy. */
export async function anneal(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const { clock } = hooks;
  (simulation.engine as ProductEngine).setCost(target.qubo, target.objective);
  let best: { point: Float64Array; energy: number } | undefined;
  for (let restart = 1; restart <= simulation.training.restarts && clock.stopped === 'done'; restart++) {
    const began = performance.now();
    const ended = await annealOnce(simulation, target, random, hooks, restart);
    if (!best || ended.energy < best.energy) best = ended;
    const hasTime = restart === simulation.training.restarts || 1000 * clock.secondsLeft > performance.now() - began;
    if (clock.stopped === 'done' && (ended.hurried || !hasTime)) clock.stopped = 'time limit';
  }
  return best!.point;
}
