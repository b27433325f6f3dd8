// The circuit of the Ansatz view, before it is trained.
import type { Ansatz, AnsatzContext } from '../../circuit/ansatz.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { Device } from '../../circuit/device/device.js';
import { figuresText, nativeFigures } from '../../circuit/device/noise.js';
import { isSimulated, simulatedDevice } from '../../circuit/device/simulated.js';
import { transpile } from '../../circuit/device/transpile.js';
import { hasCostLayer } from '../../circuit/circuit.js';
import { drawSvg } from '../../circuit/draw-svg.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { InputError, unknownName } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { given, text, type Values } from '../../flags/flag.js';
import { dynamicFlags } from '../../flags/model.js';
import { sourceFlags } from '../../flags/prices.js';
import { formFlags, runFlags, setFlag, solverFlags } from '../../flags/running.js';
import { parseSettings } from '../../flags/settings.js';
import { loadOptions } from '../../flags/values.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { prepare } from '../../problems/prepare.js';
import type { Problem } from '../../problems/problem.js';
import { withQuboForm } from '../../problems/qubo-form.js';
import { narrowerProblems } from '../../study/ansatze/narrower.js';
import { ANSATZE } from '../../vqe/circuits/ansatze.js';
import { circuitFor } from '../../vqe/circuits/choice.js';
import { replay, type Evaluation } from '../sandbox/recording.js';
import { CALIBRATED } from '../settings/ansatz.js';
import { LANGUAGES } from '../settings/examples.js';
import type { Request } from '../settings/request.js';
import { Command } from './command.js';

export const PREPARE_FLAGS = { ...sourceFlags, size: text('<size>', ''), ...dynamicFlags };
export const SOLVE_FLAGS = { ...solverFlags, ...formFlags, ...runFlags, set: setFlag('<key=value>', '') };
export const CIRCUIT_FLAGS = { ...PREPARE_FLAGS, ...SOLVE_FLAGS };

export interface CircuitRequest extends Request {
  /** The gates that the user's JavaScript made in the sandbox. That code never runs here. */
  evaluation?: Evaluation;
}

export interface Drawing {
  summary: string;
  svg: string;
}

/** How much of a large circuit is drawn in the page. */
const CORNER = { qubits: 32, columns: 60 };

export const ansatzNames = async (): Promise<string[]> => Object.keys(ANSATZE);

let last: { prices: unknown; key: string; problem: TrajectoryProblem } | undefined;

/** The problem that `prepare` writes. A worker keeps the last one, since each keystroke needs it. */
export async function preparedProblem(command: Command<typeof CIRCUIT_FLAGS>): Promise<TrajectoryProblem> {
  const prices = await command.prices();
  const { values, workspace } = command;
  const model = { size: values.size, ...(await loadOptions(workspace, values, dynamicFlags, prices)) };
  const key = JSON.stringify(model);
  if (last?.prices !== prices || last.key !== key) last = { prices, key, problem: prepare(prices, model) };
  return last.problem;
}

export async function chosenAnsatz({ typed, code, evaluation }: CircuitRequest): Promise<string | Ansatz> {
  const name = String(typed.ansatz);
  if (evaluation) return replay(evaluation);
  if (code !== undefined) return readQasm(code, LANGUAGES.openqasm.file);
  if (Object.hasOwn(ANSATZE, name)) return name;
  throw unknownName(name, 'an ansatz', Object.keys(ANSATZE), { path: 'ansatz' });
}

export async function chosenDevice({ backend }: Values<typeof solverFlags>): Promise<Device | undefined> {
  if (backend === undefined) return undefined;
  if (isSimulated(backend)) return (await simulatedDevice(backend)).device;
  throw backend === CALIBRATED
    ? new InputError({
        path: 'backend',
        cause: 'there is no calibration file',
        fix: 'Give one, or choose another device',
        remedies: [{ setting: 'calibration' }],
      })
    : new InputError({ path: 'backend', cause: 'the page reaches no real device', fix: 'Choose a simulated one' });
}

/** The problem of a request, its device, and the way to build an ansatz's circuit on any problem at the request's depth. */
async function opened(request: Request): Promise<{
  problem: Problem;
  device?: Device;
  build(problem: Problem, ansatz: string | Ansatz): Promise<Circuit>;
}> {
  const command = new Command('circuit', CIRCUIT_FLAGS, request);
  const problem = withQuboForm(await preparedProblem(command), given(command.values, formFlags));
  const [device, { depth }] = [await chosenDevice(command.values), parseSettings(command.values.set)];
  return {
    problem,
    device,
    build: (own, ansatz) => circuitFor(own, { ansatz, depth: depth as number | undefined }, device),
  };
}

/** What an ansatz is told of the problem, and then of the narrower ones on which it is diagnosed. They hold no prices. */
export async function contexts(request: Request): Promise<AnsatzContext[]> {
  const { problem, build } = await opened(request);
  const told: AnsatzContext[] = [];
  for (const own of [problem, ...narrowerProblems(problem)])
    await build(own, (_, context) => void told.push({ ...context }));
  return told;
}

export async function drawing(request: CircuitRequest): Promise<Drawing> {
  const { problem, device, build } = await opened(request);
  const circuit = await build(problem, await chosenAnsatz(request));
  const { qubits, gates, parameters } = circuit;
  const counts = [counted(qubits, 'qubit'), counted(gates.length, 'gate'), counted(parameters.length, 'parameter')];
  // Routing a cost layer takes too long for each keystroke, so its figures wait for the training.
  const native =
    device && !hasCostLayer(circuit) && nativeFigures(transpile({ circuit, probe: new Float64Array() }, device));
  return {
    summary: `${counts.join(', ')}.${native ? ` On ${device.name}: ${figuresText(native)}.` : ''}`,
    svg: drawSvg(circuit, CORNER),
  };
}
