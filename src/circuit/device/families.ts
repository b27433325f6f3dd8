// Devices generated from the lattices of IBM's families. Every qubit and coupler has the medians of one calibration, from
// the snapshots in github.com/Qiskit/qiskit-ibm-runtime at commit 73514f0. So none is dead, and none is better than another.
import { range } from '../../core/arrays.js';
import { USUAL_REST_SECONDS, type Device, type QubitFigures } from './device.js';

/** Rows of qubits, each from its first column to its last, joined at some columns through one qubit more. */
function heavyHex(rows: [first: number, last: number][], bridgesAfter: (row: number) => number[]): number[][] {
  const pairs: number[][] = [];
  let next = 0;
  rows.forEach(([first, last], row) => {
    const [start, columns] = [next, row + 1 < rows.length ? bridgesAfter(row) : []];
    const bridge = start + last - first + 1;
    next = bridge + columns.length;
    for (let qubit = start; qubit + 1 < bridge; qubit++) pairs.push([qubit, qubit + 1]);
    columns.forEach((column, k) =>
      pairs.push([start + column - first, bridge + k], [bridge + k, next + column - rows[row + 1][0]]),
    );
  });
  return pairs;
}

const everyFourth = (first: number): number[] => range(4).map((k) => first + 4 * k);

const grid = (rows: number, columns: number): number[][] =>
  range(rows * columns).flatMap((qubit) => [
    ...((qubit + 1) % columns > 0 ? [[qubit, qubit + 1]] : []),
    ...(qubit < (rows - 1) * columns ? [[qubit, qubit + columns]] : []),
  ]);

interface Family extends Pick<Device, 'entangler' | 'restSeconds'> {
  /** The calibration that its medians are from. */
  source: string;
  pairs: () => number[][];
  qubit: QubitFigures;
  coupler: { error: number; seconds: number };
}

// prettier-ignore
export const FAMILIES: Record<string, Family> = {
  heron: {
    source: 'ibm_fez on 2025-02-26', entangler: 'cz', restSeconds: USUAL_REST_SECONDS,
    pairs: () => heavyHex(range(8).map(() => [0, 15]), (row) => everyFourth(row % 2 === 0 ? 3 : 1)),
    qubit: { misread: [0.0039, 0.0115], t1: 145e-6, t2: 88e-6, pulseError: 2.3e-4, pulseSeconds: 24e-9, readoutSeconds: 1560e-9 },
    coupler: { error: 0.0039, seconds: 84e-9 },
  },
  eagle: {
    source: 'ibm_sherbrooke on 2025-02-26', entangler: 'ecr', restSeconds: USUAL_REST_SECONDS,
    pairs: () => heavyHex(range(7).map((row) => [row === 6 ? 1 : 0, row === 0 ? 13 : 14]), (row) => everyFourth(row % 2 === 0 ? 0 : 2)),
    qubit: { misread: [0.0205, 0.0137], t1: 278e-6, t2: 170e-6, pulseError: 2.4e-4, pulseSeconds: 57e-9, readoutSeconds: 1216e-9 },
    coupler: { error: 0.0078, seconds: 533e-9 },
  },
  nighthawk: {
    source: 'ibm_miami on 2026-04-17', entangler: 'cz', restSeconds: 4000e-6,
    pairs: () => grid(12, 10),
    qubit: { misread: [0.0158, 0.02], t1: 330e-6, t2: 242e-6, pulseError: 2e-4, pulseSeconds: 32e-9, readoutSeconds: 2400e-9 },
    coupler: { error: 0.003, seconds: 138e-9 },
  },
};

/** An `ecr` goes from the lower qubit to the higher, and a `cz` both ways. */
export function generatedDevice(name: string): Device {
  const { entangler, restSeconds, pairs, qubit, coupler } = FAMILIES[name];
  const directed = pairs().flatMap((pair) => (entangler === 'cz' ? [pair, pair.toReversed()] : [pair]));
  return {
    name,
    entangler,
    restSeconds,
    couplers: directed.map(([from, to]) => ({ from, to, ...coupler })),
    qubits: range(1 + Math.max(...directed.flat())).map(() => qubit),
  };
}
