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
    /** All further work for costly trading is done if the first anneal differs from its control by at least this share. */
    doubtfulFrom: number;
    /** Whether that work may include a second, larger anneal. */
    mayDouble: boolean;
    /** 0 up to costly trading, and rising to 1 at very costly. */
    dearness: number;
    /** How often the first anneal is run again, from other random states. */
    repeats: number;
  };

type Defaults = Recipe & Pick<Settings, 'doubtfulFrom' | 'mayDouble' | 'dearness' | 'repeats'>;

/** The mean cost of trading one unit, over `unit`, the typical gain from moving one. */
export function tradingShare({ costs }: TrajectoryProblem, unit: number): number {
  return (mean(costs.tradeSquare.map(Math.abs)) + LINEAR_FEE_WEIGHT * mean(costs.tradeLinear)) / unit;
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
    mayDouble: hasFewChannels,
    dearness: isCostly ? Math.min(1, (share - COSTLY_TRADING) / (VERY_COSTLY_TRADING - COSTLY_TRADING)) : 0,
    doubtfulFrom: !isCostly || problem.turnover ? Infinity : share > VERY_COSTLY_TRADING ? 0 : CONTROL_AGREES,
  };
}

export function completeSettings(problem: Problem, chain: Chain, options: MpsOptions): Settings {
  const isCharged = problem.kind === 'trajectory' && formOf(problem, options) === 'budget';
  const defaults: Defaults = isCharged
    ? budgetDefaults(problem, chain)
    : { ...QUBIT_FORM, doubtfulFrom: Infinity, mayDouble: false, dearness: 0, repeats: 0 };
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
    doubtfulFrom: isEffortSet ? Infinity : defaults.doubtfulFrom,
    mayDouble: defaults.mayDouble,
    dearness: defaults.dearness,
    repeats: isEffortSet ? 0 : defaults.repeats,
    effort: {
      bondDimension: largestMagnitude([bondDimension].flat()),
      sweeps: options.sweeps ?? Math.max(options.driver?.length ?? defaults.sweeps, ...listed),
    },
  };
}
