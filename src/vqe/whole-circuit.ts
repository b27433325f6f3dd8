import type { Ansatz } from '../circuit/ansatz.js';
import { hasCostLayer } from '../circuit/circuit.js';
import { twoQubitGateCount } from '../circuit/decompose.js';
import { freeFixedAngles, untrainedNotes } from '../circuit/fixed-angles.js';
import { Random } from '../core/random.js';
import { qubitCount, type Problem } from '../problems/problem.js';
import { toIsing } from '../qubo/ising.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { buildingCircuit } from './circuits/choice.js';
import type { Presets } from './defaults.js';
import { sampleOnDevice } from './device/on-device.js';
import type { TrainingOptions } from './options.js';
import { runControls, type ControlName } from './results/controls.js';
import { engineDetails, type WholeDetails } from './results/details.js';
import { idleSettings, LEFT_OUT, NO_SHOT, simulatedNote, trainingNotes } from './results/notes.js';
import { Tally } from './results/tally.js';
import { openSimulation, type Simulation } from './training/simulation.js';
import { targetOf, type Target } from './training/target.js';
import { findingBestProbability, simulateTask, type Task } from './training/task.js';
import { unlessStopped, WorkRunner } from './training/work-runner.js';

/** A circuit for the whole problem, and what to do with it. */
export interface WholeCircuit {
  ansatz: Ansatz;
  depth: number;
  /** Whether it is known never to leave the budget. */
  keepsBudget: boolean;
  presets: Presets;
  controls: ControlName[];
  untrained?: boolean;
  /** Sees the engine in its trained state, unless a stop left no time to prepare that. */
  inspect?(simulation: Simulation, target: Target): Promise<void>;
}

type Options = TrainingOptions & { trainFixedAngles?: boolean };

/** The outcome of a run that was stopped before it had a shot. */
export const withoutShots = (problem: Problem): Outcome<WholeDetails> => ({
  notes: [NO_SHOT],
  details: { qubits: qubitCount(problem) },
});

/** Builds the QUBO and the circuit, and opens an engine for it, which the caller must close. */
async function openTask(
  problem: Problem,
  run: Run,
  runner: WorkRunner,
  whole: WholeCircuit,
  options: Options,
): Promise<Task> {
  const { ansatz, depth, keepsBudget, presets, untrained } = whole;
  const target = await targetOf(problem, keepsBudget, options, runner);
  const circuit = await runner.essential(buildingCircuit(problem, ansatz, depth));
  if (options.trainFixedAngles) freeFixedAngles(circuit);
  const threadsFor = run.threadsFor.bind(run);
  const simulation = await openSimulation(circuit, { target, options, presets, runner, threadsFor });
  simulation.training.untrained = untrained;
  return { simulation, target, tally: new Tally(problem, target), random: run.random };
}

async function sampleOnSimulator([task]: Task[], run: Run, runner: WorkRunner): ReturnType<typeof sampleOnDevice> {
  const { tally, simulation } = task;
  let offered: Tally['best'];
  const iterated = (step: Record<string, number>): void => {
    if (tally.best !== offered) run.offer(tally.answerOf((offered = tally.best!).state));
    run.report(step);
  };
  const parameters = await simulateTask(task, { clock: run, runner, iterated });
  return { parameters: [parameters], notes: [simulatedNote(simulation.training)] };
}

/** Trains one circuit on the whole problem, offers its best shot, and then runs the controls. */
export async function solveWhole(
  problem: Problem,
  run: Run,
  whole: WholeCircuit,
  options: Options,
): Promise<Outcome<WholeDetails>> {
  const runner = new WorkRunner(run);
  const task = await unlessStopped(openTask(problem, run, runner, whole, options));
  if (!task) return withoutShots(problem);
  const { simulation, target, tally } = task;
  const { circuit, engine } = simulation;
  try {
    const trained = await unlessStopped((options.backend ? sampleOnDevice : sampleOnSimulator)([task], run, runner));
    if (!trained || !tally.best) return withoutShots(problem);
    run.offer(tally.answerOf(tally.best.state));
    const [parameters] = trained.parameters;
    const bestProbability = await unlessStopped(runner.essential(findingBestProbability(task, parameters)));
    const uniform = await run.asControl(() =>
      unlessStopped(runner.essential(tally.drawingUniform(engine, new Random(run.seed, 1)))),
    );
    const details: WholeDetails = {
      qubits: circuit.qubits,
      states: Number.isSafeInteger(engine.dimension) ? engine.dimension : null,
      parameterCount: parameters.length,
      twoQubitGates: twoQubitGateCount(circuit, hasCostLayer(circuit) ? toIsing(target.qubo) : undefined),
      ...engineDetails(simulation),
      sampling: tally.summary(bestProbability ?? null),
      ...(uniform && { uniform: uniform.summary(1 / engine.dimension) }),
      parameters: [...parameters],
      penalties: target.penalties,
      ...tally.details,
    };
    if (bestProbability !== undefined) await whole.inspect?.(simulation, target);
    const controls = await run.asControl(() =>
      runControls(whole.controls, simulation, { problem, target, presets: whole.presets }, run),
    );
    const missing = !uniform || whole.controls.some((name) => !controls[name]) ? [LEFT_OUT] : [];
    return {
      idle: idleSettings(simulation, target),
      notes: [...untrainedNotes(circuit), ...trained.notes, ...trainingNotes(simulation), ...missing],
      details: { ...details, ...controls },
    };
  } finally {
    engine.close();
  }
}
