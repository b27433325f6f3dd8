// Controls: the same training on a circuit with something taken out, to show what that part contributes.
import { hasCostLayer, withGates, type Circuit } from '../../circuit/circuit.js';
import { expandCostLayers } from '../../circuit/decompose.js';
import { Random } from '../../core/random.js';
import type { Problem } from '../../problems/problem.js';
import { toIsing } from '../../qubo/ising.js';
import type { Run } from '../../solver/run.js';
import { shareOf } from '../training/pace.js';
import { scaledCost } from '../training/scaled-cost.js';
import { openSimulation, type Simulation } from '../training/simulation.js';
import { probability, Tally, type Sampling } from './tally.js';
import type { Target } from '../training/target.js';
import { simulateTask } from '../training/task.js';
import type { Presets } from '../training/settings.js';

/** The circuits of the controls, by their keys in a result's details. */
export const CONTROLS = {
  /** Of a cost layer, only the rotations of single qubits are left. */
  unentangled(circuit: Circuit, { qubo }: Target): Circuit {
    const { gates } = hasCostLayer(circuit) ? expandCostLayers(circuit, toIsing(scaledCost(qubo).cost)) : circuit;
    return withGates(
      circuit,
      gates.filter(({ qubits }) => qubits.length === 1),
    );
  },
  withoutCostLayer: (circuit: Circuit): Circuit =>
    withGates(
      circuit,
      circuit.gates.filter(({ name }) => name !== 'cost'),
    ),
};

export type ControlName = keyof typeof CONTROLS;

export const LEFT_OUT = 'A control is left out, for lack of time.';

/** Runs each control on the simulator, in the time that is left. One that does not finish there is left out. */
export async function runControls(
  names: ControlName[],
  { circuit, training }: Simulation,
  { problem, target, presets }: { problem: Problem; target: Target; presets: Presets },
  run: Run,
): Promise<Partial<Record<ControlName, Sampling>>> {
  const controls: Partial<Record<ControlName, Sampling>> = {};
  for (const [k, name] of names.entries()) {
    const clock = shareOf(run, 1);
    if (run.stopped !== 'done' || (await clock.shouldStop())) break;
    const opened = await openSimulation(CONTROLS[name](circuit, target), target, training, presets, run.threads);
    try {
      const [tally, random] = [new Tally(problem, target), new Random(run.seed, 3 + k)];
      await simulateTask({ simulation: { ...opened, training }, target, tally, random }, clock);
      if (clock.stopped === 'done') controls[name] = tally.summary(probability(opened.engine, tally.best!.state));
    } finally {
      opened.engine.close();
    }
  }
  return controls;
}
