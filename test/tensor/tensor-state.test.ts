// A state of DMRG against its own dense vector, and the circuit that prepares it against the simulator.
import { expect, test } from 'vitest';
import { fromQasm, simulate, toQasm } from '../../src/circuit.js';
import { dot, range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { dmrg, Mpo, toCircuit } from '../../src/tensor.js';
import {
  amplitudesOf,
  bitsAt,
  denseMatrix,
  eigenvalues,
  heisenberg,
  ising,
  randomOperator,
  xyz,
} from '../support/operators.js';

const groundOf = async (sites, terms, options) => (await dmrg(Mpo.fromTerms(sites, terms), options)).state;
const state = await groundOf(7, xyz(7));
const vector = amplitudesOf(state);

function schmidtWeights(cut) {
  const rows = range(2 ** cut).map((low) => vector.filter((_, at) => at % 2 ** cut === low));
  return eigenvalues(rows.map((a) => rows.map((b) => dot(a, b)))).reverse();
}

test('expectations, marginals and entropies are those of the dense vector', () => {
  for (const seed of range(20)) {
    const terms = [...randomOperator(7, new Random(seed)), ['XY', [2, 5], 1], ['', [], 2]];
    expect(state.expectation(terms)).toBeCloseTo(
      dot(
        vector,
        denseMatrix(7, terms).map((row) => dot(row, vector)),
      ),
      11,
    );
  }
  state.marginals().forEach((chance, q) => {
    expect(chance).toBeCloseTo(sum(vector.map((value, at) => value ** 2 * ((at >> q) & 1))), 12);
    expect(state.distribution(q)[0]).toBeCloseTo(1 - chance, 12);
  });
  for (const cut of range(8))
    expect(state.entropy(cut)).toBeCloseTo(-sum(schmidtWeights(cut).map((p) => (p > 1e-16 ? p * Math.log(p) : 0))), 10);
  expect(state.entropies()).toEqual(range(6).map((bond) => state.entropy(bond + 1)));
});

test('samples follow the probabilities', () => {
  const counts = new Array(128).fill(0);
  for (const bits of state.sample(20_000, { seed: 2 })) counts[sum(bits.map((bit, q) => bit << q))]++;
  counts.forEach((count, at) => {
    const expected = 20_000 * state.probability(bitsAt(at, 7));
    expect(Math.abs(count - expected)).toBeLessThan(5 * Math.sqrt(expected) + 3);
  });
});

test('overlaps are dot products, and a truncation loses about the Schmidt weights that it drops', async () => {
  const other = await groundOf(7, ising(7));
  expect(state.overlap(other)).toBeCloseTo(dot(vector, amplitudesOf(other)), 12);
  const small = state.truncate({ bondDimension: 3 });
  const dropped = range(6).map((bond) => sum(schmidtWeights(bond + 1).slice(3)));
  expect(small.bondDimensions).toEqual([2, 3, 3, 3, 3, 2]);
  expect(small.overlap(small)).toBeCloseTo(1, 12);
  expect(1 - small.overlap(state) ** 2).toBeGreaterThanOrEqual(Math.max(...dropped) - 1e-12);
  expect(1 - small.overlap(state) ** 2).toBeLessThanOrEqual(sum(dropped));
  expect(Math.max(...state.truncate({ cutoff: 0.9 }).bondDimensions)).toBe(1);
  expect(amplitudesOf(state)).toEqual(vector);
  const shorter = await groundOf(3, ising(3));
  expect(() => state.overlap(shorter)).toThrow(/same sites/);
});

const fidelityOf = (wanted, { circuit, angles }) =>
  dot(amplitudesOf(wanted), amplitudesOf(simulate(circuit, angles))) ** 2;

test('one layer is exact up to bond dimension 2', async () => {
  for (const seed of range(40)) {
    const sites = 1 + (seed % 8);
    const terms = randomOperator(sites, new Random(seed), seed % 5 ? 'XYZN' : 'N');
    const wanted = (await groundOf(sites, terms)).truncate({ bondDimension: 2 });
    const prepared = toCircuit(wanted);
    expect([prepared.fidelity, fidelityOf(wanted, prepared)]).toEqual([expect.closeTo(1, 11), expect.closeTo(1, 11)]);
    expect(prepared.circuit.gates.filter(({ qubits }) => qubits.length > 1)).toHaveLength(2 * (sites - 1));
  }
});

test("more layers raise the fidelity, which is the simulator's, and survives OpenQASM", async () => {
  const wanted = await groundOf(8, heisenberg(8));
  let before = 0;
  for (const layers of [1, 2, 3]) {
    const prepared = toCircuit(wanted, { layers });
    expect(prepared.fidelity).toBeCloseTo(fidelityOf(wanted, prepared), 11);
    expect(prepared.fidelity).toBeGreaterThan(before);
    before = prepared.fidelity;
    const circuit = await fromQasm(toQasm(prepared.circuit, { parameters: prepared.angles }));
    expect(fidelityOf(wanted, { circuit, angles: [] })).toBeCloseTo(before, 9);
  }
  expect(before).toBeGreaterThan(0.97);
});

test('on 100 qubits the circuit has the energy of the state', async () => {
  const { state: wanted, energy } = await dmrg(Mpo.fromTerms(100, ising(100)), { bondDimension: 2, sweeps: 6 });
  const { circuit, angles } = toCircuit(wanted);
  expect(simulate(circuit, angles).expectation(ising(100))).toBeCloseTo(energy, 8);
});

test('toCircuit refuses what is not a state, and too many layers', () => {
  expect(() => toCircuit({})).toThrow(/not a matrix product state/);
  expect(() => toCircuit(state, { layers: 9 })).toThrow(/layers/);
});
