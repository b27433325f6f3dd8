import { defineCommand } from '../command.js';
import { given, input, number, text, toggle } from '../../flags/flag.js';
import { anglesFlag, loadAngles } from '../flags/angles.js';
import { accountFlags, cloudAccess } from '../flags/cloud.js';
import { readFlags } from '../../flags/problem.js';
import { loadProblem } from '../load-problem.js';
import { inform, print, warn } from '../terminal.js';
import { backendFlag, formFlags } from '../../flags/running.js';

const MOST_DRAWN = 50_000;

export const command = defineCommand({
  flags: {
    ansatz: input(text('<name or file>', "default: vqe's")),
    depth: number('<layers>', "default: vqe's"),
    angles: anglesFlag,
    qasm: toggle('print OpenQASM 3'),
    backend: {
      ...backendFlag,
      description: 'also say what this device would do to the circuit: sim:heron, sim:FILE, ibm:NAME, …',
    },
    ...accountFlags,
    ...readFlags,
    ...formFlags,
  },
  examples: [
    'circuit --ansatz efficient-su2 --depth 1',
    'circuit problem.json --ansatz mine.ts --qasm',
    'circuit problem.json --ansatz lines --backend sim:heron',
    'circuit problem.json --angles result.json --qasm',
  ],
  async action(flags, path: string | undefined) {
    const { circuitFor } = await import('../../vqe/circuits/choice.js');
    const { scaledCost } = await import('../../simulator/scaled-cost.js');
    const { hasCostLayer } = await import('../../circuit/circuit.js');
    const { circuitWarnings, freeFixedAngles, withAngles } = await import('../../circuit/parameters.js');
    const { draw } = await import('../../circuit/draw.js');
    const { toQasm } = await import('../../circuit/write-qasm.js');
    const { checkLimit } = await import('../../core/size-limits.js');
    const { problemNotes, qubitCount, toQubo } = await import('../../problems/problem.js');
    const { toIsing } = await import('../../qubo/ising.js');
    const { withQuboForm } = await import('../../problems/qubo-form.js');
    const problem = withQuboForm(await loadProblem(path, flags), given(flags, formFlags));
    if (problem.kind === 'qubo') problemNotes(problem).forEach((note) => inform(note));
    const { angles, circuit: earlier = {} } = flags.angles === undefined ? {} : await loadAngles(flags.angles);
    const { lookUpDevice } = await import('../../vqe/device/device-run.js');
    const backend = flags.backend ?? earlier.backend;
    const { device, note } =
      backend === undefined ? {} : await lookUpDevice(backend, qubitCount(problem), await cloudAccess(flags));
    const chosen = { ansatz: flags.ansatz ?? earlier.ansatz, depth: flags.depth ?? earlier.depth };
    const built = await circuitFor(problem, chosen, device);
    if (earlier.trainFixedAngles) freeFixedAngles(built);
    circuitWarnings(built).forEach((warning) => warn(warning));
    const circuit = angles ? withAngles(built, angles, flags.angles!) : built;
    const cost = hasCostLayer(circuit) ? toIsing(scaledCost(toQubo(problem).qubo).cost) : undefined;
    if (device) {
      const { figuresText, nativeFigures, noiseWarnings } = await import('../../circuit/device/noise.js');
      const { transpile } = await import('../../circuit/device/transpile.js');
      const figures = nativeFigures(transpile({ circuit, probe: new Float64Array(), cost }, device));
      // OpenQASM must stay the only thing on standard output.
      const say = flags.qasm ? inform : (line: string): void => print(`${line}\n`);
      [`On ${device.name}: ${figuresText(figures)}.`, ...(note ? [note] : [])].forEach((line) => say(line));
      noiseWarnings(device.name, figures, circuit.qubits).forEach((warning) => warn(warning));
    }
    if (process.stdout.isTTY && !flags.qasm)
      checkLimit(
        circuit.gates.length * circuit.qubits,
        MOST_DRAWN,
        'gates × qubits to draw on a terminal',
        'Give --qasm, or redirect to a file',
      );
    if (flags.penaltyScale !== undefined && !(cost && flags.qasm))
      warn('--penalty-scale has no effect, as it changes only the angles of a cost layer in OpenQASM.');
    print(
      `${(flags.qasm ? toQasm(circuit, { cost, measure: true }) : draw(circuit, process.stdout.columns)).trimEnd()}\n`,
    );
  },
});
