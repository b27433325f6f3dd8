import { z } from 'zod';
import type { Ansatz } from '../../circuit/ansatz.js';
import { Circuit, problemQubits, resize } from '../../circuit/circuit.js';
import { countGates } from '../../circuit/count-gates.js';
import type { Device } from '../../circuit/device/device.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { checkKeys, checkProblem } from '../../core/arguments.js';
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { validate } from '../../core/validate.js';
import { counted, suggest } from '../../core/wording.js';
import { countPortfolios } from '../../model/portfolios.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { qubitCount, toQubo, type Problem } from '../../problems/problem.js';
import { withQuboForm, type QuboForm } from '../../problems/qubo-form.js';
import { logFeasibleShare } from '../../qubo/feasible-share.js';
import { encodingName, holdingBits, inexpressible } from '../../qubo/holding-bits.js';
import { MOST_SUBSPACE_STATES, NANOSECONDS } from '../../simulator/defaults.js';
import { MOST_SUBSPACE_QUBITS } from '../../simulator/subspace.js';
import type { Work } from '../../core/work.js';
import { Clock } from '../../core/clock.js';
import { ADAPT, ANSATZ, DEPTHS, FEW_STATES, SMALL_DEPTH, type Depths } from '../defaults.js';
import { allowsAnneal, annealsOnCounts, trainingKeys, type TrainingOptions } from '../options.js';
import { WorkRunner } from '../training/work-runner.js';
import { grow } from './adapt.js';
import { ANSATZE, type DeclaredAnsatz } from './ansatze.js';
import { ansatzContext, canKeepBudget, hasBudget } from './context.js';

/** A built-in name, a file, a function, a finished circuit, or the text of an OpenQASM file. */
export type AnsatzChoice = string | Ansatz | Circuit | { qasm: string };

/** Why a circuit cannot keep a problem's budget, if it cannot. */
export function cannotKeepBudget(problem: Problem): string | undefined {
  if (canKeepBudget(problem)) return undefined;
  return hasBudget(problem)
    ? `a budget-preserving circuit would not keep ${encodingName(problem as TrajectoryProblem)} bits valid`
    : 'a budget-preserving circuit needs a fixed budget as the only limit';
}

/** The built-in ansatz that was chosen, if one was. Nothing is known of a user's own until it is built. */
export const builtInAnsatz = (ansatz: AnsatzChoice): DeclaredAnsatz | undefined =>
  typeof ansatz === 'string' && Object.hasOwn(ANSATZE, ansatz) ? ANSATZE[ansatz] : undefined;

export const keepsBudget = (ansatz: AnsatzChoice): boolean => builtInAnsatz(ansatz)?.traits.keepsBudget === true;

/** The bit strings that meet the budget. In unary bits there are many for each plan. */
export function budgetStates(problem: TrajectoryProblem): number {
  const share = encodingName(problem) === 'unary' ? logFeasibleShare(problem) : null;
  if (share === null) return countPortfolios(problem) ** problem.periods.length;
  return Math.round(10 ** (share + qubitCount(problem) * Math.log10(2)));
}

/** The number of states that meet the budget, if one subspace can hold them all; otherwise Infinity. */
export function subspaceStates(problem: Problem): number {
  if (problem.kind === 'qubo' || !canKeepBudget(problem) || qubitCount(problem) > MOST_SUBSPACE_QUBITS) return Infinity;
  const states = budgetStates(problem);
  return states <= MOST_SUBSPACE_STATES ? states : Infinity;
}

export interface ChosenCircuit {
  ansatz: AnsatzChoice;
  depth: number;
}

/** The ansatz and the depth, with the defaults filled in for a whole problem, or for one period of a larger one. */
export function chosenCircuit(
  problem: Problem,
  options: TrainingOptions & { ansatz?: AnsatzChoice },
  scope: 'whole' | 'period' = 'whole',
): ChosenCircuit {
  const most = allowsAnneal(options) ? FEW_STATES[scope] : MOST_SUBSPACE_STATES;
  const hasFewStates = options.engine !== 'mps' && subspaceStates(problem) <= most;
  const usual = annealsOnCounts(options) ? ANSATZ.onCounts : hasFewStates ? ANSATZ.fewStates : ANSATZ.manyStates;
  const { ansatz = usual } = options;
  const { small = SMALL_DEPTH, wide, period }: Depths = builtInAnsatz(ansatz)?.traits.depths ?? DEPTHS.usual;
  const whole = qubitCount(problem) <= MOST_SUBSPACE_QUBITS ? small : wide;
  return { ansatz, depth: options.depth ?? { whole, period }[scope] };
}

