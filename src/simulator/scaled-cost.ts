import { sum } from '../core/arrays.js';
import { quboRows, type Qubo } from '../qubo/qubo.js';
import { NANOSECONDS } from './defaults.js';
import { finish, type Work } from '../core/work.js';

/** The energy that circuits see: the QUBO with mean 0 over all bit strings, and a variance of 1 for each qubit. */
export interface ScaledCost {
  cost: Qubo;
  /** The QUBO's energy for each unit of the cost. */
  scale: number;
  unscale(energy: number): number;
}

/** The energy's mean is the offset of its Ising form, and its variance is Σ field² + Σ coupling². That form is never held whole. */
function* findingMoments(qubo: Qubo): Work<{ mean: number; variance: number }> {
  const fields = new Float64Array(qubo.size);
  let [mean, squares] = [qubo.offset, 0];
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    yield NANOSECONDS.gate + couplings.length * NANOSECONDS.coupling;
    mean += linear / 2;
    fields[bit] -= linear / 2;
    for (const [other, value] of couplings) {
      const coupling = value / 4;
      mean += coupling;
      fields[bit] -= coupling;
      fields[other] -= coupling;
      squares += coupling * coupling;
    }
  }
  return { mean, variance: sum(fields.map((field) => field * field)) + squares };
}

export function* scalingCost(qubo: Qubo): Work<ScaledCost> {
  const { mean, variance } = yield* findingMoments(qubo);
  const scale = Math.sqrt(variance / qubo.size) || 1;
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value / scale);
  const cost = {
    ...qubo,
    offset: (qubo.offset - mean) / scale,
    linear: scaled(qubo.linear),
    pairs: { ...qubo.pairs, value: scaled(qubo.pairs.value) },
    squares: scaled(qubo.squares),
    blocks: { ...qubo.blocks, value: scaled(qubo.blocks.value) },
  };
  return { cost, scale, unscale: (energy) => mean + scale * energy };
}

export const scaledCost = (qubo: Qubo): ScaledCost => finish(scalingCost(qubo));
