// Why an ansatz does well or badly. All of it is without noise, and on the first window.
import { hasCostLayer, type Circuit } from '../../circuit/circuit.js';
import { freeFixedAngles } from '../../circuit/parameters.js';
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { grouped } from '../../core/wording.js';
import { inputOf, toQubo, type Problem } from '../../problems/problem.js';
import { inSense } from '../../qubo/origin.js';
import type { BuiltInEngine } from '../../simulator/built-in-engine.js';
import { openingBuiltIn } from '../../simulator/choose-engine.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { KernelEngine } from '../../simulator/kernel-engine.js';
import { scaledCost, type ScaledCost } from '../../simulator/scaled-cost.js';
import type { Work } from '../../core/work.js';
import { Clock } from '../../core/clock.js';
import { fitSlope } from '../../statistics/slope.js';
import { keepsBudget, makeCircuit, misfit, resolveAnsatz, type ChosenCircuit } from '../../vqe/circuits/choice.js';
import { unlessStopped, WorkRunner } from '../../vqe/training/work-runner.js';
import { AFFORDABLE, ENTANGLEMENT_PROBES, EXPRESSIBILITY, FISHER, GRADIENT_PROBES, SLICE } from './defaults.js';
import { findingEntanglement, findingExpressibility, findingFisherRank, findingGradientVariance } from './measures.js';
import { narrowerProblems } from './narrower.js';

export const MEASURES = ['gradientVariance', 'expressibility', 'entanglement', 'independentParameters'] as const;

export type Measure = (typeof MEASURES)[number];

/** An ansatz at one width. A figure that is out of reach is null, and `leftOut` has the reason. */
/**
 * A circuit's figures at one width. The gradient's variance is over 12 random points. Expressibility, up to 10 qubits, is how
 * far the fidelities of its states are from those of random states: 0 is the most expressive. Entangling capability is their
 * mean Meyer-Wallach measure, from 0 for product states to 1. The independent parameters are the rank of the quantum Fisher
 * matrix, for up to 300.
 */
export interface AtWidth extends Record<Measure, number | null> {
  qubits: number;
  parameters: number;
  leftOut: Partial<Record<Measure, string>>;
}

export interface Diagnostics {
  /** On the first periods of the problem, or the first bits of its QUBO, and last on the problem itself. */
  widths: AtWidth[];
  /** The factor by which each further qubit changes the gradient's variance, with its 95% interval. Null under three widths. */
  decay: { factor: number; low: number; high: number } | null;
  /**
   * The mean energy on a plane through the trained angles, or why it is left out. Along each of two random directions every
   * angle moves by ± an offset, and `energies[i][j]` is at offsets i and j.
   */
  slice: { offsets: number[]; energies: number[][] } | { reason: string };
}

export interface DiagnosisInput extends ChosenCircuit {
  problem: Problem;
  seed: number;
  trained: number[];
  bondDimension?: number;
  trainFixedAngles?: boolean;
}

interface Opened {
  circuit: Circuit;
  engine: BuiltInEngine;
  cost: ScaledCost;
}

const TOO_SLOW = 'it would take too long at this width';

function* measuring({ circuit, engine }: Opened, random: Random, isOwnWidth: boolean): Work<AtWidth> {
  const [{ qubits }, parameters, { work }] = [circuit, circuit.parameters.length, engine];
  const found: AtWidth = {
    qubits,
    parameters,
    gradientVariance: null,
    expressibility: null,
    entanglement: null,
    independentParameters: null,
    leftOut: {},
  };
  const unfit = (engine.truncated && 'the state is truncated') || (parameters === 0 && 'the circuit has no parameter');
  const unless = (gradients: number): string | false => gradients * work > AFFORDABLE && TOO_SLOW;
  const blochWork = engine instanceof KernelEngine ? 3 * qubits * engine.dimension * NANOSECONDS.amplitude : work;
  const measures: Record<Measure, [reason: string | false, work: Work<number>]> = {
    gradientVariance: [!isOwnWidth && unless(GRADIENT_PROBES), findingGradientVariance(engine, parameters, random)],
    expressibility: [
      qubits > EXPRESSIBILITY.mostQubits
        ? `past ${EXPRESSIBILITY.mostQubits} qubits its bins cannot tell circuits apart`
        : unless(EXPRESSIBILITY.states / 4),
      findingExpressibility(engine as KernelEngine, qubits, parameters, random),
    ],
    entanglement: [
      unless(ENTANGLEMENT_PROBES * (1 / 4 + blochWork / work)),
      findingEntanglement(engine, qubits, parameters, random),
    ],
    independentParameters: [
      parameters > FISHER.mostParameters
        ? `there are over ${grouped(FISHER.mostParameters)} parameters`
        : unless(2 * parameters),
      findingFisherRank(engine, parameters, random),
    ],
  };
  for (const name of MEASURES) {
    const [reason, finding] = [unfit || measures[name][0], measures[name][1]];
    if (reason) found.leftOut[name] = reason;
    else found[name] = yield* finding;
  }
  return found;
}

