import { sum } from '../../core/arrays.js';
import { toIsing } from '../../qubo/ising.js';
import type { Qubo } from '../../qubo/qubo.js';

/** The energy that circuits see: the QUBO with mean 0 over all bit strings, and a variance of 1 for each qubit. */
export function scaledCost(qubo: Qubo): { cost: Qubo; unscale: (energy: number) => number } {
  const { offset, fields, couplings } = toIsing(qubo);
  const scale = Math.sqrt((sum(fields.map((h) => h * h)) + sum(couplings.map(([, , J]) => J * J))) / qubo.size) || 1;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value / scale);
  const cost = {
    ...qubo,
    offset: (qubo.offset - offset) / scale,
    linear: scaled(qubo.linear),
    pairs: { ...qubo.pairs, value: scaled(qubo.pairs.value) },
    squares: scaled(qubo.squares),
    blocks: { ...qubo.blocks, value: scaled(qubo.blocks.value) },
  };
  return { cost, unscale: (energy) => offset + scale * energy };
}
