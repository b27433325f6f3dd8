// Fits sweeps to the time that is left. Work is counted in a unit whose seconds the caller measures as it goes.
import { largestMagnitude, range, sum } from '../core/arrays.js';
import {
  BREAK_EVEN_BOND,
  FIRST_SWEEP_SHARE,
  LAST_SWEEP_BOND_SHARE,
  LEAST_BOND,
  NEWEST_PACE_WEIGHT,
  SETTLING_SWEEPS,
  SHRINKING,
} from './defaults.js';
import type { ScheduledSweep } from './schedule.js';

/** The work of one sweep: a part for each site, and one that grows as the bond dimension's square. */
const sweepWork = (bondDimension: number): number => 1 + (bondDimension / BREAK_EVEN_BOND) ** 2;

/** The last sweep of a schedule, which has neither driver nor expansion, is quicker than the others. */
export const scheduleWork = (sweeps: ScheduledSweep[]): number =>
  sum(
    sweeps.map(({ bondDimension, noise, driver }) =>
      sweepWork(bondDimension * (noise + driver > 0 ? 1 : LAST_SWEEP_BOND_SHARE)),
    ),
  );

/** The pace, in seconds for a unit of work, after one more sweep. The first sweep's is a guess, which the second replaces. */
export function nextPace(before: { sweeps: number; pace: number }, bondDimension: number, seconds: number): number {
  const pace = seconds / sweepWork(bondDimension);
  if (before.sweeps === 0) return FIRST_SWEEP_SHARE * pace;
  return before.sweeps === 1 ? pace : before.pace + NEWEST_PACE_WEIGHT * (pace - before.pace);
}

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
  for (let share = SHRINKING.step; scheduleWork(plan) > work && share > SHRINKING.least; share *= SHRINKING.step) {
    const bond = Math.max(LEAST_BOND, Math.round(share * fullBond));
    plan = [...thinned(driven, Math.round(share * driven.length)), ...settling].map((sweep) => ({
      ...sweep,
      bondDimension: Math.min(sweep.bondDimension, bond),
    }));
  }
  return plan;
}