function* slicing(
  { circuit, engine, cost }: Opened,
  { problem, trained }: DiagnosisInput,
  random: Random,
): Work<Diagnostics['slice']> {
  const { points, reach } = SLICE;
  if (trained.length < 2) return { reason: 'the circuit has under two parameters' };
  if (trained.length !== circuit.parameters.length) return { reason: 'the ansatz gives another circuit each time' };
  if ((points ** 2 * engine.work) / 3 > AFFORDABLE) return { reason: TOO_SLOW };
  // The second direction agrees with the first in half of the angles, and so is at right angles to it.
  const first = trained.map(() => 2 * random.below(2) - 1);
  const second = random.shuffle(trained.map((_, k) => 2 * (k % 2) - 1)).map((sign, k) => sign * first[k]);
  const offsets = range(points).map((k) => (reach * (2 * k - (points - 1))) / (points - 1));
  const energies = offsets.map((): number[] => []);
  for (const [i, a] of offsets.entries()) {
    for (const b of offsets) {
      yield* engine.preparing(trained.map((angle, k) => angle + a * first[k] + b * second[k]));
      energies[i].push(inSense(inputOf(problem), cost.unscale(yield* engine.averaging(1))));
    }
  }
  return { offsets, energies };
}

function decayOf(widths: AtWidth[]): Diagnostics['decay'] {
  const known = widths.filter(({ gradientVariance }) => gradientVariance);
  if (known.length < 3) return null;
  const { slope, low, high } = fitSlope(
    known.map(({ qubits }) => qubits),
    known.map(({ gradientVariance }) => Math.log(gradientVariance!)),
  );
  return { factor: Math.exp(slope), low: Math.exp(low), high: Math.exp(high) };
}

async function diagnose(input: DiagnosisInput, runner: WorkRunner): Promise<Diagnostics> {
  const { problem, depth, seed, bondDimension } = input;
  const [ansatz, random, widths] = [await resolveAnsatz(input.ansatz), new Random(seed, 2), [] as AtWidth[]];
  let slice: Diagnostics['slice'] = { reason: 'only TensorFlow.js or a truncation can run the circuit' };
  for (const own of [...narrowerProblems(problem), problem]) {
    if (misfit(own, input.ansatz)) continue;
    let engine: BuiltInEngine | undefined;
    try {
      const circuit = await makeCircuit(own, ansatz, depth, runner);
      if (input.trainFixedAngles) freeFixedAngles(circuit);
      // As in training, a circuit that keeps the budget has no penalty.
      const cost = scaledCost(toQubo(own, keepsBudget(input.ansatz) ? { penaltyScale: 0 } : {}).qubo);
      const needs = { bondDimension, cost: hasCostLayer(circuit) ? cost.cost : undefined };
      engine = await runner.optional(openingBuiltIn(circuit, needs));
      await runner.optional(engine.settingCost(cost.cost));
      widths.push(await runner.optional(measuring({ circuit, engine, cost }, random, own === problem)));
      if (own === problem) slice = await runner.optional(slicing({ circuit, engine, cost }, input, random));
    } catch (error) {
      // An ansatz that was written for one size fails on the others.
      if (!(error instanceof InputError) && (own === problem || runner.clock.isOver())) throw error;
    } finally {
      engine?.close();
    }
  }
  return { widths, decay: decayOf(widths), slice };
}

/** Undefined if it is interrupted. */
export const ansatzDiagnosis: Job<DiagnosisInput, Diagnostics | undefined> = {
  name: 'ansatz diagnosis',
  run: (input, signal) => unlessStopped(diagnose(input, new WorkRunner(new Clock({ signal })))),
};
