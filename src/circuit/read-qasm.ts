import { z } from 'zod';
import { checkKeys } from '../core/arguments.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/size-limits.js';
import { validate } from '../core/validate.js';
import { Circuit } from './circuit.js';
import { isBraket } from './qasm/dialects.js';
import type { Sizes } from './qasm/interpreter.js';
import { Tokens } from './qasm/tokens.js';

/**
 * A parameterised OpenQASM program as an ansatz. Its inputs are the parameters, in the order of their declaration.
 * Faults of syntax are thrown here; those that depend on the problem's size, when the ansatz runs.
 */
export async function readQasm(text: string, file?: string): Promise<(circuit: Circuit, sizes: Sizes) => void> {
  // The parser and the interpreter import mathjs, which is slow to load.
  const { readStatements } = await import('./qasm/statements.js');
  const { Interpreter } = await import('./qasm/interpreter.js');
  const statements = readStatements(new Tokens(text, file));
  return (circuit, sizes) => new Interpreter(circuit, sizes, isBraket(text)).run(statements, { file, line: 1 });
}

const sizesSchema = z.object({
  qubits: z.int().min(1).max(LIMITS.variables).optional(),
  depth: z.int().min(0).optional(),
});

/**
 * The circuit of an OpenQASM 2 or 3 program, up to a global phase. Its inputs are the parameters, in the order of their
 * declaration. `qubits` and `depth` are for a file that uses those names without defining them.
 *
 * - It reads `input`, `const`, registers, `let` with `++`, `gate` definitions, `for` loops, broadcast and slices. It ignores
 *   `barrier`, `gphase`, an opening `reset` and a final `measure`.
 * - It refuses `if`, `while`, `def`, assignment, modifiers such as `ctrl`, and includes other than stdgates.inc, qelib1.inc
 *   and tket's.
 * - Angles take `+ - * / **` and the usual functions, and `1/2` is 0.5.
 * - It takes physical qubits such as `$12`, up to as many as the problem has bits. If each is measured into a bit of its own,
 *   they take the order of those bits, which undoes a device's layout and swaps. Otherwise they go by number.
 * - A register named `ancilla`, after the problem's qubits, holds ancillas.
 * - In a file of Braket's, which includes nothing, `xy` turns the other way, as it does there.
 */
export async function fromQasm(text: string, options: { qubits?: number; depth?: number } = {}): Promise<Circuit> {
  const sizes = validate(sizesSchema, checkKeys(options, ['qubits', 'depth'], 'fromQasm').known);
  const [file, circuit] = ['OpenQASM', new Circuit(sizes.qubits ?? 0)];
  (await readQasm(validate(z.string(), text, { path: 'text' }), file))(circuit, sizes);
  if (circuit.qubits > 0) return circuit;
  throw new InputError({ file, cause: 'the program has no qubits', fix: 'Declare them, as in "qubit[4] q;"' });
}
