import type { Ansatz } from '../circuit/ansatz.js';
import { hasCostLayer, withGates } from '../circuit/circuit.js';
import { twoQubitGateCount } from '../circuit/decompose.js';
import { CORNER, diagramOf } from '../circuit/diagram.js';
import { circuitWarnings, freeFixedAngles, setStarts } from '../circuit/parameters.js';
import type { Device } from '../circuit/device/device.js';
import { Random } from '../core/random.js';
import { qubitCount, type Problem } from '../problems/problem.js';
import { toIsing } from '../qubo/ising.js';
import type { Work } from '../core/work.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { makeCircuit } from './circuits/choice.js';
import type { Presets } from './defaults.js';
import { DeviceRun } from './device/device-run.js';
import { sampleOnDevice } from './device/on-device.js';
import type { TrainingOptions } from './options.js';
import { runControls, unlessTooEntangled, type ControlName } from './results/controls.js';
import { engineDetails, type WholeDetails } from './results/details.js';
import { judging, judgingCircuit } from './results/final-state.js';
import {
  idleSettings,
  LEFT_OUT,
  NO_NOISY_CONTROL,
  NO_SHOT,
  REPAIRED,
  sourceNotes,
  trainingNotes,
} from './results/notes.js';
import { repairing } from './results/repair.js';
import { Tally } from './results/tally.js';
import { openingUniform, samplingUniform, type UniformSource } from './results/uniform.js';
import { samplingUntrained } from './results/untrained.js';
import { openSimulation } from './training/simulation.js';
import { targetOf } from './training/target.js';
import { findingBestProbability, simulateTask, type Measured, type Task } from './training/task.js';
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
  /** Whether its starting angles are the outcome of training, so that the untrained control must not have them. */
  isGrown?: boolean;
  /** A known optimal answer. It only makes `trained.optimum` exact, and training never sees it. */
  optimum?: Int32Array;
  /** Sees the trained task, and the source of its uniform control, unless a stop left no time for that. */
  inspect?(task: Task, parameters: Float64Array, uniform: UniformSource): void;
}

type Options = TrainingOptions & {
  trainFixedAngles?: boolean;
  startAngles?: number[];
  controls: boolean;
  repair: boolean;
};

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
  device?: Device,
): Promise<Task> {
  const { ansatz, depth, keepsBudget, presets, untrained } = whole;
  const target = await targetOf(problem, keepsBudget, options, runner);
  const circuit = await makeCircuit(problem, ansatz, depth, runner, device);
  if (options.trainFixedAngles) freeFixedAngles(circuit);
  if (options.startAngles) setStarts(circuit, options.startAngles, 'startAngles');
  const threadsFor = run.threadsFor.bind(run);
  // A circuit that is only measured is run once, whatever the budget.
  const settled = untrained ? { ...options, iterations: 1 } : options;
  const simulation = await openSimulation(circuit, { target, options: settled, presets, runner, device, threadsFor });
  simulation.training.untrained = untrained;
  return { simulation, target, tally: new Tally(problem, target), random: run.random };
}

/** Trains the circuit and takes its shots. The best is offered as the training goes. */
async function sampleTask(
  task: Task,
  run: Run,
  runner: WorkRunner,
  readsOut: boolean,
  device?: DeviceRun,
): Promise<Measured> {
  const { tally } = task;
  let offered: Tally['best'];
  const iterated = (step: Record<string, number>): void => {
    if (tally.best !== offered) run.offer(tally.answerOf((offered = tally.best!).state));
    run.report(step);
  };
  if (device) return (await sampleOnDevice([task], device, run, { runner, iterated }))[0];
  return simulateTask(task, { clock: run, runner, iterated }, readsOut);
}

/** The streams of random numbers of what follows the training. Those of `runControls` lie between. */
const STREAMS = { uniform: 1, trained: 8, untrained: 9 };

const countOrNull = (count: number): number | null => (Number.isSafeInteger(count) ? count : null);

/** The task with no starting angles, so that they are drawn at random. */
function withoutStarts(task: Task): Task {
  const circuit = withGates(task.simulation.circuit, task.simulation.circuit.gates);
  circuit.parameters.forEach(({ name }, k) => (circuit.parameters[k] = { name }));
  return { ...task, simulation: { ...task.simulation, circuit } };
}

