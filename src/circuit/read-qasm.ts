import type { Ansatz } from './ansatz.js';
import { Tokens } from './qasm/tokens.js';

/**
 * A parameterised OpenQASM program as an ansatz. Its inputs are the parameters, in the order of their declaration.
 * Faults of syntax are thrown here; those that depend on the problem's size, when the ansatz runs.
 */
export async function readQasm(text: string, file?: string): Promise<Ansatz> {
  // The parser and the interpreter import mathjs, which is slow to load.
  const { readStatements } = await import('./qasm/statements.js');
  const { Interpreter } = await import('./qasm/interpreter.js');
  const statements = readStatements(new Tokens(text, file));
  return (circuit, context) => new Interpreter(circuit, context).run(statements, { file, line: 1 });
}
