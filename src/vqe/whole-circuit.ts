import type { Ansatz } from '../circuit/ansatz.js';
import { hasCostLayer } from '../circuit/circuit.js';
import { twoQubitGateCount } from '../circuit/decompose.js';
import { freeFixedAngles, untrainedNotes } from '../circuit/fixed-angles.js';
import { Random } from '../core/random.js';
import type { Problem } from '../problems/problem.js';
import { toIsing } from '../qubo/ising.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { buildCircuit } from './circuits/choice.js';
import { LEFT_OUT, runControls, type ControlName } from './results/controls.js';
import { engineDetails, simulatedNote, trainingNotes } from './results/notes.js';
import { sampleOnDevice } from './device/on-device.js';
import type { TrainingOptions } from './options.js';
import { openSimulation, type Simulation } from './training/simulation.js';
import { probability, Tally } from './results/tally.js';
import { targetOf, type Target } from './training/target.js';
import { simulateTask, type Task } from './training/task.js';
import type { Presets } from './training/settings.js';

/** A circuit for the whole problem, and what to do with it. */
export interface WholeCircuit {
  ansatz: Ansatz;
  depth: number;
  /** Whether it is known never to leave the budget. */
  keepsBudget: boolean;
  presets: Presets;
  controls: ControlName[];
  untrained?: boolean;
  /** Sees the engine in its trained state. */
  inspect?(simulation: Simulation, target: Target): void;
}

async function sampleOnSimulator(task: Task, run: Run): ReturnType<typeof sampleOnDevice> {
  const { tally, simulation } = task;
  let offered: Tally['best'];
  const parameters = await simulateTask(task, run, (step) => {
    if (tally.best !== offered) run.offer((offered = tally.best!).answer);
    run.report(step);
  });
  return { parameters: [parameters], notes: [simulatedNote(simulation.training)] };
}

/** Trains one circuit on the whole problem, offers its best shot, and then runs the controls. */
export async function solveWhole(
  problem: Problem,
  run: Run,
  whole: WholeCircuit,
  options: TrainingOptions & { trainFixedAngles?: boolean },
): Promise<Outcome> {
  const { presets, untrained } = whole;
  const target = targetOf(problem, whole.keepsBudget, options);
  const circuit = buildCircuit(problem, whole.ansatz, whole.depth);
  if (options.trainFixedAngles) freeFixedAngles(circuit);
  const simulation = await openSimulation(circuit, target, options, presets, run.threads);
  const { engine } = simulation;
  simulation.training.untrained = untrained;
  try {
    const tally = new Tally(problem, target);
    const task = { simulation, target, tally, random: run.random };
    const {
      parameters: [parameters],
      notes,
    } = await (options.backend ? sampleOnDevice([task], run) : sampleOnSimulator(task, run));
    run.offer(tally.best!.answer);
    engine.prepare(parameters);
    const details = {
      qubits: circuit.qubits,
      states: Number.isSafeInteger(engine.dimension) ? engine.dimension : null,
      parameterCount: parameters.length,
      twoQubitGates: twoQubitGateCount(circuit, hasCostLayer(circuit) ? toIsing(target.qubo) : undefined),
      ...engineDetails(simulation),
      sampling: tally.summary(probability(engine, tally.best!.state)),
      uniform: tally.uniform(engine, new Random(run.seed, 1)).summary(1 / engine.dimension),
      parameters: [...parameters],
      penalties: target.penalties,
    };
    whole.inspect?.(simulation, target);
    const controls = await runControls(whole.controls, simulation, { problem, target, presets }, run);
    const missing = whole.controls.some((name) => !controls[name]) ? [LEFT_OUT] : [];
    return {
      notes: [...untrainedNotes(circuit), ...notes, ...trainingNotes(simulation), ...missing],
      details: { ...details, ...controls },
    };
  } finally {
    engine.close();
  }
}
