// What changes during an anneal. A shallow circuit on the full penalty freezes at once into the nearest plan that meets
// the limits.
// 1. So the penalty rises from almost nothing, while a Lagrange multiplier keeps the mean holdings on each limit.
// 2. A falling transverse field keeps the state spread. A part that is held as a subspace is rewarded for its Shannon
//    entropy instead, since a single flip would leave the subspace.
// 3. Near the end the field is off, the penalty is at its highest, and the angles settle.
import { dot, mean } from '../../core/arrays.js';
import { registerBits } from '../../qubo/qubo.js';
import type { Blend } from '../../simulator/parts/piece.js';
import { ANNEAL, ANNEAL_UNDER_CAP } from '../defaults.js';
import type { Training } from './settings.js';
import type { Target } from './target.js';

const between = (first: number, last: number, share: number): number => first * (last / first) ** Math.min(1, share);

/** The first penalty, as a multiple of the derived one. Where that is far above the objective's own scale, it is lower. */
function firstPenalty({ penalties, penaltyScale, unit, barrier }: Target, preset: typeof ANNEAL): number {
  if (barrier) return preset.firstPenaltyOverBarriers;
  const derived = mean(penalties.map(({ weight }) => weight)) / penaltyScale || 0;
  return Math.min(preset.mostFirstPenalty, (preset.mostFirstPenaltyEnergy * unit) / derived);
}

export function blendAt(progress: number, target: Target, training: Training, preset = ANNEAL): Blend {
  const usualEnd = target.cappedPeriods ? ANNEAL_UNDER_CAP.penaltyEnd / target.cappedPeriods : preset.penaltyEnd;
  const { penaltyStart = firstPenalty(target, preset), penaltyEnd = usualEnd, field, temperature } = training;
  const { settling, lastRise, lastRiseShare, lastField, lastTemperature } = preset;
  if (progress >= settling) {
    const penalty = penaltyEnd * between(1, lastRise, (progress - settling) / lastRiseShare / (1 - settling));
    return { penalty, field: 0, temperature: 0 };
  }
  const share = progress / settling;
  return {
    penalty: between(penaltyStart, penaltyEnd, share),
    field: field * Math.max(target.unit, target.barrier ?? 0) * between(1, lastField, share),
    temperature: temperature * target.unit * between(1, lastTemperature, share),
  };
}

/**
 * Gives the function that raises each limit's price, a Lagrange multiplier, in proportion to its mean miss. That keeps
 * the means on the limits while the penalty is weak. The prices act as a bias on each bit.
 */
export function pricing(
  { qubo, misses, unit, cappedPeriods }: Target,
  preset = ANNEAL,
): (means: Float64Array, biases: Float64Array) => void {
  const { priceStep } = cappedPeriods ? ANNEAL_UNDER_CAP : preset;
  const bitsOf = registerBits(qubo);
  const forms = misses.map(({ constant, terms }) => {
    const bits = terms.flatMap(([register]) => bitsOf[register]);
    const factors = terms.flatMap(([register, factor]) => bitsOf[register].map((bit) => factor * qubo.weight[bit]));
    return { constant, bits, factors, step: (priceStep * unit) / Math.sqrt(dot(factors, factors)) };
  });
  return (means, biases) => {
    for (const { constant, bits, factors, step } of forms) {
      let miss = constant;
      for (let k = 0; k < bits.length; k++) miss += factors[k] * means[bits[k]];
      for (let k = 0; k < bits.length; k++) biases[bits[k]] += step * miss * factors[k];
    }
  };
}
