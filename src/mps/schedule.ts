import { geometric, range } from '../core/arrays.js';
import { atSweep, type SweepSettings } from '../tensor/sweep.js';
import { EARLY_SWEEPS, LEAST_DRIVEN_SWEEPS, RAMP_SHARE, SETTLING_SWEEPS } from './defaults.js';
import type { Effort, Settings } from './settings.js';

/** One sweep, with its place in the full schedule. */
export type ScheduledSweep = SweepSettings & { index: number };

/**
 * The driver falls and the ramp rises, both geometrically; then the state settles, the last sweep without expansion.
 * Under a strong driver the state is smooth, and the early sweeps have a lower bond dimension.
 */
export function schedule(settings: Settings, { bondDimension, sweeps }: Effort): ScheduledSweep[] {
  const { driverStart, driverEnd, rampStart, davidsonSteps, objectiveShare } = settings;
  const driven = Math.max(sweeps - SETTLING_SWEEPS, Math.min(sweeps, LEAST_DRIVEN_SWEEPS));
  const bondAt = (k: number): number =>
    Array.isArray(settings.bondDimension)
      ? Math.min(bondDimension, atSweep(settings.bondDimension, k))
      : Math.ceil(bondDimension * (k + 1 <= driven / EARLY_SWEEPS.parts ? EARLY_SWEEPS.bondShare : 1));
  return range(sweeps).map((k) => ({
    index: k,
    driver: settings.driver
      ? atSweep(settings.driver, k)
      : k < driven
        ? geometric(driverStart, driverEnd, k, driven)
        : 0,
    ramp: Math.min(1, geometric(rampStart, 1, k, Math.ceil(RAMP_SHARE * driven))),
    bondDimension: bondAt(k),
    cutoff: atSweep(settings.cutoff, k),
    noise: k + 1 < sweeps || Array.isArray(settings.noise) ? atSweep(settings.noise, k) : 0,
    objectiveShare,
    davidsonSteps,
  }));
}
