// Groups a circuit's gates into stages that take one pass over the state each, and differentiates the fused gates.
import type { Angle } from '../circuit/angle.js';
import type { Circuit } from '../circuit/circuit.js';
import { actionMatrix, GATES, type Gate, type TwoLevel } from '../circuit/gates.js';
import { adjoint, IDENTITY, isReal, multiply, type Matrix2 } from '../circuit/matrix.js';
import { SHORTEST_CNOT_RUN } from './defaults.js';

/** Consecutive gates that mix the same two basis patterns of the same qubits, to be applied as one 2 × 2 matrix. */
export interface Fused {
  qubits: number[];
  /** The two patterns as basis states of the whole circuit, with 0 on every other qubit. */
  patterns: [number, number];
  actions: { action: TwoLevel; angle?: Angle }[];
}

export type Stage =
  /** A layer is one-qubit gates on distinct qubits, ascending. A single is one two-level action of a larger gate. */
  | { kind: 'layer' | 'single'; members: Fused[] }
  | { kind: 'permutation'; gates: Gate[] }
  | { kind: 'cost'; angle: Angle };

export function fusedActions({ name, qubits, angle }: Gate): Fused[] {
  if (name === 'cost') return [];
  const place = (pattern: number): number =>
    qubits.reduce((state, qubit, k) => state + ((pattern >> k) & 1) * 2 ** qubit, 0);
  return GATES[name].actions.map((action: TwoLevel) => ({
    qubits,
    patterns: [place(action.patterns[0]), place(action.patterns[1])],
    actions: [{ action, angle }],
  }));
}

export function gateNames(gates: Gate[]): Gate['name'][] {
  const names = new Set<Gate['name']>();
  for (const { name } of gates) names.add(name);
  return [...names];
}

/** Whether a circuit keeps every amplitude real. */
export function isRealCircuit({ gates }: Pick<Circuit, 'gates'>): boolean {
  return gateNames(gates).every(
    (name) => name !== 'cost' && GATES[name].actions.every((action: TwoLevel) => isReal(actionMatrix(action, 1))),
  );
}

/** The stages of some gates, which are made as they are needed. */
export function* fuse(gates: Iterable<Gate>): Generator<Stage> {
  // At most one of these two is being gathered.
  let [layer, run] = [[] as Fused[], [] as Gate[]];
  const gathered = (): Stage[] => {
    const [members, cnots] = [layer, run];
    [layer, run] = [[], []];
    if (members.length > 0) return [{ kind: 'layer', members: members.sort((a, b) => a.qubits[0] - b.qubits[0]) }];
    return cnots.length < SHORTEST_CNOT_RUN ? cnots.flatMap(singles) : [{ kind: 'permutation', gates: cnots }];
  };
  for (const gate of gates) {
    const [inLayer, inRun] = [gate.qubits.length === 1, gate.name === 'cx'];
    if ((layer.length > 0 && !inLayer) || (run.length > 0 && !inRun)) yield* gathered();
    if (inRun) run.push(gate);
    else if (inLayer) {
      const [added] = fusedActions(gate);
      const same = layer.find(({ qubits }) => qubits[0] === gate.qubits[0]);
      if (same) same.actions.push(...added.actions);
      else layer.push(added);
    } else if (gate.name === 'cost') yield { kind: 'cost', angle: gate.angle! };
    else yield* singles(gate);
  }
  yield* gathered();
}

const singles = (gate: Gate): Stage[] => fusedActions(gate).map((fused) => ({ kind: 'single', members: [fused] }));

export function fusedMatrix({ actions }: Fused, parameters: ArrayLike<number>): Matrix2 {
  return actions
    .map(({ action, angle }) => actionMatrix(action, angle?.value(parameters) ?? 0))
    .reduce((product, next) => multiply(next, product));
}

export const realEntries = (matrix: Matrix2): number[] => [matrix[0], matrix[2], matrix[4], matrix[6]];

export function addDerivative(
  gradient: Float64Array,
  angle: Angle,
  parameters: ArrayLike<number>,
  byAngle: number,
): void {
  for (const [k, derivative] of angle.derivatives(parameters)) gradient[k] += derivative * byAngle;
}

/**
 * Adds a fused gate's part of the gradient. `overlaps` is Im⟨λ|P|ψ⟩ just after it, for P = |0⟩⟨0|, |1⟩⟨1|, X and Y.
 * An action with generator G, followed by V, contributes Im⟨λ|V G V†|ψ⟩.
 */
export function addFusedGradient(
  gradient: Float64Array,
  { actions }: Fused,
  parameters: ArrayLike<number>,
  overlaps: number[],
): void {
  let later = IDENTITY;
  for (let k = actions.length - 1; k >= 0; k--) {
    const { action, angle } = actions[k];
    if (angle && 'generator' in action) {
      const g = later === IDENTITY ? action.generator : multiply(multiply(later, action.generator), adjoint(later));
      addDerivative(
        gradient,
        angle,
        parameters,
        g[0] * overlaps[0] + g[6] * overlaps[1] + g[4] * overlaps[2] + g[5] * overlaps[3],
      );
    }
    if (k > 0) later = multiply(later, actionMatrix(action, angle?.value(parameters) ?? 0));
  }
}
