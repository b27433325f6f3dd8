import { sum } from '../core/arrays.js';
import { toIsing } from '../qubo/ising.js';
import { expand, flatQubo, type Qubo } from '../qubo/qubo.js';

/** The energy that circuits see: the QUBO with mean 0 over all bit strings, and a variance of 1 for each qubit. */
export function scaledCost(qubo: Qubo): { cost: Qubo; unscale: (energy: number) => number } {
  const { offset, fields, couplings } = toIsing(qubo);
  const scale = Math.sqrt((sum(fields.map((h) => h * h)) + sum(couplings.map(([, , J]) => J * J))) / qubo.size) || 1;
  const { linear, pairs } = expand(qubo);
  const cost = flatQubo(
    (qubo.offset - offset) / scale,
    linear.map((value) => value / scale),
    { ...pairs, value: pairs.value.map((value) => value / scale) },
  );
  return { cost, unscale: (energy) => offset + scale * energy };
}
