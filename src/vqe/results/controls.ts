// Controls: the same training on a circuit with something taken out, to show what that part contributes.
import { hasCostLayer, withGates, type Circuit } from '../../circuit/circuit.js';
import { expandCostLayers } from '../../circuit/decompose.js';
import { Random } from '../../core/random.js';
import type { Problem } from '../../problems/problem.js';
import { toIsing } from '../../qubo/ising.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { CannotSimulate } from '../../simulator/engine.js';
import type { Work } from '../../core/work.js';
import type { Run } from '../../solver/run.js';
import type { Presets } from '../defaults.js';
import { openSimulation, type Simulation } from '../training/simulation.js';
import type { Target } from '../training/target.js';
import { findingBestProbability, simulateTask } from '../training/task.js';
import { unlessStopped, WorkRunner } from '../training/work-runner.js';
import { judgingCircuit } from './final-state.js';
import { Tally, type Sampling } from './tally.js';

/** Makes the circuit of each control, by its key in a result's details. */
export const CONTROLS = {
  /** Of a cost layer, only the rotations of single qubits are left. */
  *unentangled(circuit: Circuit, target: Target): Work<Circuit> {
    const cost = hasCostLayer(circuit) && { ...toIsing((yield* target.scaling()).cost), couplings: [] };
    const { gates } = cost ? expandCostLayers(circuit, cost) : circuit;
    return withGates(
      circuit,
      gates.filter(({ qubits }) => qubits.length === 1),
    );
  },
  *withoutCostLayer(circuit: Circuit): Work<Circuit> {
    yield circuit.gates.length * NANOSECONDS.lookup;
    return withGates(
      circuit,
      circuit.gates.filter(({ name }) => name !== 'cost'),
    );
  },
};

/** A real device may run a circuit whose noise the simulator cannot follow. Such a control is left out. */
export const unlessTooEntangled = <Result>(result: Promise<Result>): Promise<Result | undefined> =>
  result.catch((error: unknown) => (error instanceof CannotSimulate ? undefined : Promise.reject(error)));

export type ControlName = keyof typeof CONTROLS;

/** Runs each control on the simulator, in the time that is left. One that does not finish there is left out. */
export async function runControls(
  names: ControlName[],
  { circuit, training, device }: Simulation,
  { problem, target, presets, optimum }: { problem: Problem; target: Target; presets: Presets; optimum?: Int32Array },
  run: Run,
): Promise<Partial<Record<ControlName, Sampling>>> {
  const clock = run.share(1);
  const runner = new WorkRunner(clock, 0);
  const setting = { target, options: training, presets, runner, device, threadsFor: run.threadsFor.bind(run) };
  const sample = async (name: ControlName, random: Random): Promise<Sampling | undefined> => {
    const opened = await openSimulation(await runner.optional(CONTROLS[name](circuit, target)), setting);
    try {
      const task = { simulation: { ...opened, training }, target, tally: new Tally(problem, target), random };
      const { parameters } = await simulateTask(task, { clock, runner });
      if (clock.stopped !== 'done') return undefined;
      const summary = task.tally.summary(await runner.optional(findingBestProbability(task, parameters)));
      return { ...summary, final: await runner.optional(judgingCircuit(task, parameters, random, optimum)) };
    } finally {
      opened.engine.close();
    }
  };
  const controls: Partial<Record<ControlName, Sampling>> = {};
  for (const [k, name] of names.entries()) {
    if (run.stopped !== 'done' || (await clock.shouldStop())) break;
    const sampling = await unlessStopped(unlessTooEntangled(sample(name, new Random(run.seed, 3 + k))));
    if (sampling) controls[name] = sampling;
  }
  return controls;
}
