import type { Chain } from './chain.js';
import type { DmrgEngine, ShouldStop, Split, Truncation } from './dmrg-engine.js';
import { DONE } from './mpo.js';

/** The settings of one pass along the chain. */
export interface SweepSettings extends Pick<Truncation, 'bondDimension' | 'cutoff'> {
  /** The weight of the subspace expansion. */
  noise: number;
  /** The share of that weight for the objective, on a bond that the driver crosses too. */
  objectiveShare: number;
  /** The driver's strength, in multiples of the chain's unit. */
  driver: number;
  /** The share of the ramped part that is switched on. */
  ramp: number;
  davidsonSteps: number;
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
  const { bondDimension: most, cutoff, noise, objectiveShare } = settings;
  // The driver's channels alone can open a new sector, so the objective's many channels must not crowd them out.
  // On a bond that the driver does not cross, the objective's take their place.
  const truncationAt = (bond: number): Truncation =>
    chain.sites[bond]?.driver.some(({ right }) => right > DONE)
      ? { bondDimension: most, cutoff, driverWeight: noise, objectiveWeight: noise * objectiveShare }
      : { bondDimension: most, cutoff, driverWeight: 0, objectiveWeight: noise };
  if (engine.setHamiltonian(settings.driver, settings.ramp)) {
    for (let step = 0; step < bonds; step++) {
      if (await shouldStop()) return undefined;
      engine.rebuild(step);
    }
  }
  const rightwards = engine.turn();
  for (let step = 0; step <= bonds; step++) {
    if (await shouldStop()) return undefined;
    report.energy = chain.constant + chain.unit * engine.minimise(step, settings.davidsonSteps);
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