/** Why a built-in ansatz cannot be built for a problem, if it cannot. */
export function misfit(problem: Problem, ansatz: AnsatzChoice): string | undefined {
  const traits = builtInAnsatz(ansatz)?.traits;
  if (traits?.keepsBudget && !canKeepBudget(problem)) return cannotKeepBudget(problem);
  if (traits?.needsSingleBits && holdingBits(problem as TrajectoryProblem).some(({ up }) => up.length > 1))
    return `${ansatz} needs holdings of one bit: with more, no short circuit makes the even superposition of plans`;
  if (traits?.grows && qubitCount(problem) > ADAPT.mostQubits)
    return `${ansatz} simulates its circuit anew for each gate, and takes at most ${ADAPT.mostQubits} qubits`;
  return traits && traits.joins !== 'all' && problem.kind === 'qubo' ? `${ansatz} needs assets and periods` : undefined;
}

/** The ansatz that adds the parameters and the gates of a circuit. */
const copying =
  (source: Circuit): Ansatz =>
  (circuit) => {
    if (problemQubits(source) !== circuit.qubits)
      throw new InputError({
        path: 'ansatz',
        cause: `the circuit has ${counted(problemQubits(source), 'qubit')}, but the problem needs ${circuit.qubits}`,
        fix: 'Give one qubit for each bit, and add any others with circuit.ancilla()',
      });
    resize(circuit, source.qubits, source.ancillas);
    for (const parameter of source.parameters) circuit.parameter(parameter);
    for (const gate of source.gates) circuit.gates.push({ ...gate });
  };

/** A built-in ansatz by its name, the one in a file, or the function itself. */
export async function resolveAnsatz(ansatz: AnsatzChoice): Promise<Ansatz> {
  if (typeof ansatz === 'function') return ansatz;
  if (ansatz instanceof Circuit) return copying(ansatz);
  if (typeof ansatz === 'object') return readQasm(ansatz.qasm);
  if (Object.hasOwn(ANSATZE, ansatz)) return ANSATZE[ansatz];
  if (/\.\w+$/.test(ansatz)) return (await host().loadAnsatz(ansatz)) as Ansatz;
  throw new InputError({
    cause: `"${ansatz}" is neither a built-in ansatz nor a file name`,
    fix: suggest(ansatz, Object.keys(ANSATZE)),
  });
}

export function buildCircuit(problem: Problem, ansatz: Ansatz, depth: number, device?: Device): Circuit {
  const context = ansatzContext(problem, depth, device);
  const circuit = new Circuit(context.qubits);
  ansatz(circuit, context);
  return circuit;
}

/** `buildCircuit` as work. A built-in ansatz's gates are counted first; a user's own is code that is run only once. */
function* buildingCircuit(problem: Problem, ansatz: Ansatz, depth: number, device?: Device): Work<Circuit> {
  const gates = 'traits' in ansatz ? countGates(ansatz, ansatzContext(problem, depth)).gates : 0;
  yield gates * NANOSECONDS.gate;
  return buildCircuit(problem, ansatz, depth, device);
}

/** Builds an ansatz's circuit, and grows it if it is of that kind, in the time that a runner has. */
export async function makeCircuit(
  problem: Problem,
  ansatz: Ansatz,
  depth: number,
  runner = new WorkRunner(new Clock()),
  device?: Device,
): Promise<Circuit> {
  const circuit = await runner.essential(buildingCircuit(problem, ansatz, depth, device));
  if ((ansatz as Partial<DeclaredAnsatz>).traits?.grows) await grow(circuit, toQubo(problem).qubo, depth, runner.clock);
  return circuit;
}

/** The circuit that `vqe` would train on a problem. */
export async function ansatzCircuit(
  given: Problem,
  options: { ansatz?: AnsatzChoice; depth?: number } & Pick<QuboForm, 'encoding'> = {},
): Promise<Circuit> {
  checkProblem(given);
  const { encoding, ...known } = checkKeys(options, ['ansatz', 'depth', 'encoding'], 'ansatzCircuit').known;
  return circuitFor(withQuboForm(given, { encoding }), known);
}

/** With a device, the default ansatz is that of training on it. */
export async function circuitFor(
  problem: Problem,
  { ansatz, depth }: Partial<ChosenCircuit>,
  device?: Device,
): Promise<Circuit> {
  const unfit = problem.kind === 'trajectory' && inexpressible(problem);
  if (unfit) throw new InputError({ cause: unfit, fix: 'Choose another --encoding' });
  const chosen = chosenCircuit(problem, {
    ...validate(z.object(trainingKeys), { depth, train: device && 'device' }),
    ansatz,
  });
  const cause = misfit(problem, chosen.ansatz);
  if (cause) throw new InputError({ cause, fix: 'Choose another ansatz' });
  return makeCircuit(problem, await resolveAnsatz(chosen.ansatz), chosen.depth, undefined, device);
}
