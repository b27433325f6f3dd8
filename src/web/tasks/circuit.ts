// The circuit of the Ansatz view, before it is trained.
import type { Ansatz, AnsatzContext } from '../../circuit/ansatz.js';
import { draw } from '../../circuit/draw.js';
import { readQasm } from '../../circuit/read-qasm.js';
import { unknownName } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { prepare } from '../../problems/prepare.js';
import { ANSATZE } from '../../vqe/circuits/ansatze.js';
import { ansatzCircuit } from '../../vqe/circuits/choice.js';
import { replay, type Recording } from '../sandbox/recording.js';
import { LANGUAGES } from '../settings/examples.js';
import type { Values } from '../settings/field.js';
import { ANSATZ_PROBLEM, DEPTH, GROUPING } from '../settings/fields.js';
import { optionsOf, type Options } from '../settings/options.js';
import { loadPrices, type Source } from './prices.js';

export interface CircuitInput {
  source: Source;
  values: Values;
  /** The gates that the user's JavaScript made in the sandbox. That code never runs here. */
  recording?: Recording;
}

export interface Drawing {
  summary: string;
  /** Absent if the circuit is too large to draw. */
  text?: string;
}

/** Gates × qubits. */
const MOST_DRAWN = 20_000;

export const ansatzNames = async (): Promise<string[]> => Object.keys(ANSATZE);

export const ansatzModel = ({ source, values }: CircuitInput): Options => ({
  ...optionsOf(ANSATZ_PROBLEM, values),
  ...optionsOf(GROUPING, source.values),
});

let last: { prices: unknown; key: string; problem: TrajectoryProblem } | undefined;

/** A worker keeps the problem that it built last, since each keystroke needs it. */
export async function ansatzProblem(input: CircuitInput): Promise<TrajectoryProblem> {
  const { prices } = await loadPrices(input.source);
  const key = JSON.stringify(ansatzModel(input));
  if (last?.prices !== prices || last.key !== key) last = { prices, key, problem: prepare(prices, ansatzModel(input)) };
  return last.problem;
}

export async function chosenAnsatz({ values, recording }: CircuitInput): Promise<string | Ansatz> {
  if (recording) return replay(recording);
  if (values.ansatz === 'openqasm') return readQasm(values.openqasm, LANGUAGES.openqasm.file);
  if (Object.hasOwn(ANSATZE, values.ansatz)) return values.ansatz;
  throw unknownName(values.ansatz, 'an ansatz', Object.keys(ANSATZE));
}

/** What an ansatz is told of the problem. It holds counts of qubits, and no prices. */
export async function context(input: CircuitInput): Promise<AnsatzContext> {
  let told: AnsatzContext;
  await ansatzCircuit(await ansatzProblem(input), {
    ...optionsOf([DEPTH], input.values),
    ansatz: (_, given) => void (told = given),
  });
  return told!;
}

export async function drawing(input: CircuitInput): Promise<Drawing> {
  const circuit = await ansatzCircuit(await ansatzProblem(input), {
    ...optionsOf([DEPTH], input.values),
    ansatz: await chosenAnsatz(input),
  });
  const { qubits, gates, parameters } = circuit;
  return {
    summary: [counted(qubits, 'qubit'), counted(gates.length, 'gate'), counted(parameters.length, 'parameter')].join(
      ', ',
    ),
    text: gates.length * qubits > MOST_DRAWN ? undefined : draw(circuit, Infinity),
  };
}
