// Restates earlier prices in the terms of the latest: for splits that a factor declares, and for changes of unit.
import { range, sum } from '../../core/arrays.js';
import { checkPrice, type History } from './history.js';

/** A smaller change of a factor cannot be told from an ordinary move of the price. */
const EVIDENT_STEP = Math.log(1.15);
/** A jump counts as a change of unit if it is within this factor of 100 or of 1/100. */
const MOVE_AT_UNIT_CHANGE = 1.4;

/** Multiplies all the prices before each day i by `stepAt(i)`. */
function restated(history: History, stepAt: (index: number) => number): History {
  const prices = history.prices.slice();
  for (let i = prices.length - 2, factor = 1; i >= 0; i--) {
    factor *= stepAt(i + 1);
    checkPrice((prices[i] *= factor), history.asset, history.placeOf, i);
  }
  return { ...history, prices };
}

/** 100 or 1/100 if the step between two prices looks like a change of unit, else 1. */
export function unitChange(before: number, after: number): number {
  const fits = (factor: number) => Math.abs(Math.log(after / before / factor)) < Math.log(MOVE_AT_UNIT_CHANGE);
  return [100, 0.01].find(fits) ?? 1;
}

export function withUnitsRepaired(history: History): History {
  const repaired = restated(history, (i) => unitChange(history.prices[i - 1], history.prices[i]));
  const factorAt = (i: number): number => 100 ** Math.round(Math.log10(repaired.prices[i] / history.prices[i]) / 2);
  return { ...repaired, closes: history.closes?.map((close, i) => close * factorAt(i)) };
}

/**
 * The history adjusted by the factors beside its prices, which are 0 where none is given. Nothing if they explain none
 * of its moves, as when the prices are adjusted already. Vendors give a running factor or the ratio of each split, and
 * some divide by it where others multiply: the reading that leaves the smallest jumps is taken.
 */
export function withFactors(history: History, factors: Float64Array, isRunning: boolean): History | undefined {
  const { prices } = history;
  if (factors.every((factor) => factor === factors[0])) return undefined;
  let latest = factors.find((factor) => factor > 0) ?? 1;
  const filled = factors.map((factor) => (latest = factor > 0 ? factor : latest));
  const running = filled.map((factor, i) => factor / (filled[i - 1] ?? factor));
  const single = factors.map((factor, i) => (factor > 0 && i > 0 ? factor : 1));
  const readings = [running, single].flatMap((steps) => [steps, steps.map((step) => 1 / step)]);
  const isEvident = (step: number): boolean => Math.abs(Math.log(step)) > EVIDENT_STEP;

  if (isRunning && !running.some(isEvident)) {
    // Dividends alone make a running factor drift one way, and make earlier prices smaller.
    const logs = running.map(Math.log);
    const drifts = Math.abs(sum(logs)) > sum(logs.map(Math.abs)) / 2;
    return drifts ? restated(history, (i) => readings[sum(logs) < 0 ? 0 : 1][i]) : undefined;
  }
  const remainders = readings.map((steps) => {
    const rows = range(prices.length).filter((i) => isEvident(steps[i]));
    const jumps = (by: (i: number) => number) => sum(rows.map((i) => Math.log(prices[i] / prices[i - 1] / by(i)) ** 2));
    return jumps((i) => steps[i]) / jumps(() => 1);
  });
  const least = Math.min(...remainders.filter(Number.isFinite));
  if (!(least < 0.25)) return undefined;
  const steps = readings[remainders.indexOf(least)];
  return restated(history, (i) => (isRunning || isEvident(steps[i]) ? steps[i] : 1));
}

/** Fills in the unadjusted closes that are NaN, in place: each gets the ratio to its adjusted price that the one before had. */
export function withoutBlanks(closes: Float64Array, adjusted: Float64Array): Float64Array {
  for (let i = 0; i < closes.length; i++)
    if (Number.isNaN(closes[i]))
      closes[i] = i > 0 ? Number(((closes[i - 1] / adjusted[i - 1]) * adjusted[i]).toPrecision(7)) : 0;
  return closes;
}
