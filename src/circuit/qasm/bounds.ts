import { InputError, type Place } from '../../core/errors.js';

/** Limits on an OpenQASM file, so that none can hang the reader or overflow the stack. */
export const BOUNDS = {
  tokens: 4_000_000,
  expressionTokens: 400,
  /** Levels of brackets, loops and gate calls. */
  nesting: 64,
  parameters: 20_000,
  /** Characters in one angle, written as an expression in the file's inputs. This bounds the work of evaluating it. */
  angleText: 2000,
  /** Statements, operands and expression tokens, counted each time that they run. */
  steps: 5_000_000,
} as const;

/** The name of the register that holds a circuit's ancillas. It follows the problem's qubits. */
export const ANCILLAS = 'ancilla';

export function refuse(at: Place, cause: string, fix: string): never {
  throw new InputError({ ...at, cause, fix });
}

export function checkNesting(level: number, at: Place): void {
  if (level <= BOUNDS.nesting) return;
  refuse(at, `this is nested more than ${BOUNDS.nesting} deep`, 'Flatten it, and look for a gate that calls itself');
}
