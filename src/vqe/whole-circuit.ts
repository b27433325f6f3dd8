import type { Ansatz } from '../circuit/ansatz.js';
import type { Circuit } from '../circuit/circuit.js';
import { twoQubitGateCount } from '../circuit/decompose.js';
import { freeFixedAngles, untrainedNotes } from '../circuit/fixed-angles.js';
import { Random } from '../core/random.js';
import { toQubo, type Problem } from '../problems/problem.js';
import type { Encoding } from '../qubo/encode.js';
import { toIsing } from '../qubo/ising.js';
import type { Qubo } from '../qubo/qubo.js';
import type { Engine } from '../simulator/engine.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { buildCircuit, type StateSpace } from './circuits.js';
import { sampleOnDevice } from './on-device.js';
import { isNoisy, simulatedNote, type TrainingOptions } from './options.js';
import { probability, Tally, type Sampling } from './tally.js';
import { openEngine, train } from './trainer.js';

/** A circuit that cannot leave the budget has no use for a penalty, which would only dwarf the objective. */
export function encodingFor(problem: Problem, space: StateSpace, options: TrainingOptions): Encoding {
  return toQubo(problem, { penaltyScale: space === 'budget' && !isNoisy(options) ? 0 : 1 });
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
  { ansatz, space }: { ansatz: Ansatz; space: StateSpace },
  options: TrainingOptions & { trainFixedAngles?: boolean },
  inspect?: (engine: Engine, circuit: Circuit, encoding: Encoding) => void,
): Promise<Outcome> {
  const encoding = encodingFor(problem, space, options);
  const circuit = buildCircuit(problem, ansatz, options.depth);
  if (options.trainFixedAngles) freeFixedAngles(circuit);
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
    return { notes: [...untrainedNotes(circuit), ...notes], details };
  } finally {
    engine.close();
  }
}
