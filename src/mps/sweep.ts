import type { Chain } from '../tensor/chain.js';
import type { Engine, Split } from '../tensor/dmrg-engine.js';
import { entryValues } from '../tensor/mpo.js';

/** The settings of one pass along the chain. Strengths are in multiples of the chain's unit. */
export interface SweepSettings {
  driver: number;
  /** The share of the ramped part that is switched on. */
  ramp: number;
  bondDimension: number;
  /** The weight of the subspace expansion. */
  noise: number;
  davidsonSteps: number;
}

/** The energy at the end of a pass, driver included, and the largest of each figure over its bonds. */
export interface SweepReport extends Split {
  energy: number;
}

/** One pass from end to end, the other way from the last. Gives undefined if stopped, leaving the engine unusable. */
export async function sweep(
  chain: Chain,
  engine: Engine,
  settings: SweepSettings,
  shouldStop: () => Promise<boolean>,
): Promise<SweepReport | undefined> {
  const report = { energy: NaN, bondDimension: 0, truncationError: 0, entropy: 0 };
  engine.turn(entryValues(chain.mpo, settings.driver, settings.ramp));
  for (let step = 0; step < chain.sites.length; step++) {
    report.energy = chain.constant + chain.unit * engine.minimise(step, settings.davidsonSteps);
    const split = engine.advance(step, settings.bondDimension, settings.noise);
    for (const figure of ['bondDimension', 'truncationError', 'entropy'] as const)
      report[figure] = Math.max(report[figure], split[figure]);
    if (step % 8 === 0 && (await shouldStop())) return undefined;
  }
  return report;
}
