import type { Circuit } from '../../src/circuit/circuit.js';
import type { GateName } from '../../src/circuit/gates.js';

export interface State {
  re: Float64Array;
  im: Float64Array;
}

/** A real number, or a real and an imaginary part. */
type Entry = number | [number, number];
/** As in a textbook, the gate's first qubit is the highest bit of the row and column numbers. */
type Matrix = Entry[][];

const i = (size: number): Entry => [0, size];
const phase = (angle: number): Entry => [Math.cos(angle), Math.sin(angle)];

const diagonal = (...entries: Entry[]): Matrix =>
  entries.map((entry, row) => entries.map((_, column) => (row === column ? entry : 0)));

// prettier-ignore
const controlled = ([[a, b], [c, d]]: Matrix): Matrix => [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, a, b], [0, 0, c, d]];

// prettier-ignore
function textbookMatrix(name: GateName, theta: number): Matrix {
  const [c, s, r] = [Math.cos(theta / 2), Math.sin(theta / 2), Math.SQRT1_2];
  switch (name) {
    case 'h': return [[r, r], [r, -r]];
    case 'x': return [[0, 1], [1, 0]];
    case 'y': return [[0, i(-1)], [i(1), 0]];
    case 'z': return diagonal(1, -1);
    case 's': return diagonal(1, i(1));
    case 'sdg': return diagonal(1, i(-1));
    case 't': return diagonal(1, phase(Math.PI / 4));
    case 'tdg': return diagonal(1, phase(-Math.PI / 4));
    case 'sx': return [[[0.5, 0.5], [0.5, -0.5]], [[0.5, -0.5], [0.5, 0.5]]];
    case 'rx': return [[c, i(-s)], [i(-s), c]];
    case 'ry': return [[c, -s], [s, c]];
    case 'rz': return diagonal(phase(-theta / 2), phase(theta / 2));
    case 'p': return diagonal(1, phase(theta));
    case 'cx': return controlled(textbookMatrix('x', theta));
    case 'cy': return controlled(textbookMatrix('y', theta));
    case 'cz': return controlled(textbookMatrix('z', theta));
    case 'crx': return controlled(textbookMatrix('rx', theta));
    case 'cry': return controlled(textbookMatrix('ry', theta));
    case 'crz': return controlled(textbookMatrix('rz', theta));
    case 'cp': return controlled(textbookMatrix('p', theta));
    case 'swap': return [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]];
    case 'rxx': return [[c, 0, 0, i(-s)], [0, c, i(-s), 0], [0, i(-s), c, 0], [i(-s), 0, 0, c]];
    case 'ryy': return [[c, 0, 0, i(s)], [0, c, i(-s), 0], [0, i(-s), c, 0], [i(s), 0, 0, c]];
    case 'rzz': return diagonal(phase(-theta / 2), phase(theta / 2), phase(theta / 2), phase(-theta / 2));
    case 'xy': return [[1, 0, 0, 0], [0, c, i(-s), 0], [0, i(-s), c, 0], [0, 0, 0, 1]];
    case 'givens': return [[1, 0, 0, 0], [0, c, s, 0], [0, -s, c, 0], [0, 0, 0, 1]];
    case 'carry': {
      const matrix = diagonal(1, 1, 1, c, c, 1, 1, 1);
      matrix[0b011][0b100] = s;
      matrix[0b100][0b011] = -s;
      return matrix;
    }
    case 'cgivens': {
      const matrix = diagonal(1, 1, 1, 1, 1, c, c, 1);
      matrix[0b101][0b110] = s;
      matrix[0b110][0b101] = -s;
      return matrix;
    }
  }
}

/** to[target] += entry · from[source] */
function accumulate(to: State, target: number, entry: Entry, from: State, source: number): void {
  const [re, im] = typeof entry === 'number' ? [entry, 0] : entry;
  to.re[target] += re * from.re[source] - im * from.im[source];
  to.im[target] += re * from.im[source] + im * from.re[source];
}

/** The state that a circuit makes from |0…0⟩, one dense matrix at a time. Qubit q is bit q of the index. */
export function plainState(
  circuit: Circuit,
  parameters: ArrayLike<number>,
  energyOf?: (basisState: number) => number,
): State {
  const size = 2 ** circuit.qubits;
  const zeros = (): State => ({ re: new Float64Array(size), im: new Float64Array(size) });
  let state = zeros();
  state.re[0] = 1;
  for (const { name, qubits, angle } of circuit.gates) {
    const theta = angle?.value(parameters) ?? 0;
    const next = zeros();
    if (name === 'cost') {
      if (!energyOf) throw new Error('A cost gate needs energyOf');
      for (let index = 0; index < size; index++) accumulate(next, index, phase(-theta * energyOf(index)), state, index);
    } else {
      const matrix = textbookMatrix(name, theta);
      const withBits = (index: number, bits: number) =>
        qubits.reduce((sum, q, k) => (sum & ~(1 << q)) | (((bits >> (qubits.length - 1 - k)) & 1) << q), index);
      for (let index = 0; index < size; index++) {
        const row = qubits.reduce((bits, q) => 2 * bits + ((index >> q) & 1), 0);
        matrix[row].forEach((entry, column) => accumulate(next, index, entry, state, withBits(index, column)));
      }
    }
    state = next;
  }
  return state;
}

const LETTERS: Record<string, Matrix> = {
  I: diagonal(1, 1),
  X: textbookMatrix('x', 0),
  Y: textbookMatrix('y', 0),
  Z: diagonal(1, -1),
  N: diagonal(0, 1),
};

/** The mean of a list of terms `[letters, qubits, coefficient]`, one letter at a time. */
export function plainMean(state: State, terms: [string, number[], number][]): number {
  const size = state.re.length;
  let total = 0;
  for (const [letters, qubits, coefficient] of terms) {
    const acted = qubits.reduce((before, qubit, k) => {
      const next = { re: new Float64Array(size), im: new Float64Array(size) };
      for (let index = 0; index < size; index++) {
        LETTERS[letters[k]][(index >> qubit) & 1].forEach((entry, column) =>
          accumulate(next, index, entry, before, (index & ~(1 << qubit)) | (column << qubit)),
        );
      }
      return next;
    }, state);
    for (let index = 0; index < size; index++)
      total += coefficient * (state.re[index] * acted.re[index] + state.im[index] * acted.im[index]);
  }
  return total;
}