/** Trains one circuit on the whole problem, offers its best shot, and then runs the controls. */
export async function solveWhole(
  problem: Problem,
  run: Run,
  whole: WholeCircuit,
  options: Options,
): Promise<Outcome<WholeDetails>> {
  const runner = new WorkRunner(run);
  const device = await DeviceRun.open(problem, qubitCount(problem), options, run);
  const task = await unlessStopped(openTask(problem, run, runner, whole, options, device?.backend.device));
  if (!task) return withoutShots(problem);
  const { simulation, target, tally } = task;
  const { circuit, engine } = simulation;
  try {
    const sampled = await unlessStopped(sampleTask(task, run, runner, options.repair, device));
    if (!sampled || !tally.best) return withoutShots(problem);
    run.offer(tally.answerOf(tally.best.state));
    const [{ parameters, lastShots }, { optimum, presets }] = [sampled, whole];
    const repaired =
      options.repair && lastShots && (await unlessStopped(runner.essential(repairing(tally, lastShots))));
    if (repaired) run.offer(repaired.answer);
    const bestProbability = await unlessStopped(runner.essential(findingBestProbability(task, parameters)));
    // A truncated engine's figures are those of the last state that it prepared.
    const method = engineDetails(simulation, sampled);
    const random = (stream: keyof typeof STREAMS): Random => new Random(run.seed, STREAMS[stream]);
    const apart = <Found>(work: Work<Found>): Promise<Found | undefined> =>
      run.asControl(() => unlessStopped(unlessTooEntangled(runner.essential(work))));
    const trained = await apart(
      device && lastShots
        ? judging(task, { shots: lastShots })
        : judgingCircuit(task, parameters, random('trained'), optimum),
    );
    const source = await apart(openingUniform(task, random('uniform')));
    const uniform = source && (await apart(samplingUniform(task, source)));
    const evenShots = repaired && source && (await apart(source.drawing(lastShots.length)));
    const uniformRepaired = evenShots && (await apart(repairing(tally, evenShots)));
    if (source) whole.inspect?.(task, parameters, source);
    const wantsUntrained = options.controls && !whole.untrained && parameters.length > 0;
    const untrained =
      wantsUntrained && run.stopped === 'done'
        ? await apart(samplingUntrained(whole.isGrown ? withoutStarts(task) : task, random('untrained'), optimum))
        : undefined;
    const controls = await run.asControl(() =>
      runControls(whole.controls, simulation, { problem, target, presets, optimum }, run),
    );
    const isMissing =
      !uniform ||
      (repaired && !uniformRepaired) ||
      (wantsUntrained && !untrained) ||
      whole.controls.some((name) => !controls[name]);
    const warnings = [...circuitWarnings(circuit), ...(device?.warnings ?? [])];
    return {
      warnings,
      idle: idleSettings(simulation, target, options.repair),
      notes: [
        ...sourceNotes(simulation.training, device),
        ...(repaired ? [REPAIRED] : []),
        ...trainingNotes(simulation),
        ...(isMissing ? [device && !device.isSimulated ? NO_NOISY_CONTROL : LEFT_OUT] : []),
      ],
      details: {
        ...(trained && { trained }),
        qubits: circuit.qubits,
        ...(circuit.ancillas > 0 && { ancillas: circuit.ancillas }),
        ...(warnings.length > 0 && { warnings }),
        states: countOrNull(engine.dimension),
        ...(source && { reachable: countOrNull(source.support.states) }),
        parameterCount: parameters.length,
        twoQubitGates: twoQubitGateCount(circuit, hasCostLayer(circuit) ? toIsing(target.qubo) : undefined),
        ...method,
        ...(device && { device: device.details }),
        sampling: tally.summary(bestProbability ?? null),
        ...(uniform && { uniform }),
        ...(untrained && { untrained }),
        ...controls,
        ...(repaired && { repaired: repaired.sampling }),
        ...(uniformRepaired && { uniformRepaired: uniformRepaired.sampling }),
        parameters: [...parameters],
        penalties: target.penalties,
        diagram: diagramOf(circuit, CORNER),
        ...tally.details,
      },
    };
  } finally {
    engine.close();
  }
}
