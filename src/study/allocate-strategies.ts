import type { z } from 'zod';
import { checkKeys, checkPrices, SOLVE_KEYS } from '../core/arguments.js';
import { mean, quantile, range, sum } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { lead } from '../core/ties.js';
import { validate } from '../core/validate.js';
import { periodsPerYear } from '../market/calendar.js';
import { sharpeRatio, yearlyVolatility } from '../market/performance.js';
import type { PriceTable } from '../market/prices.js';
import { sourceNotes } from '../problems/notes.js';
import { parseProblem } from '../problems/parse.js';
import { selectStrategies, strategyOptions, type Selection } from '../problems/strategies/prepare.js';
import { diversification } from '../problems/strategies/problem.js';
import { solve, type SolveOptions } from '../catalogue/solve.js';
import type { Result } from '../solver/result.js';
import { runSettingsSchema } from '../solver/run-solver.js';

export interface StrategyStudyOptions extends SolveOptions {
  model?: z.input<typeof strategyOptions>;
}

/** Annualised. */
export interface Performance {
  return: number;
  volatility: number;
  sharpe: number;
}

export interface WindowFigures {
  from: string;
  to: string;
  allocation: Performance;
  /** The medians of the random portfolios, and the share of them whose Sharpe ratio the allocation beats. */
  random: Performance;
  beaten: number;
}

/** What {@link allocateStrategies} gives: the strategies, their allocation, and its figures beside random mixes. */
export interface StrategyStudy {
  format: 'tensorfolio.strategies';
  version: 1;
  data: { source: string; synthetic: boolean };
  passed: Selection['passed'];
  strategies: {
    name: string;
    figures: Record<string, number>;
    weight: number;
    sharpe: number;
    laterSharpe: number | null;
  }[];
  /** Null where the solver found nothing feasible, or no days were held out. */
  inSample: WindowFigures | null;
  outOfSample: WindowFigures | null;
  diversification: { allocation: number; random: number };
  result: Result;
  notes: string[];
}

const RANDOM_PORTFOLIOS = 1000;

/** Random weights: a uniform number of strategies, with shares drawn uniformly from the simplex. */
function randomWeights(count: number, random: Random): number[] {
  const held = 1 + random.below(count);
  const draws = random.shuffle(range(count).map((k) => (k < held ? -Math.log(random.uniform()) : 0)));
  const total = sum(draws);
  return draws.map((draw) => draw / total);
}

/**
 * Fits and selects strategies, allocates among them, and reports on a later window beside random portfolios. The tests use one lag.
 *
 * - A pair is kept if Engle-Granger passes at 5%, its Hurst exponent is under 0.4, and its half-life is under half the
 *   window. It sells the spread at a z score of 1.28, buys at −1.28, and closes within 0.25.
 * - A trend is kept if ADF finds no stationarity, its Hurst exponent is over 0.5, and its variance ratio is high at 10%. It
 *   trades by the lookback and holding period whose returns correlate most surely.
 *
 * It departs from Lang, Zielinski and Feld in these ways:
 *
 * - The Sharpe term is a reward, and the covariance term is the true variance. Both are in weights, and θ3 is derived.
 * - A pair is two distinct series, judged by Engle-Granger critical values, and a high spread is sold.
 * - The diversification measure is our reading of section 7.3: the weighted correlation between different strategies,
 *   divided by the entropy of the weights, plus one over the number of strategies held.
 */
export async function allocateStrategies(prices: PriceTable, given: StrategyStudyOptions = {}): Promise<StrategyStudy> {
  checkPrices(prices);
  const { known, warnings } = checkKeys(given, [...SOLVE_KEYS, 'model'], 'allocateStrategies');
  validate(runSettingsSchema, known);
  const { model = {}, ...settings } = known;
  const { spec, strategies, fitDays, passed } = selectStrategies(prices, validate(strategyOptions, model));
  const result = await solve(parseProblem(spec), settings);
  const weights = strategies.map((_, k) => (result.holdings?.[0][k] ?? 0) / (2 ** spec.bits - 1));
  const year = periodsPerYear(prices);
  const random = new Random(result.seed, 1);
  const others = range(RANDOM_PORTFOLIOS).map(() => randomWeights(strategies.length, random));

  const figures = (first: number, last: number): WindowFigures | null => {
    if (last - first < 2 || result.status === 'infeasible') return null;
    const performance = (mix: number[]): Performance => {
      const returns = new Float64Array(last - first);
      strategies.forEach(
        (strategy, k) =>
          mix[k] > 0 && returns.forEach((_, day) => (returns[day] += mix[k] * strategy.returns[first + day])),
      );
      return {
        return: year * mean(returns),
        volatility: yearlyVolatility(returns, year),
        sharpe: sharpeRatio(returns, year),
      };
    };
    const [allocation, baselines] = [performance(weights), others.map(performance)];
    const median = (key: keyof Performance): number =>
      quantile(
        baselines.map((each) => each[key]),
        0.5,
      );
    const beaten = mean(baselines.map(({ sharpe }) => Number(lead(allocation.sharpe, sharpe) > 0)));
    return {
      from: prices.dates[first],
      to: prices.dates[last],
      allocation,
      random: { return: median('return'), volatility: median('volatility'), sharpe: median('sharpe') },
      beaten,
    };
  };
  const outOfSample = figures(fitDays - 1, prices.dates.length - 1);
  const data = { source: prices.source, synthetic: prices.synthetic };
  return {
    format: 'tensorfolio.strategies',
    version: 1,
    data,
    passed,
    strategies: strategies.map(({ name, figures, returns }, k) => ({
      name,
      figures,
      weight: weights[k],
      sharpe: spec.sharpes[k],
      laterSharpe: outOfSample && sharpeRatio(returns.subarray(fitDays - 1), year),
    })),
    inSample: figures(0, fitDays - 1),
    outOfSample,
    diversification: {
      allocation: diversification(spec.covariance, weights),
      random: quantile(
        others.map((mix) => diversification(spec.covariance, mix)),
        0.5,
      ),
    },
    result,
    notes: [
      ...warnings,
      ...sourceNotes(data),
      'In-sample figures are hindsight: the strategies were fitted and chosen on those days.',
    ],
  };
}
