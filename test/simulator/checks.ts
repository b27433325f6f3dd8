import { expect } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { energy } from '../../src/qubo/qubo.js';
import { plainState } from '../support/plain-statevector.js';
import { bitsOf, randomQubo } from '../support/problems.js';

export const close = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));

export function valueAt(engine, point, alpha = 1) {
  engine.prepare(point);
  return engine.expectation(alpha);
}

/** Checks amplitudes against the plain simulator, the mean and CVaR of a random cost, and every entry of their gradients. */
export function expectAgreement(engine, { circuit, point }, seed, alphas = [1, 0.3]) {
  const { qubits } = circuit;
  const { qubo } = randomQubo(qubits, seed);
  const energies = range(2 ** qubits).map((state) => energy(qubo, bitsOf(state, qubits)));
  const { re, im } = plainState(circuit, point, (state) => energies[state]);
  engine.setCost(qubo);
  engine.prepare(point);
  const error = (state) =>
    Math.hypot(engine.amplitude(BigInt(state))[0] - re[state], engine.amplitude(BigInt(state))[1] - im[state]);
  expect(energies.reduce((worst, _, state) => Math.max(worst, error(state)), 0)).toBeLessThan(1e-12);

  const ascending = range(2 ** qubits).sort((a, b) => energies[a] - energies[b]);
  for (const alpha of alphas) {
    let left = alpha;
    const tail = ascending.map((state) => {
      const taken = Math.min(left, re[state] ** 2 + im[state] ** 2);
      left -= taken;
      return taken * energies[state];
    });
    expect(valueAt(engine, point, alpha)).toBeCloseTo(sum(tail) / alpha, 10);
    const { gradient } = engine.gradient(alpha);
    const step = 1e-7;
    const shifted = (k, by) => valueAt(engine, point.with(k, point[k] + by), alpha);
    const differences = point.map((_, k) => (shifted(k, step) - shifted(k, -step)) / (2 * step));
    expect([...gradient]).toEqual(close(differences, 4));
  }
}
