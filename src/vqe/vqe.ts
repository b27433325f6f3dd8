import { z } from 'zod';
import type { Ansatz } from '../circuit/ansatz.js';
import type { Circuit } from '../circuit/circuit.js';
import { twoQubitGateCount } from '../circuit/decompose.js';
import { Random } from '../core/random.js';
import type { Encoding } from '../qubo/encode.js';
import { toIsing } from '../qubo/ising.js';
import type { Qubo } from '../qubo/qubo.js';
import { toQubo, type Problem } from '../solver/problem.js';
import type { Run } from '../solver/run.js';
import type { Outcome, Solver } from '../solver/solver.js';
import { MIXERS } from './ansatze.js';
import {
  buildCircuit,
  chosenAnsatz,
  hasBudget,
  reachOf,
  resolveAnsatz,
  simulationLimit,
  type Reach,
} from './circuits.js';
import type { Engine } from './engine.js';
import { sampleOnDevice } from './on-device.js';
import { ansatzKey, checkTraining, isNoisy, trainingKeys, type TrainingOptions } from './options.js';
import { probability, Tally, type Sampling } from './tally.js';
import { openEngine, train } from './trainer.js';

export const simulatedNote = (options: TrainingOptions): string =>
  `Simulated quantum computer, ${isNoisy(options) ? 'with a simple noise model' : 'without noise'}.`;

export const needsFullState = ({ depolarising, engine }: TrainingOptions): boolean =>
  depolarising > 0 || engine === 'tfjs';

/** A circuit that cannot leave the budget has no use for a penalty, which would only dwarf the objective. */
export function encodingFor(problem: Problem, reach: Reach, options: TrainingOptions): Encoding {
  return toQubo(problem, { penaltyScale: reach === 'budget' && !isNoisy(options) ? 0 : 1 });
}

async function sampleOnSimulator(
  engine: Engine,
  circuit: Circuit,
  qubo: Qubo,
  tally: Tally,
  options: TrainingOptions,
  run: Run,
): ReturnType<typeof sampleOnDevice> {
  const parameters = await train(engine, circuit, qubo, options, run.random, {
    measured(states) {
      const before = tally.best;
      if (tally.add(states).best !== before) run.offer(tally.best!.answer);
    },
    iterated(step) {
      run.report(step);
      return run.shouldStop();
    },
  });
  return { parameters: [parameters], notes: [simulatedNote(options)] };
}

/** Trains one circuit on the whole problem. `inspect` sees the engine in its trained state. */
export async function solveWhole(
  problem: Problem,
  run: Run,
  { ansatz, reach }: { ansatz: Ansatz; reach: Reach },
  options: TrainingOptions,
  inspect?: (engine: Engine, circuit: Circuit, encoding: Encoding) => void,
): Promise<Outcome> {
  const encoding = encodingFor(problem, reach, options);
  const circuit = buildCircuit(problem, ansatz, options.depth);
  const engine = await openEngine(circuit, options, run.threads);
  try {
    const tally = new Tally(problem, encoding);
    const {
      parameters: [parameters],
      notes,
    } = options.backend
      ? await sampleOnDevice(engine, circuit, [{ qubo: encoding.qubo, tally, random: run.random }], options, run)
      : await sampleOnSimulator(engine, circuit, encoding.qubo, tally, options, run);
    run.offer(tally.best!.answer);
    engine.prepare(parameters);
    const summary = ({ shots, feasibleShots, best }: Tally, bestProbability: number): Sampling => ({
      shots,
      feasibleShare: feasibleShots / shots,
      bestProbability,
      objective: best!.excess === 0 ? best!.objective : null,
    });
    const details = {
      qubits: circuit.qubits,
      states: engine.dimension,
      parameterCount: parameters.length,
      twoQubitGates: twoQubitGateCount(circuit, toIsing(encoding.qubo)),
      sampling: summary(tally, probability(engine, tally.best!.state)),
      uniform: summary(tally.uniform(engine, new Random(run.seed, 1)), 1 / engine.dimension),
      parameters: [...parameters],
      penalties: encoding.penalties,
    };
    inspect?.(engine, circuit, encoding);
    return { notes, details };
  } finally {
    engine.close();
  }
}

export const vqeOptions = z
  .strictObject({
    ansatz: ansatzKey,
    ...trainingKeys({ depth: 2, iterations: 40, restarts: 3, shots: 32, alpha: 0.2, learningRate: 0.3 }),
  })
  .superRefine(checkTraining);

export const vqe: Solver<z.infer<typeof vqeOptions>> = {
  name: 'vqe',
  summary: 'Trains one circuit on the whole trajectory, and answers with its best shot; simulated by default',
  options: vqeOptions,
  declines: (problem, options) =>
    simulationLimit(problem, reachOf(chosenAnsatz(problem, options.ansatz)), needsFullState(options)),
  async solve(problem, run, options) {
    const chosen = chosenAnsatz(problem, options.ansatz);
    return solveWhole(problem, run, { ansatz: await resolveAnsatz(chosen), reach: reachOf(chosen) }, options);
  },
};

const qaoaOptions = z
  .strictObject({
    mixer: z
      .enum(['x', 'budget'])
      .optional()
      .describe('transverse field, or moves that keep the budget (default where there is one)'),
    ...trainingKeys({ depth: 3, iterations: 25, restarts: 2, shots: 64, alpha: 0.2, learningRate: 0.1 }),
  })
  .superRefine(checkTraining);

function mixerFor(
  problem: Problem,
  mixer: 'x' | 'budget' = hasBudget(problem) ? 'budget' : 'x',
): { ansatz: Ansatz; reach: Reach } {
  return { ansatz: MIXERS[mixer], reach: mixer === 'x' ? 'complex' : 'budget' };
}

export const qaoa: Solver<z.infer<typeof qaoaOptions>> = {
  name: 'qaoa',
  summary:
    'Alternates cost and mixer layers on the whole trajectory, and answers with its best shot; simulated by default',
  options: qaoaOptions,
  declines: (problem, options) =>
    simulationLimit(problem, mixerFor(problem, options.mixer).reach, needsFullState(options)),
  solve: (problem, run, options) => solveWhole(problem, run, mixerFor(problem, options.mixer), options),
};
