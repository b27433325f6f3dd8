// Annealed training on exact gradients. schedule.ts says what changes on the way.
import type { BasisState } from '../../circuit/basis.js';
import { dot, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { ProductEngine } from '../../simulator/parts/product-engine.js';
import type { Work } from '../../core/work.js';
import { ANNEAL } from '../defaults.js';
import { adamSteps } from './optimisers.js';
import { Pace } from './pace.js';
import { blendAt, pricing } from './schedule.js';
import type { TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import { evenStart } from './starting-angles.js';
import type { Target } from './target.js';
import { stopEarly, unlessStopped } from './work-runner.js';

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
