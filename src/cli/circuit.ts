import { draw } from '../circuit/draw.js';
import { toQasm } from '../circuit/write-qasm.js';
import { checkLimit } from '../core/size-limits.js';
import { toQubo } from '../problems/problem.js';
import { toIsing } from '../qubo/ising.js';
import { ansatzCircuit } from '../vqe/circuits.js';
import { scaledCost } from '../vqe/scaled-cost.js';
import type { Flags } from './flag-kinds.js';
import { loadProblem } from './load-problem.js';
import { print } from './terminal.js';

const MOST_DRAWN = 50_000;

export async function run(flags: Flags, path?: string): Promise<void> {
  const problem = await loadProblem(path, flags);
  const circuit = await ansatzCircuit(problem, { ansatz: flags.ansatz, depth: flags.depth });
  if (process.stdout.isTTY && !flags.qasm)
    checkLimit(
      circuit.gates.length * circuit.qubits,
      MOST_DRAWN,
      'gates × qubits to draw on a terminal',
      'Give --qasm, or redirect to a file',
    );
  const cost = circuit.gates.some(({ name }) => name === 'cost')
    ? toIsing(scaledCost(toQubo(problem).qubo).cost)
    : undefined;
  print(
    `${(flags.qasm ? toQasm(circuit, { cost, measure: true }) : draw(circuit, process.stdout.columns)).trimEnd()}\n`,
  );
}
