import { geometric, largestMagnitude, mean, range } from '../core/arrays.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../problems/problem.js';
import type { Chain } from '../tensor/chain.js';
import { formOf, type MpsOptions } from './options.js';
import type { SweepSettings } from '../tensor/sweep.js';
/** How large an anneal is. */
export interface Effort {
  bondDimension: number;
  sweeps: number;
}

/** One sweep, with its place in the full schedule. */
export type ScheduledSweep = SweepSettings & { index: number };

/** The options of one problem, with nothing left open. */
export type Settings = MpsOptions &
  Record<'driverStart' | 'driverEnd' | 'rampStart' | 'davidsonSteps' | 'objectiveShare', number> & {
    effort: Effort;
    /** An anneal of twice the effort follows if the first differs from its control by at least this share. */
    doubleFrom: number;
  };

/** The last sweeps of an anneal have no driver, so that the state settles on one plan. */
export const SETTLING_SWEEPS = 2;

/** Above this mean cost of trading one unit, over the typical gain from moving one, periods are strongly entangled. */
const DEAR_TRADING = 0.06;

/** Above this, an anneal and its control may be stuck on the same plan, so their agreeing proves nothing. */
const VERY_DEAR_TRADING = 0.15;

/** Otherwise, where the control comes this close, a higher bond dimension seldom gains over 0.1%. */
const CONVERGED = 0.02;

/** The most channels at which the default bond dimension is doubled. A sweep's time grows with them. */
const FEW_CHANNELS = 400;

/** Up to this many assets, and unless trading is dear, a shorter anneal does as well as a long one. */
const FEW_ASSETS = 8;

const QUBIT_DEFAULTS = {
  bondDimension: 8,
  sweeps: 14,
  driverStart: 0.5,
  fall: 100,
  rampStart: 0.03,
  davidsonSteps: 2,
  objectiveShare: 1,
  doubleFrom: Infinity,
};

function chargedDefaults(
  { costs, assets, limits }: TrajectoryProblem,
  { unit, objective }: Chain,
): typeof QUBIT_DEFAULTS {
  const dearness = (mean(costs.tradeSquare.map(Math.abs)) + mean(costs.tradeLinear) / 2) / unit;
  const isDear = dearness > DEAR_TRADING;
  const mayDouble = isDear && objective.channels <= FEW_CHANNELS;
  // A second limit spreads a bond's states over more sectors, and leaves close choices that only a weak driver settles.
  const hasSeveralLimits = limits.length > 1;
  return {
    bondDimension: hasSeveralLimits && objective.channels <= FEW_CHANNELS ? 32 : 16,
    sweeps: hasSeveralLimits ? 32 : isDear || assets.length > FEW_ASSETS ? 24 : 18,
    // A unit can move to any other asset, so the driver's effect grows with their number.
    driverStart: 1.6 / Math.max(assets.length, 4),
    fall: hasSeveralLimits ? 400 : 40,
    // Under dear trading a unit must move in many periods at once, which is easier before the cost is all there.
    rampStart: isDear ? 0.05 : 1,
    davidsonSteps: 1,
    objectiveShare: isDear ? 1 : 0,
    doubleFrom: !mayDouble ? Infinity : dearness > VERY_DEAR_TRADING ? 0 : CONVERGED,
  };
}

export function completeSettings(problem: Problem, chain: Chain, options: MpsOptions): Settings {
  const isCharged = problem.kind === 'trajectory' && formOf(problem, options) === 'budget';
  const defaults = isCharged ? chargedDefaults(problem, chain) : QUBIT_DEFAULTS;
  const { driverStart = defaults.driverStart, bondDimension = defaults.bondDimension } = options;
  const listed = [bondDimension, options.cutoff, options.noise].map((value) => [value].flat().length);
  return {
    ...options,
    driverStart,
    driverEnd: options.driverEnd ?? Math.min(driverStart, defaults.driverStart / defaults.fall),
    rampStart: options.rampStart ?? defaults.rampStart,
    davidsonSteps: options.davidsonSteps ?? defaults.davidsonSteps,
    objectiveShare: defaults.objectiveShare,
    doubleFrom: [options.bondDimension, options.sweeps, options.driver].every((given) => given === undefined)
      ? defaults.doubleFrom
      : Infinity,
    effort: {
      bondDimension: largestMagnitude([bondDimension].flat()),
      sweeps: options.sweeps ?? Math.max(options.driver?.length ?? defaults.sweeps, ...listed),
    },
  };
}

const atSweep = (value: number | number[], sweep: number): number =>
  Array.isArray(value) ? value[Math.min(sweep, value.length - 1)] : value;

/**
 * The driver falls and the ramp rises, both geometrically; then the state settles, the last sweep without expansion.
 * Under a strong driver the state is smooth, and half the bond dimension holds it.
 */
export function schedule(settings: Settings, { bondDimension, sweeps }: Effort): ScheduledSweep[] {
  const { driverStart, driverEnd, rampStart, davidsonSteps, objectiveShare } = settings;
  const driven = Math.max(sweeps - SETTLING_SWEEPS, Math.min(sweeps, 2));
  const bondAt = (k: number): number =>
    Array.isArray(settings.bondDimension)
      ? Math.min(bondDimension, atSweep(settings.bondDimension, k))
      : Math.ceil(bondDimension / (k + 1 <= driven / 3 ? 2 : 1));
  return range(sweeps).map((k) => ({
    index: k,
    driver: settings.driver
      ? atSweep(settings.driver, k)
      : k < driven
        ? geometric(driverStart, driverEnd, k, driven)
        : 0,
    ramp: Math.min(1, geometric(rampStart, 1, k, Math.ceil(driven / 2))),
    bondDimension: bondAt(k),
    cutoff: atSweep(settings.cutoff, k),
    noise: k + 1 < sweeps || Array.isArray(settings.noise) ? atSweep(settings.noise, k) : 0,
    objectiveShare,
    davidsonSteps,
  }));
}
