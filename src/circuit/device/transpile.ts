// Lays a circuit out, routes it, and writes it in a device's own gates. The angles are filled in later, so that a training
// does this only once.
import { hasCostLayer } from '../circuit.js';
import { decompose } from '../decompose.js';
import type { GateName } from '../gates.js';
import { adjoint, type Matrix2 } from '../matrix.js';
import { matrixOf, Turn } from '../turn.js';
import type { BoundCircuit } from './backend.js';
import type { Coupler, Device } from './device.js';
import { graphOf } from './graph.js';
import { route } from './routing.js';

/** All the one-qubit gates of a physical qubit between two entanglers, or one entangler. */
export type NativeStep = { qubit: number; turn: Turn } | Coupler;

export interface NativeCircuit {
  device: Device;
  steps: NativeStep[];
  /** The physical qubit that is measured into each bit. */
  measured: number[];
  twoQubitGates: number;
  /** The most two-qubit gates that must run one after another. */
  depth: number;
}

const [H, X, S_DAGGER, SX_DAGGER] = [matrixOf('h'), matrixOf('x'), matrixOf('sdg'), adjoint(matrixOf('sx'))];

function nativeCircuit({ circuit, cost }: BoundCircuit, device: Device): NativeCircuit {
  const { gates, final } = route(decompose(circuit, cost).gates, circuit.qubits, graphOf(device));
  const directed = new Map(device.couplers.map((coupler) => [`${coupler.from} ${coupler.to}`, coupler]));
  const [steps, depths, isEcr] = [[] as NativeStep[], new Map<number, number>(), device.entangler === 'ecr'];
  const pending = new Map<number, Turn>();
  const turnOf = (qubit: number): Turn => pending.get(qubit) ?? pending.set(qubit, new Turn()).get(qubit)!;
  const accumulate = (matrix: Matrix2, ...qubits: number[]): void => qubits.forEach((q) => turnOf(q).add(matrix));
  const flush = (qubit: number): void => {
    if (!turnOf(qubit).isIdentity) steps.push({ qubit, turn: turnOf(qubit) });
    pending.delete(qubit);
  };
  const cx = (control: number, target: number): void => {
    const coupler = directed.get(`${control} ${target}`);
    if (!coupler) {
      accumulate(H, control, target);
      cx(target, control);
      return accumulate(H, control, target);
    }
    if (isEcr) accumulate(S_DAGGER, control);
    accumulate(isEcr ? SX_DAGGER : H, target);
    [control, target].forEach(flush);
    steps.push(coupler);
    const depth = 1 + Math.max(depths.get(control) ?? 0, depths.get(target) ?? 0);
    depths.set(control, depth).set(target, depth);
    if (isEcr) accumulate(X, control);
    else accumulate(H, target);
  };
  for (const { name, qubits, angle } of gates) {
    if (name === 'cx') cx(qubits[0], qubits[1]);
    else turnOf(qubits[0]).addGate(name as GateName, angle);
  }
  final.forEach(flush);
  const twoQubitGates = steps.filter((step) => !('turn' in step)).length;
  return { device, steps, measured: final, twoQubitGates, depth: Math.max(0, ...depths.values()) };
}

/** The calibration of a circuit's readout: every qubit that it measures is set to `bit`. */
const calibration = ({ device, measured }: NativeCircuit, bit: number): NativeCircuit => ({
  ...{ device, measured, twoQubitGates: 0, depth: 0 },
  steps: bit === 0 ? [] : measured.map((qubit) => ({ qubit, turn: new Turn().add(X) })),
});

/** By circuit, or by the cost of its cost layers: each device's native circuit, and its two calibrations. */
const known = new WeakMap<object, { circuit: object; forms: NativeCircuit[] }[]>();

/** The circuit must not be changed afterwards, since what was worked out for it is kept. */
export function transpile(bound: BoundCircuit, device: Device): NativeCircuit {
  const { circuit, probe, cost } = bound;
  const key = (hasCostLayer(circuit) && cost) || circuit;
  const entries = known.get(key) ?? known.set(key, []).get(key)!;
  let entry = entries.find((each) => each.circuit === circuit && each.forms[0].device === device);
  if (!entry) {
    const native = nativeCircuit(bound, device);
    entries.push((entry = { circuit, forms: [calibration(native, 0), calibration(native, 1), native] }));
  }
  return entry.forms[typeof probe === 'number' ? probe : 2];
}
