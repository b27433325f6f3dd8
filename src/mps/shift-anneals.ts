// Under dear trading a better plan differs from a good one in the same way in many periods at once, and a driver that moves
// one period pays the fee twice on the way. So coarse chains about good plans are annealed, each with new cuts.
import type { Random } from '../core/random.js';
import { isBetter } from '../problems/problem.js';
import { anneal, type Annealed, type Annealing } from './anneal.js';
import { PLANNED_SHARE, SHIFTS } from './defaults.js';
import { shiftChain } from './shift-chain.js';

/** How many coarse chains were annealed, and how many of them gave a better plan. */
export interface Shifted {
  anneals: number;
  improved: number;
}

/** The periods in runs of random lengths, from 1 to `longest`. */
function randomRuns(periods: number, longest: number, random: Random): number[][] {
  const runs: number[][] = [];
  for (let t = 0, end = 0; t < periods; t++) {
    if (t === end) {
      end += 1 + random.below(longest);
      runs.push([]);
    }
    runs.at(-1)!.push(t);
  }
  return runs;
}

/** Improves the best plan of each anneal in `starts`, until `idle` chains in a row have not. Different starts end apart. */
export async function shiftAnneals(
  { problem, chain, settings, run }: Annealing,
  starts: Annealed[],
  idle: number,
  random: Random,
): Promise<Shifted> {
  const shifted = { anneals: 0, improved: 0 };
  if (problem.kind === 'qubo') return shifted;
  const { effort, samples, longestRuns, schedules } = SHIFTS;
  const holdings = problem.costs.linear.length;
  const most = Math.min(SHIFTS.most, Math.floor(SHIFTS.mostWork / (holdings * problem.assets.length)));
  for (let { best } of holdings <= SHIFTS.fewHoldings ? starts : starts.slice(0, 1)) {
    for (let k = 0, failed = 0; failed < idle && k < most && !(await run.shouldStop()); k++, failed++) {
      const runs = randomRuns(problem.periods.length, longestRuns[k % longestRuns.length], random);
      const [driverShare, rampStart] = schedules[k % schedules.length];
      const [driverStart, driverEnd] = [settings.driverStart, settings.driverEnd].map((usual) => driverShare * usual);
      const own = { ...settings, samples, driverStart, driverEnd, rampStart };
      const coarse = { problem, chain: shiftChain(problem, best.answer, runs, chain.unit), settings: own, run };
      const annealed = await anneal(coarse, effort, { random, planned: run.share(PLANNED_SHARE), isQuiet: true });
      shifted.anneals++;
      if (!annealed || !isBetter(annealed.best, best)) continue;
      [best, failed] = [annealed.best, -1];
      shifted.improved++;
      run.offer(best.answer);
    }
  }
  return shifted;
}
