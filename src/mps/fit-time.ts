// Fits sweeps to the time that is left. Work is counted in a unit whose seconds the caller measures as it goes.
import { largestMagnitude, range, sum } from '../core/arrays.js';
import { SETTLING_SWEEPS, type ScheduledSweep } from './schedule.js';

/** Below this bond dimension little time is saved, and the state can hardly move. */
const LEAST_BOND = 4;

/** The work of one sweep, fitted to timings: a part for each site, and one that grows as the bond dimension's square. */
export const sweepWork = (bondDimension: number): number => 1 + (bondDimension / 11) ** 2;

/** The last sweep of a schedule has no expansion, and finds the state nearly settled. */
export const scheduleWork = (sweeps: ScheduledSweep[]): number =>
  sum(
    sweeps.map(({ bondDimension, noise, driver }) => sweepWork(noise + driver > 0 ? bondDimension : bondDimension / 2)),
  );

/** `count` of the sweeps, evenly spaced and ending with the last. */
const thinned = (sweeps: ScheduledSweep[], count: number): ScheduledSweep[] =>
  range(count).map((k) => sweeps[Math.ceil(((k + 1) * sweeps.length) / count) - 1]);

/** The rest of an anneal, with fewer driven sweeps and a lower bond dimension if it would take more than `work`. */
export function fitted(rest: ScheduledSweep[], work: number): ScheduledSweep[] {
  const driven = rest.filter(({ driver }, k) => driver > 0 || k < rest.length - SETTLING_SWEEPS);
  const settling = rest.slice(driven.length);
  const fullBond = largestMagnitude(rest.map(({ bondDimension }) => bondDimension));
  let plan = rest;
  // Sweeps and bond dimension are worth about the same, so both shrink by one factor.
  for (let share = 0.95; scheduleWork(plan) > work && share > 0.01; share *= 0.95) {
    const bond = Math.max(LEAST_BOND, Math.round(share * fullBond));
    plan = [...thinned(driven, Math.round(share * driven.length)), ...settling].map((sweep) => ({
      ...sweep,
      bondDimension: Math.min(sweep.bondDimension, bond),
    }));
  }
  return plan;
}
