// The discrete simulated annealing of whole shares: Eqs. 7-11 of its paper, with three departures.
// - Temperatures scale with the median step, because the smallest, which Eq. 9 uses, can be zero.
// - The penalty is centred by the relaxation's Lagrange multiplier, even from a uniform start.
// - The first warm-started run begins at the rounded continuous optimum itself.
import { z } from 'zod';
import { dot, largestMagnitude, quantile, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { objective } from '../../model/score.js';
import { cashLimit, type TrajectoryProblem } from '../../model/trajectory.js';
import { trajectorySolver } from '../../solver/solver.js';
import { relax } from '../relaxation/relaxation.js';
import { roundPlan } from '../relaxation/rounding.js';
import { SHARES } from './defaults.js';
import { ShareChain } from './share-chain.js';

const options = z.strictObject({
  start: z
    .enum(['warm', 'uniform'])
    .default('warm')
    .describe('near the continuous optimum, or anywhere within the budget'),
  sigma: z.number().min(0).default(SHARES.sigma).describe('spread of a warm start, in lots'),
  steps: z
    .int()
    .min(1)
    .optional()
    .describe('steps of one run; by default by the number of assets, and for a uniform start by the lots'),
  runs: z.int().min(1).optional().describe('independent runs; by default a fixed amount of work, or to the time limit'),
  c0: z
    .number()
    .positive()
    .default(SHARES.ramps.c0)
    .describe('first inverse temperature, over a typical step (warm) or the largest (uniform)'),
  cN: z.number().positive().default(SHARES.ramps.cN).describe('last inverse temperature, over a typical step'),
  d0: z
    .number()
    .min(0)
    .default(SHARES.ramps.d0)
    .describe('first budget penalty, in typical steps for a miss of one lot'),
  dN: z.number().min(0).default(SHARES.ramps.dN).describe('last budget penalty'),
});

/** A normal draw about each continuous holding, rounded (the paper's Eq. 11). Unheld and untraded assets stay fixed. */
function warmStart(
  { upper, initial }: TrajectoryProblem,
  centre: Float64Array,
  sigma: number,
  random: Random,
): Int32Array {
  return Int32Array.from(centre, (units, n) => {
    const fixed = units < 1e-6 || Math.abs(units - initial[n]) < 1e-6;
    return Math.max(0, Math.min(upper[n], Math.round(units + (fixed ? 0 : sigma * random.normal()))));
  });
}

/** A start drawn uniformly from the portfolios that spend all the wealth, by normalising exponential draws. */
function uniformStart({ upper }: TrajectoryProblem, random: Random): Int32Array {
  const draws = Array.from(upper, () => -Math.log(random.uniform()));
  const total = sum(draws);
  return upper.map((most, n) => Math.round((most * draws[n]) / total));
}

export const discreteAnnealing = trajectorySolver({
  name: 'discrete-annealing',
  summary: 'Anneals whole shares one lot at a time, with the temperature and a budget penalty on linear ramps',
  options,
  declines: (problem) =>
    cashLimit(problem) && problem.periods.length === 1 ? undefined : 'it is for the whole-shares model',
  async solve(problem, run, settings) {
    const { random } = run;
    const { prices } = cashLimit(problem)!;
    const continuous = await relax(problem, run, SHARES.relaxation.tolerance, SHARES.relaxation.iterations);
    const [centre, warm] = [continuous.units, settings.start === 'warm'];
    const chain = new ShareChain(problem, continuous.limitPrices[0][0]);

    // The paper cools to the smallest step, which can be zero. The median step of what the optimum holds serves instead.
    const rounded = roundPlan(problem, centre);
    const gauge = new ShareChain(problem, continuous.limitPrices[0][0]);
    gauge.start(rounded);
    const sizes = [gauge.stepSizes(true), gauge.stepSizes(false), [1]]
      .map((all) => all.filter((size) => size > 1e-9 * largestMagnitude(problem.costs.linear)))
      .find((all) => all.length > 0) ?? [1];
    const typical = quantile(sizes, 0.5);
    const penalty = [settings.d0, settings.dN].map((share) => (share * typical * prices.length) / dot(prices, prices));
    const warmSteps = SHARES.stepsPerAsset * centre.length;
    const { steps = warm ? warmSteps : Math.min(SHARES.work, warmSteps + SHARES.stepsPerLot * sum(problem.upper)) } =
      settings;
    const affordable = Math.ceil(Math.min(SHARES.mostRuns, SHARES.work / steps));
    const { runs = run.timeLimit === undefined ? affordable : Infinity } = settings;

    let done = 0;
    do {
      // The first warm run starts from the rounded optimum itself.
      chain.start(
        warm
          ? done === 0
            ? rounded
            : warmStart(problem, centre, settings.sigma, random)
          : uniformStart(problem, random),
      );
      const beta = [
        settings.c0 / (warm ? typical : Math.max(typical, ...chain.stepSizes(false))),
        settings.cN / typical,
      ];
      for (let step = 0; step < steps && (step === 0 || !(await run.shouldStop())); step += SHARES.chunk) {
        const count = Math.min(SHARES.chunk, steps - step);
        const part = ([first, last]: number[]): number[] =>
          [step, step + count].map((at) => first + ((last - first) * at) / steps);
        chain.walk(count, part(beta), part(penalty), random);
      }
      if (!chain.best || objective(problem, chain.best) >= run.incumbent) continue;
      run.offer(chain.best);
      if (run.stopped === 'done') run.report({ run: done + 1, objective: run.incumbent });
    } while (++done < runs && !(await run.shouldStop()));
    return { notes: warm ? ['Warm start from the continuous optimum.'] : [], details: { runs: done, steps } };
  },
});
