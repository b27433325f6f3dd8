// The mean of a sum of strings. Strings that begin alike share the work, and each costs only the sites that it spans.
import { range, sum } from '../core/arrays.js';
import type { WeightedString } from '../state/observable.js';
import type { LetterEntry } from './letters.js';
import { addScaled } from './matrices.js';
import { transfer, type Canonical, type Tensor } from './mps.js';

function applied(entries: LetterEntry[], tensor: Tensor): Tensor {
  const { left, levels, right, values } = tensor;
  const out = new Float64Array(values.length);
  for (const [bra, ket, value] of entries) {
    for (let l = 0; l < left; l++) {
      const from = (l * levels + ket) * right;
      addScaled(out, value, values.subarray(from, from + right), (l * levels + bra) * right);
    }
  }
  return { ...tensor, values: out };
}

function diagonalMatrix(entries: number[]): Float64Array {
  const matrix = new Float64Array(entries.length ** 2);
  entries.forEach((entry, k) => (matrix[k * (entries.length + 1)] = entry));
  return matrix;
}

/** Strings whose first `depth` operators are the same, and are in `environment`, which lies to the left of `site`. */
interface Branch {
  strings: WeightedString[];
  depth: number;
  site: number;
  environment?: Float64Array;
}

/** The strings are in real form, and their `qubits` are places along the chain. */
export function meanOf(
  { tensors, weights }: Canonical,
  strings: WeightedString[],
  entriesOf: (letter: string, site: number) => LetterEntry[],
): number {
  let total = 0;
  const branches: Branch[] = [{ strings, depth: 0, site: 0 }];
  for (let branch; (branch = branches.pop());) {
    const { depth } = branch;
    let { site, environment } = branch;
    const groups = new Map<string, WeightedString[]>();
    const size = tensors[site]?.left ?? 1;
    // To the right all is canonical, so a finished string's mean is the trace.
    const trace = environment ? sum(range(size).map((k) => environment![k * (size + 1)])) : 1;
    for (const string of branch.strings) {
      if (string.qubits.length === depth) total += string.weight * trace;
      else {
        const key = `${string.letters[depth]}${string.qubits[depth]}`;
        if (!groups.get(key)?.push(string)) groups.set(key, [string]);
      }
    }
    for (const group of [...groups.values()].sort(([a], [b]) => a.qubits[depth] - b.qubits[depth])) {
      const next = group[0].qubits[depth];
      for (; environment && site < next; site++) environment = transfer(environment, tensors[site], tensors[site]);
      const ket = applied(entriesOf(group[0].letters[depth], next), tensors[next]);
      const grown = transfer(environment ?? diagonalMatrix(weights[next]), tensors[next], ket);
      branches.push({ strings: group, depth: depth + 1, site: next + 1, environment: grown });
    }
  }
  return total;
}
