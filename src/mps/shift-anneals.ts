// Under dear trading a better plan differs from a good one in the same way in many periods at once, and a driver that moves
// one period pays the fee twice on the way. So coarse chains about the best plan are annealed, each with new cuts.
import type { Random } from '../core/random.js';
import { anneal, type Annealing } from './anneal.js';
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

/** Improves the run's best plan, until several chains in a row have not. */
export async function shiftAnneals({ problem, chain, settings, run }: Annealing, random: Random): Promise<Shifted> {
  const shifted = { anneals: 0, improved: 0 };
  if (problem.kind === 'qubo') return shifted;
  const { effort, samples, longestRuns, schedules, idle, most } = SHIFTS;
  for (let failed = 0; failed < idle && shifted.anneals < most && !(await run.shouldStop()); shifted.anneals++) {
    const runs = randomRuns(problem.periods.length, longestRuns[shifted.anneals % longestRuns.length], random);
    const coarse = shiftChain(problem, run.best!.answer, runs, chain.unit);
    const [driverShare, rampStart] = schedules[shifted.anneals % schedules.length];
    const [driverStart, driverEnd] = [settings.driverStart, settings.driverEnd].map((usual) => driverShare * usual);
    const annealing = {
      problem,
      chain: coarse,
      settings: { ...settings, samples, driverStart, driverEnd, rampStart },
      run,
    };
    const before = run.incumbent;
    const annealed = await anneal(annealing, effort, { random, planned: run.share(PLANNED_SHARE), isQuiet: true });
    if (annealed) run.offer(annealed.best.answer);
    failed = run.incumbent < before ? 0 : failed + 1;
    shifted.improved += Number(failed === 0);
  }
  return shifted;
}
