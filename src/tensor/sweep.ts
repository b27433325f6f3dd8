import { z } from 'zod';
import type { Chain } from './chain.js';
import { MOST_SWEEPS } from './defaults.js';
import type { DmrgEngine, ShouldStop, Split, Truncation } from './dmrg-engine.js';
import { DONE } from './diagonal-mpo.js';

/** One value for every sweep, or a list with one for each. A short list repeats its last value. */
export const perSweep = <T>(value: z.ZodType<T, T>): z.ZodType<T | T[], T | T[]> =>
  z.union([value, z.array(value).min(1).max(MOST_SWEEPS)]);

export const atSweep = (value: number | number[], sweep: number): number =>
  Array.isArray(value) ? value[Math.min(sweep, value.length - 1)] : value;

/** The settings of one pass along the chain. */
export interface SweepSettings extends Pick<Truncation, 'bondDimension' | 'cutoff'> {
  /** The weight of the subspace expansion. */
  noise: number;
  /** The share of that weight for the objective, on a bond that the sparse MPO crosses too. */
  objectiveShare: number;
  /** The driver's strength, in multiples of the chain's unit. */
  driver: number;
  /** The share of the ramped part that is switched on. */
  ramp: number;
  davidsonSteps: number;
  /** The eigensolver leaves a site once a correction gains less than this, in multiples of the unit. Default 0. */
  leastGain?: number;
  /** The sites at the start of the pass that are only moved through. Default 0. */
  passedOver?: number;
}

/** The energy at the end of a pass, driver included, and the largest of each figure over its bonds. */
export interface SweepReport extends Split {
  energy: number;
  /** The entropy across the bond to the right of each site but the last. */
  entropies: Float64Array;
}

/** One pass from end to end, the other way from the last. Gives undefined if stopped, leaving the engine unusable. */
export async function sweep(
  chain: Chain,
  engine: DmrgEngine,
  settings: SweepSettings,
  shouldStop: ShouldStop,
): Promise<SweepReport | undefined> {
  const bonds = chain.sites.length - 1;
  const report = { energy: NaN, bondDimension: 0, truncationError: 0, entropy: 0, entropies: new Float64Array(bonds) };
  const { bondDimension: most, cutoff, noise, objectiveShare, leastGain = 0, passedOver = 0 } = settings;
  // The sparse channels alone can open a new sector, so the objective's many channels must not crowd them out.
  // On a bond that none of them crosses, the objective's take their place.
  const truncationAt = (bond: number): Truncation =>
    chain.sites[bond]?.sparse.some(({ right }) => right > DONE)
      ? { bondDimension: most, cutoff, sparseWeight: noise, objectiveWeight: noise * objectiveShare }
      : { bondDimension: most, cutoff, sparseWeight: 0, objectiveWeight: noise };
  if (engine.setHamiltonian(settings.driver, settings.ramp, chain.objective)) {
    for (let step = 0; step < bonds; step++) {
      if (await shouldStop()) return undefined;
      engine.rebuild(step);
    }
  }
  const rightwards = engine.turn();
  for (let step = 0; step <= bonds; step++) {
    if (await shouldStop()) return undefined;
    report.energy =
      chain.constant + chain.unit * engine.minimise(step, step < passedOver ? 0 : settings.davidsonSteps, leastGain);
    const { bondDimension, truncationError, entropy } = engine.advance(
      step,
      truncationAt(rightwards ? step : bonds - 1 - step),
    );
    report.bondDimension = Math.max(report.bondDimension, bondDimension);
    report.truncationError = Math.max(report.truncationError, truncationError);
    report.entropy = Math.max(report.entropy, entropy);
    if (step < bonds) report.entropies[rightwards ? step : bonds - 1 - step] = entropy;
  }
  return report;
}
