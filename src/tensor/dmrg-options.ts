// The options of `dmrg`, and the settings of each sweep that follow from them.
import { z } from 'zod';
import { checkKeys } from '../core/arguments.js';
import { geometric, range } from '../core/arrays.js';
import { validate } from '../core/validate.js';
import { BOND, CUTOFF, DAVIDSON, DRIVER, FIRST_BONDS, MOST_SWEEPS, NOISE, SETTLED, SHORT_CHAIN } from './defaults.js';
import { atSweep, perSweep, type SweepSettings } from './sweep.js';
import type { TensorState } from './tensor-state.js';

/** One pass along the chain. The bond dimension, discarded weight and entropy are the largest over its bonds. */
export interface SweepRecord {
  /** Counted from 1. */
  sweep: number;
  /** With the driver's part, if this sweep or the one before had a driver. */
  energy: number;
  driver: number;
  bondDimension: number;
  discardedWeight: number;
  entropy: number;
  /** Since the start. */
  seconds: number;
}

/** How {@link dmrg} runs. A list has one value for each sweep, and a short list repeats its last. */
export interface DmrgOptions {
  /** The most states on a bond. Default 64. From a random start, a single number is reached in steps. */
  bondDimension?: number | number[];
  /** Passes from one end to the other. By default they go on until the energy has settled. */
  sweeps?: number;
  /** The weight that a bond may discard although it has room. Default 1e-13. */
  cutoff?: number | number[];
  /** The weight of the subspace expansion, which lets a bond grow. By default it falls from 1e-7 to 1e-9. */
  noise?: number | number[];
  /**
   * The strength g of an added −g Σ X, in the units of the energy; under `ones`, of a term that moves any 1 to any 0.
   * Sweeps cannot leave a basis state of a diagonal operator, so by default that gets a driver which falls to 0.
   */
  driver?: number | number[];
  /** A state from an earlier run, or bits. By default a random state. */
  start?: TensorState | ArrayLike<number>;
  /** Keeps the number of bits that are 1 at this count. A note says if the operator itself changes it. */
  ones?: number;
  /** Of the random start. Default 1. */
  seed?: number;
  /** Called after each sweep. */
  observer?: (record: SweepRecord, state: TensorState) => void;
  /** Ends the run when it is aborted, with the state of the last whole sweep. */
  signal?: AbortSignal;
}

const KEYS = [
  'bondDimension',
  'sweeps',
  'cutoff',
  'noise',
  'driver',
  'start',
  'ones',
  'seed',
  'observer',
  'signal',
] as const;

export function checkedOptions(options: DmrgOptions, sites: number): { known: DmrgOptions; warnings: string[] } {
  const checked = checkKeys(options, KEYS, 'dmrg');
  const schema = z.object({
    bondDimension: perSweep(z.int().min(1).max(BOND.most)).optional(),
    sweeps: z.int().min(1).max(MOST_SWEEPS).optional(),
    cutoff: perSweep(z.number().min(0).max(1)).optional(),
    noise: perSweep(z.number().min(0).max(1)).optional(),
    driver: perSweep(z.number().min(0)).optional(),
    ones: z.int().min(0).max(sites).optional(),
    seed: z.int().min(0).optional(),
    observer: z.custom((value) => typeof value === 'function', 'this is not a function').optional(),
    signal: z.instanceof(AbortSignal).optional(),
  });
  validate(schema, checked.known);
  return checked;
}

/** The sweeps that may run, and the first of them from which nothing but the noise changes. */
export function scheduleOf(
  options: DmrgOptions,
  { sites, unit, isDiagonal }: { sites: number; unit: number; isDiagonal: boolean },
): { sweeps: SweepSettings[]; steadyFrom: number } {
  const { bondDimension = BOND.usual, sweeps, cutoff = CUTOFF, noise, start } = options;
  const isShort = sites <= SHORT_CHAIN;
  // Two sweeps, one each way, take the driver out of the environments.
  const driven = isDiagonal && !start ? Math.max(0, Math.min(DRIVER.sweeps, (sweeps ?? Infinity) - 2)) : 0;
  const { driver = [...range(driven).map((k) => unit * geometric(DRIVER.first, DRIVER.last, k, driven)), 0] } = options;
  const grown = (most: number): number[] => {
    const lower = start || isShort ? [] : FIRST_BONDS.filter((bond) => bond < most);
    // They take at most two thirds of a given number of sweeps.
    const count = Math.min(lower.length, Math.floor((2 * (sweeps ?? Infinity)) / 3));
    return [...range(count).map((k) => lower[Math.floor((k * lower.length) / count)]), most];
  };
  const bonds = Array.isArray(bondDimension) ? bondDimension : grown(bondDimension);
  const steadyFrom = Math.max(...[bonds, cutoff, noise, driver].map((each) => [each].flat().length)) - 1;
  const usualNoise = (k: number): number =>
    !Array.isArray(bondDimension) && !isDiagonal && bonds[k] >= NOISE.dearFrom && bonds[k] === bonds[k - 1]
      ? 0
      : Math.max(NOISE.least, NOISE.first * NOISE.fall ** Math.max(0, k - steadyFrom));
  const davidsonSteps = (k: number): number => {
    if (isShort && k === 0) return DAVIDSON.onWholeSpace;
    return bonds.length > 1 && k < bonds.length ? DAVIDSON.whileGrowing : DAVIDSON.steps;
  };
  return {
    steadyFrom,
    sweeps: range(sweeps ?? steadyFrom + SETTLED.mostSweeps).map((k) => ({
      bondDimension: atSweep(bonds, k),
      cutoff: atSweep(cutoff, k),
      noise: atSweep(noise ?? usualNoise(k), k),
      objectiveShare: 1,
      driver: atSweep(driver, k) / unit,
      ramp: 1,
      davidsonSteps: davidsonSteps(k),
      // A site near the end would cut a random state's rank before the middle has seen it.
      passedOver: isShort && k === 0 && !start ? Math.floor(sites / 2) : 0,
    })),
  };
}
