// An anneal that a device could run. Of the circuit it knows only the light cones, and all that it learns comes through
// `measure`, as counts: it is given no engine, and no state.
import type { Shots } from '../../circuit/shots.js';
import { dot, geometric } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { meanField } from '../../qubo/mean-field.js';
import { coupling } from '../../qubo/qubo.js';
import type { Blend } from '../../simulator/parts/piece.js';
import { ON_COUNTS } from '../defaults.js';
import { adamSteps } from '../training/optimisers.js';
import { Pace } from '../training/pace.js';
import { blendAt, pricing } from '../training/schedule.js';
import type { Measure, Training, TrainingHooks } from '../training/settings.js';
import type { Target } from '../training/target.js';
import { stopEarly, unlessStopped } from '../training/work-runner.js';
import { calibratedReadout, perfectReadout, type Readout } from './readout.js';
import { Terms } from './slopes.js';

/** All that this training has of a circuit. */
export interface BlackBox {
  /** The qubits that each parameter can change. */
  cones: number[][];
  start(): Float64Array;
  measure: Measure;
}

type Hooks = Pick<TrainingHooks, 'clock' | 'iterated'>;

/**
 * The terms' means over a round. The probes and the gate errors flip a settled bit now and then, and most bits are 0, so a
 * period's mean total is too high by up to a unit. A bit within `blur` of 0 or 1 therefore counts as settled there.
 */
function sharpMeans(values: Float64Array[], qubits: number, blur: number): Float64Array {
  const means = new Float64Array(values[0].length);
  for (const own of values) for (let k = 0; k < own.length; k++) means[k] += own[k] / values.length;
  for (let q = 0; q < qubits; q++) means[q] = Math.max(0, Math.min(1, (means[q] - blur) / (1 - 2 * blur)));
  return means;
}

/**
 * Gives the loss about some means, and its derivative by each term. No shot measures the transverse field, so it is that of
 * independent qubits with these means: −2 g Σ √(m (1 − m)).
 */
function linearising(
  { qubo, objective }: Target,
  { pairs, qubits }: Terms,
): (means: Float64Array, blend: Blend, prices: Float64Array) => { loss: number; energy: number; slopes: Float64Array } {
  const couplings = pairs.map(([i, j]) => [coupling(objective, i, j), coupling(qubo, i, j)]);
  return (means, { penalty, field }, prices) => {
    const slopes = new Float64Array(means.length);
    let energy = meanField(objective, means, 1 - penalty, slopes) + meanField(qubo, means, penalty, slopes);
    couplings.forEach(([bare, full], k) => {
      slopes[qubits + k] = bare + penalty * (full - bare);
      energy += slopes[qubits + k] * means[qubits + k];
    });
    for (let q = 0; q < qubits; q++) {
      const spread = Math.sqrt(means[q] * (1 - means[q]));
      energy -= 2 * field * spread;
      slopes[q] += prices[q] - (field * (1 - 2 * means[q])) / Math.max(spread, ON_COUNTS.leastSpread);
    }
    return { loss: energy + dot(prices, means), energy, slopes };
  };
}

async function annealOnce(
  { start, measure }: BlackBox,
  terms: Terms,
  readout: Readout,
  { target, training, random }: { target: Target; training: Training; random: Random },
  { clock, iterated }: Hooks,
  restart: number,
): Promise<{ point: Float64Array; energy: number; hurried: boolean }> {
  const [{ iterations, learningRate, shots, onCounts }, { schedule, probe, blur }] = [training, ON_COUNTS];
  const [pace, reprice, linearise] = [
    new Pace(iterations, clock),
    pricing(target, schedule),
    linearising(target, terms),
  ];
  const lastProbe = probe.last * Math.min(1, Math.sqrt(probe.angles / terms.anglesPerQubit));
  let [point, energy] = [start(), Infinity];
  const [descend, prices] = [
    adamSteps(point.length, schedule.squareDecay, ON_COUNTS.meanDecay),
    new Float64Array(terms.qubits),
  ];
  for (let iteration = 1; pace.progress < 1; iteration++, pace.advance()) {
    const { progress } = pace;
    const [patterns, step] = [terms.patterns(onCounts!.pairs, random), geometric(probe.first, lastProbe, progress, 2)];
    const probes = patterns.flatMap((signs) =>
      [step, -step].map((by) => point.map((angle, k) => angle + by * signs[k])),
    );
    const counts: Shots[] | undefined = await unlessStopped(measure(probes, shots));
    if (!counts) break;
    const values = counts.map((each) => terms.measured(each, readout));
    const means = sharpMeans(values, terms.qubits, progress * blur);
    const { slopes, ...figures } = linearise(means, blendAt(progress, target, training, schedule), prices);
    const scale = 2 * Math.sin(step) * target.unit;
    const changes = patterns.map((_, k) =>
      slopes.map((slope, term) => (slope * (values[2 * k][term] - values[2 * k + 1][term])) / scale),
    );
    const settled = (progress - schedule.settling) / (1 - schedule.settling);
    if (settled < 0) reprice(means, prices);
    const slowdown = settled < 0 ? 1 : geometric(ON_COUNTS.firstSlowdown, schedule.settlingSlowdown, settled, 2);
    point = descend(point, terms.credit(patterns, changes), learningRate / slowdown);
    energy = figures.energy;
    iterated?.({ restart, iteration, ...figures });
    if (await clock.shouldStop()) break;
  }
  return { point, energy, hurried: pace.progress < 1 || pace.hurried };
}

/** Calibrates the readout, anneals from each restart that there is time for, and gives the angles that ended lowest. */
export async function annealOnCounts(
  box: BlackBox,
  setting: { target: Target; training: Training; random: Random },
  hooks: Hooks,
): Promise<{ parameters: Float64Array; readout?: Readout }> {
  const [{ target, training }, { clock }] = [setting, hooks];
  const [qubits, { calibrationShots }] = [target.qubo.size, training.onCounts!];
  const terms = new Terms(box.cones, qubits, training.optimiser !== 'spsa');
  const readout =
    calibrationShots > 0 ? calibratedReadout(await box.measure([0, 1], calibrationShots), qubits) : undefined;
  let best: { point: Float64Array; energy: number } | undefined;
  for (let restart = 1; ; restart++) {
    const began = clock.seconds;
    const ended = await annealOnce(box, terms, readout ?? perfectReadout(qubits), setting, hooks, restart);
    if (!best || ended.energy < best.energy) best = ended;
    const isLast = restart === training.restarts;
    if (ended.hurried || (!isLast && clock.secondsLeft <= clock.seconds - began)) stopEarly(clock);
    if (isLast || clock.stopped !== 'done') return { parameters: best.point, readout };
  }
}
