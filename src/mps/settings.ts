// From a problem and the user's options to the numbers of its schedule. defaults.ts has the values and their reasons.
import { largestMagnitude, mean } from '../core/arrays.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Problem } from '../problems/problem.js';
import type { Chain } from '../tensor/chain.js';
import {
  BUDGET_DRIVER,
  BUDGET_FORM,
  CONTROL_AGREES,
  COSTLY_TRADING,
  FEW_ASSETS,
  FEW_CHANNELS,
  LINEAR_FEE_WEIGHT,
  QUBIT_FORM,
  REPEATS_UNDER_CAP,
  SHIFTS,
  VERY_COSTLY_TRADING,
  WITH_COSTLY_TRADING,
  WITH_FEW_ASSETS,
  WITH_MANY_SECTORS,
  WITH_SEVERAL_LIMITS,
  WITH_TURNOVER_CAP,
  type Recipe,
} from './defaults.js';
import { formOf, type MpsOptions } from './options.js';

/** How large an anneal is. */
export interface Effort {
  /** The most states on a bond. */
  bondDimension: number;
  /** Passes from one end of the chain to the other. */
  sweeps: number;
}

/** The options of one problem, with nothing left open. */
export type Settings = MpsOptions &
  Record<'driverStart' | 'driverEnd' | 'rampStart' | 'davidsonSteps' | 'objectiveShare', number> & {
    effort: Effort;
    /** A second, larger anneal follows if the first differs from its control by at least this share. */
    secondAnnealFrom: number;
    /** How often the first anneal is run again, from other random states. */
    repeats: number;
    /** Where coarse chains apply: how many in a row may gain nothing, if they follow the first anneal alone. */
    patience?: number;
  };

type Defaults = Recipe & Pick<Settings, 'secondAnnealFrom' | 'repeats' | 'patience'>;

/** The mean cost of trading one unit, over `unit`, the typical gain from moving one. */
export function tradingShare({ costs }: TrajectoryProblem, unit: number): number {
  return (mean(costs.tradeSquare.map(Math.abs)) + LINEAR_FEE_WEIGHT * mean(costs.tradeLinear)) / unit;
}

function patienceAt(share: number): number {
  const grown = (share - SHIFTS.firstShare) / (VERY_COSTLY_TRADING - SHIFTS.firstShare);
  return Math.ceil(SHIFTS.idle * Math.min(1, Math.max(0, grown)));
}

function budgetDefaults(problem: TrajectoryProblem, { unit, objective }: Chain): Defaults {
  const assets = problem.assets.length;
  const share = tradingShare(problem, unit);
  const isCostly = share > COSTLY_TRADING;
  const hasSeveralLimits = problem.limits.length > 1;
  const hasFewChannels = objective.channels <= FEW_CHANNELS;
  return {
    ...BUDGET_FORM,
    driverStart: BUDGET_DRIVER.total / Math.max(assets, BUDGET_DRIVER.fewestAssets),
    ...(isCostly ? WITH_COSTLY_TRADING : assets <= FEW_ASSETS && WITH_FEW_ASSETS),
    ...(hasSeveralLimits && WITH_SEVERAL_LIMITS),
    ...(hasSeveralLimits && hasFewChannels && WITH_MANY_SECTORS),
    ...(problem.turnover && WITH_TURNOVER_CAP),
    repeats: problem.turnover && hasFewChannels ? REPEATS_UNDER_CAP : 0,
    patience: isCostly && !problem.turnover ? patienceAt(share) : undefined,
    secondAnnealFrom:
      !(isCostly && hasFewChannels) || problem.turnover ? Infinity : share > VERY_COSTLY_TRADING ? 0 : CONTROL_AGREES,
  };
}

export function completeSettings(problem: Problem, chain: Chain, options: MpsOptions): Settings {
  const isCharged = problem.kind === 'trajectory' && formOf(problem, options) === 'budget';
  const defaults: Defaults = isCharged
    ? budgetDefaults(problem, chain)
    : { ...QUBIT_FORM, secondAnnealFrom: Infinity, repeats: 0 };
  const { driverStart = defaults.driverStart, bondDimension = defaults.bondDimension } = options;
  const listed = [bondDimension, options.cutoff, options.noise].map((value) => [value].flat().length);
  const isEffortSet = [options.bondDimension, options.sweeps, options.driver].some((given) => given !== undefined);
  return {
    ...options,
    driverStart,
    driverEnd: options.driverEnd ?? Math.min(driverStart, defaults.driverStart / defaults.driverFall),
    rampStart: options.rampStart ?? defaults.rampStart,
    davidsonSteps: options.davidsonSteps ?? defaults.davidsonSteps,
    objectiveShare: defaults.objectiveShare,
    secondAnnealFrom: isEffortSet ? Infinity : defaults.secondAnnealFrom,
    repeats: isEffortSet ? 0 : defaults.repeats,
    patience: isEffortSet ? undefined : defaults.patience,
    effort: {
      bondDimension: largestMagnitude([bondDimension].flat()),
      sweeps: options.sweeps ?? Math.max(options.driver?.length ?? defaults.sweeps, ...listed),
    },
  };
}
